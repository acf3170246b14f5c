import { readAnswer, wrongArgument, type Reader } from "../../shared/values/arguments.js";

export type Filter = (path: string) => boolean;

/** A reader of the option `filter`, whose function is given each path as `wrap` makes it. */
export function filterReader(wrap: (path: string) => unknown): Reader<Filter> {
  return (value, name) => {
    if (typeof value !== "function") throw wrongArgument(name, "a function", value);
    return (path) =>
      readAnswer((value as (path: unknown) => unknown)(wrap(path)), "A filter's result");
  };
}
