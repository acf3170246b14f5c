import { wrongArgument, type Reader } from "../shared/arguments.js";

export type Filter = (path: string) => boolean;

/** A reader of the option `filter`, whose function is given each path as `wrap` makes it. */
export function filterReader(wrap: (path: string) => unknown): Reader<Filter> {
  return (value, name) => {
    if (typeof value !== "function") throw wrongArgument(name, "a function", value);
    return (path) => {
      const answer = (value as (path: unknown) => unknown)(wrap(path));
      // A promise is truthy, and would let everything through.
      if (typeof (answer as PromiseLike<unknown> | undefined)?.then === "function")
        throw wrongArgument("A filter's result", "true or false", answer);
      return Boolean(answer);
    };
  };
}
