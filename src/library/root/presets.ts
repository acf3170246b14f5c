// The ready-made lists of markers, and what they ask of a directory beyond the names in it.
import { join } from "node:path";
import { statIfPresent } from "../../shared/disk/look.js";
import { DEFAULT_MARKERS } from "../../shared/layout/edges.js";
import { onlySetsType } from "../../shared/layout/manifest.js";
import { preset, type Marker, type Refine } from "./markers.js";
import { isHome } from "./trust.js";
import {
  DENO_FILES,
  denoWorkspace,
  hasPnpmMembers,
  listsMembers,
  MONOREPO_FILES,
  packageWorkspaces,
  PNPM_FILE,
} from "./workspace.js";

const EDITOR_DIRECTORIES = [".vscode", ".idea"];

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
    case PNPM_FILE:
      return { isWeak: (directory) => !hasPnpmMembers(directory) };
    case hasPackageWorkspaces:
      return {
        files: ["package.json"],
        isWeak: (directory) => !listsMembers(packageWorkspaces(directory)),
      };
    case hasDenoWorkspace:
      return {
        files: DENO_FILES,
        isWeak: (directory) => !listsMembers(denoWorkspace(directory)),
      };
    default:
      return marker === hasEditorDirectory ? { files: EDITOR_DIRECTORIES } : undefined;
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
  return Object.freeze({
    default: DEFAULT_MARKERS,
    package: preset(["package.json", ...DENO_FILES], refine),
    workspace: preset(
      [PNPM_FILE, ...MONOREPO_FILES, hasPackageWorkspaces, hasDenoWorkspace],
      refine,
    ),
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
