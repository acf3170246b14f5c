import { callerOf, rootOf } from "./base.js";
import { readCall, readOptionsCall, type Arguments, type ResolverCall } from "./call.js";
import { makeBindable } from "./entry.js";
import type { Options, Start } from "./options.js";
import { pathUnder } from "./place.js";
import { pathBeside } from "./beside.js";

/**
 * What `createResolver` returns. The functions may be passed around and called from anywhere.
 *
 * @example
 * const paths: Resolver = createResolver();
 * paths.fromHere("data.csv");
 */
export interface Resolver {
  /** A path under the root of the file that made this resolver. */
  readonly fromRoot: (...args: Arguments) => string;
  /** A path under the directory of the file that made this resolver. */
  readonly fromHere: (...args: Arguments) => string;
}

/**
 * `fromRoot` and `fromHere`, bound to the calling file and to `options`. Their calls read no stack,
 * and may pass further options.
 *
 * @example
 * const own = createResolver({ markers: presets.package });
 * own.fromRoot("templates", "page.html");
 */
export function createResolver(options?: Options): Resolver;
export function createResolver(...args: unknown[]): Resolver {
  const made = readOptionsCall(createResolver, args);
  const { settings } = made;
  const sourceFor = settings.from ? undefined : callerOf(made);
  const usesMaps = settings.sourceMaps !== false;
  const bound = settings.from ?? sourceFor!(usesMaps);

  const startOf = ({ settings: { from, sourceMaps = true } }: ResolverCall): Start =>
    from ?? (sourceMaps === usesMaps ? bound : sourceFor!(sourceMaps));

  function fromRoot(...args: Arguments): string {
    const call = readCall(fromRoot, args, settings);
    return pathUnder(rootOf(call, startOf(call)), call);
  }
  function fromHere(...args: Arguments): string {
    const call = readCall(fromHere, args, settings);
    return pathBeside(call, startOf(call));
  }
  return { fromRoot, fromHere };
}

makeBindable({ createResolver });
