// What was not watched, so that no report passes for clean when it is not.
import { basename } from "node:path";
import { programAt } from "../../shared/process/program.js";
import { libraryOf, type Recorded } from "../records.js";
import { TOOL } from "./findings.js";

const MANAGERS = /^(npm|npx|pnpm|yarn|corepack|cross-env|concurrently)$/;

/** Whether a Node process ran that is no package manager. */
export function hasWatched(records: readonly Recorded[]): boolean {
  return records.some((each) => {
    const main = each.kind === "start" && ((each.main && programAt(each.main)) || "");
    return main !== false && !MANAGERS.test(libraryOf(main) ?? "");
  });
}

export function gapsIn(records: readonly Recorded[]): string[] {
  const gaps = records.flatMap((each) => {
    if (each.kind === "runtime") return `What ran under ${each.name} was not watched.`;
    if (each.kind === "limit")
      return `Only the first ${each.name} places in a process were watched.`;
    const name = each.kind === "addon" ? (libraryOf(each.name) ?? basename(each.name)) : undefined;
    return name === undefined || TOOL.test(name) || name.startsWith("lightningcss")
      ? []
      : `The native addon ${name} was loaded. Files that it opens itself are not seen.`;
  });
  return [...new Set(gaps)];
}
