// The ready-made lists of markers, and what they ask of a directory beyond the names in it.
import { join } from "node:path";
import { readBytes, statIfPresent } from "../../shared/disk/look.js";
import { DEFAULT_MARKERS } from "../../shared/layout/edges.js";
import { onlySetsType } from "../../shared/layout/manifest.js";
import { pnpmMembersIn } from "../../shared/layout/pnpm.js";
import { decodeText } from "../../shared/text/encoding.js";
import { parseJsonc } from "../../shared/text/jsonc.js";
import { messageOf, quote } from "../../shared/text/printable.js";
import { preset, type Marker, type Refine } from "./markers.js";
import { isHome } from "./trust.js";

const DENO_FILES = ["deno.json", "deno.jsonc"];
const EDITOR_DIRECTORIES = [".vscode", ".idea"];

function readTextIfFile(file: string): string {
  return statIfPresent(file)?.isFile()
    ? decodeText(readBytes(file), file, "Save it as UTF-8.")
    : "";
}

/** The value of `key` in a JSON file, in which Deno and Bun allow comments and trailing commas. */
function settingIn(file: string, key: string): unknown {
  const text = readTextIfFile(file);
  try {
    return (parseJsonc(text) as Record<string, unknown> | null)?.[key];
  } catch (cause) {
    throw new SyntaxError(
      `${quote(file)} may mark a workspace, but is not valid JSON: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/** Whether a `workspaces` or `workspace` setting names any member. */
function listsMembers(setting: unknown): boolean {
  const { packages, members } = (setting ?? {}) as Record<string, unknown>;
  return [setting, packages, members].some((list) => Array.isArray(list) && list.length > 0);
}

function packageWorkspaces(directory: string): unknown {
  return settingIn(join(directory, "package.json"), "workspaces");
}

function denoWorkspace(directory: string): unknown {
  return DENO_FILES.map((name) => settingIn(join(directory, name), "workspace")).find(Boolean);
}

// Errors and explanations show the names of these three.
const hasPackageWorkspaces = (directory: string): boolean => Boolean(packageWorkspaces(directory));
const hasDenoWorkspace = (directory: string): boolean => Boolean(denoWorkspace(directory));

/** Editors keep their own settings under the same names in the home directory. */
function hasEditorDirectory(directory: string): boolean {
  return (
    EDITOR_DIRECTORIES.some((name) => statIfPresent(join(directory, name))?.isDirectory()) &&
    !isHome(directory)
  );
}

const refine: Refine = (marker) => {
  switch (marker) {
    case "package.json":
      return { isWeak: onlySetsType };
    case "pnpm-workspace.yaml":
      // pnpm keeps the settings of a single project in the same file.
      return { isWeak: (directory) => pnpmMembersIn(directory).length === 0 };
    case hasPackageWorkspaces:
      return {
        files: ["package.json"],
        isWeak: (directory) => !listsMembers(packageWorkspaces(directory)),
      };
    case hasDenoWorkspace:
      return {
        files: ["deno.json", "deno.jsonc"],
        isWeak: (directory) => !listsMembers(denoWorkspace(directory)),
      };
    default:
      return marker === hasEditorDirectory ? { files: [".vscode", ".idea"] } : undefined;
  }
};

interface Presets {
  /** `.project-root` or `.git`. */
  readonly default: readonly Marker[];
  /** The nearest package.json, deno.json or deno.jsonc. */
  readonly package: readonly Marker[];
  /** The root of a monorepo under npm, pnpm, Yarn, Bun, Deno, Lerna, Nx or Rush. */
  readonly workspace: readonly Marker[];
  /** The default, `.here`, package.json, other version control, or an editor's project directory. */
  readonly heuristic: readonly Marker[];
}

function makePresets(): Presets {
  const versionControl = [".hg", ".svn", ".jj", ".bzr", "_darcs", ".pijul", ".fslckout"];
  const monorepoFiles = ["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json"];
  return Object.freeze({
    default: DEFAULT_MARKERS,
    package: preset(["package.json", "deno.json", "deno.jsonc"], refine),
    workspace: preset([...monorepoFiles, hasPackageWorkspaces, hasDenoWorkspace], refine),
    heuristic: preset(
      [...DEFAULT_MARKERS, ".here", "package.json", ...versionControl, hasEditorDirectory],
      refine,
    ),
  });
}

/**
 * Ready-made lists for the `markers` option.
 *
 * @example
 * fromRoot("templates", { markers: presets.package });
 */
export const presets: Presets = /* @__PURE__ */ makePresets();
