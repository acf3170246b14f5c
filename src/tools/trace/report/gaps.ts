// What was not watched, so that no report passes for clean when it is not.
import { basename } from "node:path";
import { programAt } from "../../../shared/process/program.js";
import type { Gap, Thread } from "../records.js";
import { isLauncher, isTool, libraryOf } from "../libraries.js";

/** Whether a Node process ran that is no package manager. */
export function hasWatched(threads: readonly Thread[]): boolean {
  return threads.some(({ start: { main } }) => {
    const script = main && programAt(main);
    return !script || !isLauncher(libraryOf(script) ?? "");
  });
}

const addonName = (file: string): string => libraryOf(file) ?? basename(file);

/** A tool's addon opens none of the program's files. */
export const matters = ({ why, name }: Gap): boolean => why !== "addon" || !isTool(addonName(name));

/** In a scratch directory, what is written is seen in any case. */
export function describeGap({ why, name }: Gap, isElsewhere: boolean): string {
  switch (why) {
    case "addon":
      return `The native addon ${addonName(name)} was loaded. Files that it ${isElsewhere ? "only reads" : "opens itself"} are not seen.`;
    case "program":
      return `Not watched: ${name}. If it reads a file by a relative path, give it an absolute path or a cwd.`;
    case "runtime":
      return `What ran under ${name} was not watched.`;
    case "flag":
      return `What ran with ${name} was not watched.`;
    case "options":
      return `A command replaced ${name}, so what it ran was not watched. Write ${name}="$${name} …" there.`;
    case "limit":
      return `Only the first ${name} places in a process were watched.`;
    case "lost":
      return "Part of the run was not watched: its records could not be written, or were removed.";
  }
}
