import { callingFrame } from "../caller/caller.js";
import { sourceOf } from "../caller/script.js";
import { rootOf } from "./base.js";
import { readCall, readOptionsCall, type Arguments, type Call } from "./call.js";
import type { Options, Start } from "./options.js";
import { place } from "./place.js";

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
  const { settings } = readOptionsCall(createResolver, args);
  const frame = settings.from ? undefined : callingFrame(createResolver, args);
  const usesMaps = settings.sourceMaps !== false;
  const bound = settings.from ?? sourceOf(frame!, usesMaps);

  const startOf = ({ settings: { from, sourceMaps = true } }: Call): Start =>
    from ?? (sourceMaps === usesMaps ? bound : sourceOf(frame!, sourceMaps));

  function fromRoot(...args: Arguments): string {
    const call = readCall(fromRoot, args, settings);
    return place(rootOf(call, startOf(call)), call);
  }
  function fromHere(...args: Arguments): string {
    const call = readCall(fromHere, args, settings);
    return place(startOf(call).directory, call);
  }
  return { fromRoot, fromHere };
}
