// How the CommonJS build loads a `*.lazy.ts` module. Only code that .config/lazy.js writes uses this.
import { withoutStubs } from "./real-fs.js";

type Exported = (...args: unknown[]) => unknown;

/** Makes functions that `load` a module when first called, and then call its function of the same name. */
export function standInsFor(load: () => Record<string, Exported>): (name: string) => Exported {
  // Kept, so that all come from one copy even if a test runner resets its modules.
  let exported: Record<string, Exported> | undefined;
  return (name) => {
    let loaded: Exported | undefined;
    return (...args) => (loaded ??= (exported ??= withoutStubs(load))[name]!)(...args);
  };
}
