// The directories that are never deleted or replaced.
import { dirname } from "node:path";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { realPath } from "../../shared/disk/look.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { isWithin, onWindows } from "../../shared/layout/paths.js";
import { builtin, optionalVariable } from "../../shared/process/runtime.js";
import { quote } from "../../shared/text/printable.js";
import { filesOnStack } from "../caller/index.js";
import { programPlaces } from "../root/application.js";
import { currentOverride } from "../root/overrides.js";
import { searchRoot } from "../root/search.js";
import { homeDirectory } from "./expand.js";
import { fsError } from "./fs-error.js";

function orNothing<Result>(find: () => Result): Result | undefined {
  try {
    return find();
  } catch {
    return undefined; // what cannot be examined cannot be deleted either
  }
}

const homeAtLoad = /* @__PURE__ */ optionalVariable(onWindows ? "USERPROFILE" : "HOME");

/**
 * The account's home, and the one that the environment names. That is a test's scratch directory if
 * the program has set it, or if it lies in the temporary directory or in one of `projects`.
 */
function homeDirectories(projects: (string | undefined)[]): (string | undefined)[] {
  const os = builtin("node:os");
  const named = orNothing(homeDirectory);
  const isScratch =
    named !== homeAtLoad ||
    [orNothing(os.tmpdir), ...projects].some(
      (place) =>
        place && named && orNothing(() => isWithin(realPath(place), dirname(realPath(named)))),
    );
  return [orNothing(() => os.userInfo().homedir), isScratch ? undefined : named];
}

/**
 * Gives the check that a directory may go. The calling code counts as part of the program, since
 * under a test runner it is the only part in the project, so this is called before any `await`.
 */
export function protection(): (directory: string) => Task<void> {
  const callers = orNothing(() => filesOnStack({ entry: protection, args: [] }, false)) ?? [];
  return function* (directory) {
    const places = [
      ...programPlaces(),
      ...callers
        .map(({ file }) => dirname(file))
        .filter((each) => installedPackageOf(each) === undefined),
    ];
    // An override counts only if the program is inside it. Otherwise it is a scratch root.
    const override = orNothing(currentOverride);
    const projects = [...new Set(places)].map(
      (place) =>
        orNothing(() => searchRoot(place).root) ??
        (override !== undefined && isWithin(override, place) ? override : undefined),
    );
    const kept = [
      ...homeDirectories(projects).map((home) => [home, "the home directory"]),
      ...projects.map((project) => [project, "the project of the running program"]),
    ];

    const real = yield* io("realpath", directory);
    for (const [path, what] of kept) {
      const target = path ? yield* optional(io("realpath", path), () => true) : undefined;
      if (target === undefined || !isWithin(real, target)) continue;
      throw fsError(
        "EPERM",
        directory,
        `${real === target ? `is ${what}` : `holds ${what}, ${quote(target)}`}, and is never removed or replaced`,
      );
    }
  };
}
