// How the CommonJS build loads what is behind a seam (`*.lazy.ts`). See .config/lazy.js.
import { hasCode } from "../../shared/disk/codes.js";
import { withoutStubs } from "../../shared/disk/real-fs.js";

type Exported = (...args: unknown[]) => unknown;

/** Makes functions that `load` a module when first called, and then call its function of the same name. */
export function standInsFor(load: () => Record<string, Exported>): (name: string) => Exported {
  // Kept, so that all come from one copy even if a test runner resets its modules.
  let exported: Record<string, Exported> | undefined;
  return (name) =>
    (...args) =>
      (exported ??= withoutStubs(load))[name]!(...args);
}

/** Whether a file of ours could not be loaded: a deploy has swapped the directory, or the process has dropped its rights. */
export function isOutOfSight(error: unknown): boolean {
  return hasCode(error, "MODULE_NOT_FOUND");
}
