import { callerFrames, callingFrame, placesOf, sourceOf, type Source } from "../caller/index.js";
import { startOf } from "./base.js";
import { readCall, type ResolverCall } from "./call.js";
import { requirePlace, warnIfPlaceUnsure, warnOfGuess } from "./doubt.js";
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

function fileOf(call: ResolverCall, source: Source): string {
  requirePlace(source);
  const places = placesOf(source);
  if (places.kind !== "two") return warnIfPlaceUnsure(call, source, source.file);
  if (source.evidence === "map" && source.doubt?.kind === "absent")
    warnOfGuess(call, source, source.file, places.sign, "That package has to publish its sources.");
  return places.sources.findLast(({ presence }) => presence === "on disk")?.file ?? source.file;
}

makeBindable({ thisFile, callerFile });
