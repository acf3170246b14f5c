// What the presets ask of a directory, beyond the names in it.
import { join } from "node:path";
import { isFile, statIfPresent } from "../shared/disk.js";
import { readBytes } from "../shared/descriptors.lazy.js";
import { manifestIn } from "../shared/manifest.js";
import { messageOf, quote } from "../shared/printable.js";
import { readSource } from "../shared/read-source.js";
import { decodeText } from "../shared/text.js";
import { isHome } from "./trust.lazy.js";

const DENO_FILES = ["deno.json", "deno.jsonc"];
const EDITOR_DIRECTORIES = [".vscode", ".idea"];

function textOf(file: string): string {
  return statIfPresent(file)?.isFile()
    ? decodeText(readBytes(file), file, "Save it as UTF-8.")
    : "";
}

/** The value of `key` in a JSON file, in which Deno and Bun allow comments and trailing commas. */
function settingIn(file: string, key: string): unknown {
  const json = textOf(file)
    .replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g, "$1")
    .replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g, "$1");
  try {
    return json.trim() === ""
      ? undefined
      : (JSON.parse(json) as Record<string, unknown> | null)?.[key];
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

/** pnpm keeps the settings of a single project in the same file. */
export function listsPnpmMembers(directory: string): boolean {
  const file = join(directory, "pnpm-workspace.yaml");
  const text = (isFile(file) ? readSource(file) : "").replace(/(^|\s)#.*/g, "");
  return /^["']?packages["']?\s*:\s*(-\s|\[\s*[^\s\]])/m.test(text);
}

/** Whether a package.json only tells Node and bundlers how to read the files around it. */
export function onlySetsType(directory: string): boolean {
  const keys = Object.keys(manifestIn(directory) ?? {});
  return (
    keys.includes("type") && keys.every((key) => /^(type|sideEffects|imports|browser)$/.test(key))
  );
}

export function packageWorkspaces(directory: string): unknown {
  return settingIn(join(directory, "package.json"), "workspaces");
}

export function denoWorkspace(directory: string): unknown {
  return DENO_FILES.map((name) => settingIn(join(directory, name), "workspace")).find(Boolean);
}

/** Editors keep their own settings under the same names in the home directory. */
export function holdsEditorDirectory(directory: string): boolean {
  return (
    EDITOR_DIRECTORIES.some((name) => statIfPresent(join(directory, name))?.isDirectory()) &&
    !isHome(directory)
  );
}
