import { callingFrame } from "../caller/caller.js";
import { sourceOf } from "../caller/script.js";

/**
 * The source file that holds this line.
 *
 * @example
 * thisFile(); // my-app/src/report.ts, while my-app/dist/report.js runs
 */
export function thisFile(): string {
  return sourceOf(callingFrame(thisFile, []), true).file;
}

/**
 * The source file that called the function this line is in.
 *
 * @example
 * function log(message: string): void {
 *   console.log(`${callerFile()}: ${message}`);
 * }
 * log("ready"); // my-app/src/main.ts: ready
 */
export function callerFile(): string {
  return sourceOf(callingFrame(callerFile, [], 1), true).file;
}
