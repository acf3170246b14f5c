import { PathEscapeError } from "../errors.js";
import { runSync } from "../shared/io.js";
import { isWithin } from "../shared/paths.js";
import { physicalPath } from "../shared/physical.js";
import { quote } from "../shared/printable.js";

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
