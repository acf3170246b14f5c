// fromRoot and fromHere spell out `startOf`: each frame between them and the capture of the stack
// costs a fifth of the capture itself.
import { callerFrames } from "../caller/index.js";
import { applicationStart } from "./application.js";
import { knownStart, rootOf, startAt, startOf } from "./base.js";
import { readCall, type Arguments } from "./call.js";
import { makeBindable } from "./entry.js";
import { packageOf, readPackageName } from "./package.js";
import { pathUnder } from "./place.js";
import { pathBeside } from "./beside.js";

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
  return pathUnder(rootOf(call, start), call);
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
  return pathBeside(call, start);
}

/**
 * For libraries: a path under the root of the application that uses them. The search starts at the
 * program that was started, or where its launcher says, or else in the working directory.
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
  return pathUnder(rootOf(call, call.settings.from ?? applicationStart()), call);
}

/**
 * A path under the real directory of the package `name`, as the calling file would resolve it: an
 * installed one whatever its `exports` say, a workspace's, or the caller's own. It needs no source
 * map, so it suits a library that applications may bundle.
 *
 * @example
 * fromPackage("my-library", "templates", "page.html"); // my-app/node_modules/my-library/templates/page.html
 */
export function fromPackage(name: string, ...args: Arguments): string;
export function fromPackage(...args: unknown[]): string {
  const call = { ...readCall(fromPackage, args.slice(1)), args };
  const name = readPackageName(args[0]);
  return pathUnder(packageOf(call, startOf(call), name), call);
}

makeBindable({ fromRoot, fromHere, fromPackage });
