import { isPlainObject, wrongArgument } from "../../shared/values/arguments.js";
import type { PublicFunction } from "../caller/index.js";
import { bindingOf, type Binding } from "./entry.js";
import { readSettings, type Options, type Settings } from "./options.js";

/** Path segments, then perhaps options. */
export type Arguments = [...segments: string[]] | [...segments: string[], options: Options];

/** One call of a public function, with its arguments checked. */
export interface ResolverCall {
  readonly entry: PublicFunction;
  readonly args: readonly unknown[];
  readonly segments: readonly string[];
  readonly settings: Settings;
  /** Set if a build plugin bound the call. */
  readonly binding?: Binding | undefined;
}

const NO_SETTINGS: Settings = {};

export function readCall(
  entry: PublicFunction,
  args: readonly unknown[],
  defaults = NO_SETTINGS,
): ResolverCall {
  const binding = bindingOf(entry);
  const last = args[args.length - 1];
  if (!isPlainObject(last))
    return { entry, args, segments: readSegments(args), settings: defaults, binding };
  return {
    entry,
    args,
    segments: readSegments(args.slice(0, -1)),
    settings: { ...defaults, ...readSettings(last) },
    binding,
  };
}

/** For the functions that take options alone. */
export function readOptionsCall(entry: PublicFunction, args: readonly unknown[]): ResolverCall {
  const binding = bindingOf(entry);
  return {
    entry,
    args,
    segments: [],
    settings: args[0] === undefined ? NO_SETTINGS : readSettings(args[0]),
    binding,
  };
}

export function readSegments(segments: readonly unknown[]): readonly string[] {
  for (let index = 0; index < segments.length; index++) {
    const segment = segments[index];
    if (typeof segment !== "string" || segment.includes("\0")) {
      throw wrongArgument(`Segment ${index + 1}`, "a string without NUL", segment);
    }
  }
  return segments as readonly string[];
}
