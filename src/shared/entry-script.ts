import { isAbsolute } from "node:path";
import { executableKind } from "./executable.js";
import { DiskCache } from "./real-fs.js";
import { realPath, statIfPresent } from "./disk.js";

const realPaths = new DiskCache<string, string>(1);

/** The real path of what the process was started with: a script, or a directory after `node .`. */
export function entryScript(): string | undefined {
  if (executableKind() !== undefined) return process.execPath;
  const given = process.argv[1];
  if (given === undefined) return undefined;
  const known = realPaths.get(given);
  if (known !== undefined) return known;

  // After `node -e`, argv[1] is merely the first argument.
  const evaluates = process.execArgv.some((flag) => /^(-e|-p|-pe|--eval|--print)(=|$)/.test(flag));
  if (evaluates || !isAbsolute(given)) return undefined;
  const found = [given, `${given}.js`].find(statIfPresent);
  return found && realPaths.keep(given, realPath(found));
}
