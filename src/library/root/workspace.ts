// Whether a directory is the top of a workspace. `presets.workspace` and the advice of a RootNotFoundError both ask here.
import { join } from "node:path";
import { isFile, readBytes, statIfPresent } from "../../shared/disk/look.js";
import { pnpmMembersIn } from "../../shared/layout/pnpm.js";
import { decodeText } from "../../shared/text/encoding.js";
import { parseJsonc } from "../../shared/text/jsonc.js";
import { messageOf, quote } from "../../shared/text/printable.js";

export const PNPM_FILE = "pnpm-workspace.yaml";
/** Each of these makes its directory a workspace, whatever it holds. */
export const MONOREPO_FILES = ["lerna.json", "nx.json", "rush.json"];
export const DENO_FILES = ["deno.json", "deno.jsonc"];

/** The value of `key` in a JSON file, in which Deno and Bun allow comments and trailing commas. */
function settingIn(file: string, key: string): unknown {
  if (!statIfPresent(file)?.isFile()) return undefined;
  const text = decodeText(readBytes(file), file, "Save it as UTF-8.");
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
export function listsMembers(setting: unknown): boolean {
  const { packages, members } = (setting ?? {}) as Record<string, unknown>;
  return [setting, packages, members].some((list) => Array.isArray(list) && list.length > 0);
}

export function packageWorkspaces(directory: string): unknown {
  return settingIn(join(directory, "package.json"), "workspaces");
}

export function denoWorkspace(directory: string): unknown {
  return DENO_FILES.map((name) => settingIn(join(directory, name), "workspace")).find(Boolean);
}

/** pnpm keeps the settings of a single project in the same file, so only members make a workspace. */
export const hasPnpmMembers = (directory: string): boolean => pnpmMembersIn(directory).length > 0;

function hasMembers(directory: string): boolean {
  const settings = [packageWorkspaces, denoWorkspace];
  return (
    MONOREPO_FILES.some((name) => isFile(join(directory, name))) ||
    hasPnpmMembers(directory) ||
    settings.some((read) => listsMembers(read(directory)))
  );
}

/** The first of these directories that `presets.workspace` would choose. Undefined also where a file cannot be read. */
export function workspaceTopAmong(directories: readonly string[]): string | undefined {
  const isDeclared = (directory: string): boolean =>
    isFile(join(directory, PNPM_FILE)) || Boolean(packageWorkspaces(directory));
  try {
    return directories.find(hasMembers) ?? directories.find(isDeclared);
  } catch {
    return undefined;
  }
}
