import { isFile } from "../../shared/disk/look.js";
import { onRealDisk } from "../../shared/disk/real-fs.js";
import { callerFrames, callingFrame, sourceOf, type Source } from "../caller/index.js";
import { startOf } from "./base.js";
import { readCall, type ResolverCall } from "./call.js";
import { requirePlace, warnIfPlaceUnsure, warnOfMissing } from "./doubt.js";
import { makeBindable } from "./entry.js";

/**
 * The source file that holds this line.
 *
 * @example
 * thisFile(); // my-app/src/report.ts, while my-app/dist/report.js runs
 */
export function thisFile(): string {
  const call = readCall(thisFile, []);
  return fileOf(call, startOf(call));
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
  const call = readCall(callerFile, []);
  return fileOf(call, sourceOf(callingFrame(call, callerFrames(callerFile, 2, []), 1), true));
}

const looked = new WeakSet<Source>();

function fileOf(call: ResolverCall, source: Source): string {
  requirePlace(source);
  if (source.doubt?.kind === "built" && !looked.has(source)) {
    looked.add(source);
    if (!onRealDisk(() => isFile(source.file))) warnOfMissing(call, source, source.file);
  }
  return warnIfPlaceUnsure(call, source, source.file);
}

makeBindable({ thisFile, callerFile });
