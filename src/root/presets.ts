import { DEFAULT_MARKERS } from "../shared/default-markers.js";
import {
  denoWorkspace,
  holdsEditorDirectory,
  listsMembers,
  listsPnpmMembers,
  onlySetsType,
  packageWorkspaces,
} from "./preset-tests.lazy.js";
import { preset, type Marker, type Refine } from "./markers.js";

// Errors and explanations show these names.
const hasPackageWorkspaces = (directory: string): boolean => Boolean(packageWorkspaces(directory));
const hasDenoWorkspace = (directory: string): boolean => Boolean(denoWorkspace(directory));
const hasEditorDirectory = (directory: string): boolean => holdsEditorDirectory(directory);

const refine: Refine = (marker) => {
  switch (marker) {
    case "package.json":
      return { isWeak: onlySetsType };
    case "pnpm-workspace.yaml":
      return { isWeak: (directory) => !listsPnpmMembers(directory) };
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
