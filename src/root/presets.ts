import { builtin } from "../shared/builtin.js";
import { join } from "node:path";
import { comparable } from "../shared/paths.js";
import { messageOf, quote } from "../shared/printable.js";
import { readBytes, realPath, statIfPresent } from "../shared/disk.js";
import { decodeText } from "../shared/text.js";
import { DEFAULT_MARKERS } from "../shared/layout.js";
import type { Marker } from "./markers.js";

/** Whether a JSON file, in which Deno and Bun allow comments and trailing commas, sets `key`. */
function declares(file: string, key: string): boolean {
  if (!statIfPresent(file)?.isFile()) return false;
  const json = decodeText(readBytes(file), file, "Save it as UTF-8.")
    .replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g, "$1")
    .replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g, "$1");
  try {
    return (
      json.trim() !== "" && Boolean((JSON.parse(json) as Record<string, unknown> | null)?.[key])
    );
  } catch (cause) {
    throw new SyntaxError(
      `${quote(file)} may mark a workspace, but is not valid JSON: ${messageOf(cause)}`,
      { cause },
    );
  }
}

function hasPackageWorkspaces(directory: string): boolean {
  return declares(join(directory, "package.json"), "workspaces");
}

function hasDenoWorkspace(directory: string): boolean {
  return ["deno.json", "deno.jsonc"].some((name) => declares(join(directory, name), "workspace"));
}

/** Editors keep their own settings under the same names in the home directory. */
function hasEditorDirectory(directory: string): boolean {
  if (![".vscode", ".idea"].some((name) => statIfPresent(join(directory, name))?.isDirectory()))
    return false;
  const home = builtin("node:os").homedir();
  return !statIfPresent(home) || comparable(realPath(home)) !== comparable(realPath(directory));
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
  return Object.freeze({
    default: DEFAULT_MARKERS,
    package: Object.freeze(["package.json", "deno.json", "deno.jsonc"]),
    workspace: Object.freeze([...monorepoFiles, hasPackageWorkspaces, hasDenoWorkspace]),
    heuristic: Object.freeze([
      ...DEFAULT_MARKERS,
      ".here",
      "package.json",
      ...versionControl,
      hasEditorDirectory,
    ]),
  });
}

/**
 * Ready-made lists for the `markers` option.
 *
 * @example
 * fromRoot("templates", { markers: presets.package });
 */
export const presets: Presets = /* @__PURE__ */ makePresets();
