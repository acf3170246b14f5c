import { dirname } from "node:path";
import { withFlag } from "../../shared/disk/codes.js";
import { programFs, runSync } from "../../shared/disk/io.js";
import { physicalPath } from "../../shared/disk/physical.js";
import { PathEscapeError } from "../../shared/errors.js";
import { isWithin } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import type { ResolverCall } from "./call.js";
import { joinSegments } from "./join.js";

/** A call's result under `base`: joined, confined if asked, and with its directories made if asked. */
export function pathUnder(
  base: string,
  { segments, settings }: Pick<ResolverCall, "segments" | "settings">,
): string {
  const path = joinSegments(base, segments);
  if (settings.confine) confineSegments(base, segments);
  if (settings.mkdirs) {
    const directory = settings.mkdirs === "parent" ? dirname(path) : path;
    try {
      // Windows refuses to create a drive's root, even though it exists.
      if (directory !== dirname(directory)) programFs().mkdirSync(directory, { recursive: true });
    } catch (error) {
      throw withFlag(error, directory, "write");
    }
  }
  return path;
}

/** Each segment has to stay inside the directory that those before it name, and so inside the base. */
function confineSegments(base: string, segments: readonly string[]): void {
  let directory = base;
  for (let count = 1; count <= segments.length; count++) {
    const path = joinSegments(base, segments.slice(0, count));
    confine(directory, path);
    directory = path;
  }
}

export function confine(base: string, path: string): void {
  if (!isWithin(base, path)) {
    throw new PathEscapeError(
      `${quote(path)} lies outside ${quote(base)}. Name a path inside that directory.`,
    );
  }
  const target = runSync(physicalPath(path));
  if (!isWithin(runSync(physicalPath(base)), target)) {
    throw new PathEscapeError(
      `${quote(path)} leads through a symlink to ${quote(target)}, outside ${quote(base)}. Name a path inside that directory.`,
    );
  }
}
