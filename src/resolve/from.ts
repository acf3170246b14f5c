// fromRoot and fromHere spell out `startOf`: each frame between them and the capture of the stack
// costs a fifth of the capture itself.
import { callerFrames } from "../caller/caller.js";
import { applicationStart, beside, knownStart, rootOf, startAt } from "./base.js";
import { readCall, type Arguments } from "./call.js";
import { publish } from "./entry.js";
import { place } from "./place.js";

/**
 * A path under the root of the calling file's project: the nearest directory above it that holds
 * `.project-root` or `.git`.
 *
 * @example
 * // my-app/
 * // ├── .git/
 * // ├── config.json
 * // └── src/jobs/report.ts   <- this file
 * fromRoot("config.json"); // my-app/config.json
 * fromRoot("out", "run-1", { mkdirs: true }); // creates my-app/out/run-1/
 */
export function fromRoot(...args: Arguments): string {
  const call = readCall(fromRoot, args);
  const start = knownStart(call) ?? startAt(call, callerFrames(fromRoot, 1, args));
  return place(rootOf(call, start), call);
}

/**
 * A path under the directory of the calling source file, also after it was compiled or bundled.
 *
 * @example
 * // my-app/
 * // ├── dist/report.js   <- what runs
 * // └── src/
 * //     ├── data.csv
 * //     └── report.ts    <- this file
 * fromHere("data.csv"); // my-app/src/data.csv
 */
export function fromHere(...args: Arguments): string {
  const call = readCall(fromHere, args);
  const start = knownStart(call) ?? startAt(call, callerFrames(fromHere, 1, args));
  return beside(call, start);
}

/**
 * For libraries: a path under the root of the application that uses them. The search starts at the
 * entry script or, where that is an installed package or there is none, in the working directory.
 *
 * @example
 * // my-app/
 * // ├── .git/
 * // ├── main.js                        <- the entry script
 * // └── node_modules/logger/index.js   <- this file
 * fromApp("logs"); // my-app/logs
 */
export function fromApp(...args: Arguments): string {
  const call = readCall(fromApp, args);
  return place(rootOf(call, call.settings.from ?? applicationStart()), call);
}

publish({ fromRoot, fromHere });
