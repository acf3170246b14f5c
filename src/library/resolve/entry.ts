// What makes a function public, and how a build plugin's call reaches it.
import { BIND } from "../../shared/formats/library.js";
import type { PublicFunction } from "../caller/index.js";

/** A function in the calling module, which calls back so that the module's file shows. */
export type Probe = (library: { thisFile(): unknown }) => unknown[];

/** What a rewritten call brings along. */
export interface Binding {
  readonly entry: PublicFunction;
  /** In the format of shared/formats/site.ts. */
  readonly site: string;
  readonly probe: Probe;
}

let pending: Binding | undefined;

/** The binding of the call of `entry` that is just beginning. */
export function bindingOf(entry: PublicFunction): Binding | undefined {
  const binding = pending;
  if (binding?.entry !== entry) return undefined;
  pending = undefined;
  return binding;
}

function binderOf(
  entry: PublicFunction,
): (callee: unknown, site: string, probe: Probe) => PublicFunction | undefined {
  // A spy or a proxy may carry a copy of this function.
  return (callee, site, probe) =>
    callee !== entry
      ? undefined
      : (...args) => {
          pending = { entry, site, probe };
          try {
            return entry(...args);
          } finally {
            pending = undefined;
          }
        };
}

/**
 * Lets plugins bind functions that read the stack, and gives those their public names, which a
 * minifier would change. Being passed here also keeps a minifier from inlining them, which would map
 * their calls to our own file. Gives the first, for .config/shakable.js.
 */
export function makeBindable(entries: Record<string, PublicFunction>): PublicFunction | undefined {
  for (const name in entries) {
    const entry = entries[name]!;
    Object.defineProperties(entry, { name: { value: name }, [BIND]: { value: binderOf(entry) } });
  }
  return Object.values(entries)[0];
}
