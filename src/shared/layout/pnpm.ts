// What pnpm-workspace.yaml says. Only as much of YAML is read as people write there.
import { join } from "node:path";
import { readNearby } from "../text/encoding.js";

function readWorkspaceFile(directory: string): string {
  const file = join(directory, "pnpm-workspace.yaml");
  return readNearby(file).replace(/(^|\s)#.*/g, "$1");
}

/** The globs of the workspace's members. */
export function pnpmMembersIn(directory: string): string[] {
  const list = /^["']?packages["']?\s*:(.*((\r\n?|\n)([\s\]-].*)?)*)/m.exec(
    readWorkspaceFile(directory),
  );
  const items = list?.[1]!.match(/(?<=(^\s*-\s|[[,])\s*)("[^"]+|'[^']+|[^\s"',\]][^,\]\r\n]*)/gm);
  return (items ?? []).map((each) => each.replace(/^["']|\s+$/g, ""));
}

/** The patches and the `file:` ranges. */
export function pnpmPathsIn(directory: string): string[] {
  const found = readWorkspaceFile(directory).matchAll(
    /:\s+["']?([^"'\r\n]+\.patch|file:[^"'\r\n]+)/g,
  );
  return [...found].map(([, text]) => text!.trim());
}
