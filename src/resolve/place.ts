import { dirname } from "node:path";
import { programFs } from "../shared/program-fs.js";
import type { Call } from "./call.js";
import { confine } from "./confine.lazy.js";
import { joinSegments } from "./join.js";

/** A call's result under `base`: joined, confined if asked, and with its directories made if asked. */
export function place(
  base: string,
  { segments, settings }: Pick<Call, "segments" | "settings">,
): string {
  const path = joinSegments(base, segments);
  if (settings.confine) confine(base, path);
  if (settings.mkdirs) {
    const directory = settings.mkdirs === "parent" ? dirname(path) : path;
    // Windows refuses to create a drive's root, even though it exists.
    if (directory !== dirname(directory)) programFs().mkdirSync(directory, { recursive: true });
  }
  return path;
}
