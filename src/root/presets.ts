import { join } from "node:path";
import { statIfPresent } from "../shared/disk.js";
import { DEFAULT_MARKERS } from "../shared/layout.js";
import { listsMembers, listsPnpmMembers, onlySetsType, settingIn } from "./manifests.lazy.js";
import { preset, type Marker, type Refinements } from "./markers.js";
import { isHome } from "./trust.lazy.js";

const DENO_FILES = ["deno.json", "deno.jsonc"];

function packageWorkspaces(directory: string): unknown {
  return settingIn(join(directory, "package.json"), "workspaces");
}

function denoWorkspace(directory: string): unknown {
  return DENO_FILES.map((name) => settingIn(join(directory, name), "workspace")).find(Boolean);
}

function hasPackageWorkspaces(directory: string): boolean {
  return Boolean(packageWorkspaces(directory));
}

function hasDenoWorkspace(directory: string): boolean {
  return Boolean(denoWorkspace(directory));
}

/** Editors keep their own settings under the same names in the home directory. */
function hasEditorDirectory(directory: string): boolean {
  return (
    [".vscode", ".idea"].some((name) => statIfPresent(join(directory, name))?.isDirectory()) &&
    !isHome(directory)
  );
}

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
  const refinements: Refinements = new Map<Marker, ReturnType<Refinements["get"]> & object>([
    ["package.json", { isWeak: onlySetsType }],
    ["pnpm-workspace.yaml", { isWeak: (directory) => !listsPnpmMembers(directory) }],
    [
      hasPackageWorkspaces,
      {
        files: ["package.json"],
        isWeak: (directory) => !listsMembers(packageWorkspaces(directory)),
      },
    ],
    [
      hasDenoWorkspace,
      { files: DENO_FILES, isWeak: (directory) => !listsMembers(denoWorkspace(directory)) },
    ],
    [hasEditorDirectory, { files: [".vscode", ".idea"] }],
  ]);
  return Object.freeze({
    default: DEFAULT_MARKERS,
    package: preset(["package.json", ...DENO_FILES], refinements),
    workspace: preset([...monorepoFiles, hasPackageWorkspaces, hasDenoWorkspace], refinements),
    heuristic: preset(
      [...DEFAULT_MARKERS, ".here", "package.json", ...versionControl, hasEditorDirectory],
      refinements,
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
