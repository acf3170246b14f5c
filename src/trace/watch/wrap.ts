// Puts a look at the arguments before a function, which otherwise stays as it is.
import { promisify } from "node:util";
import type { Watcher, Wrapper } from "./watcher.js";

/** It may change `args`. */
export type Look = (args: unknown[], wrapper: Wrapper) => void;

function wrapped(original: Wrapper, watcher: Watcher, look: Look): Wrapper {
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    watcher.quietly(() => look(args, wrapper));
    return Reflect.apply(original, this, args);
  }
  const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(original);
  for (const key of ["native", promisify.custom])
    if (typeof properties[key]?.value === "function" && properties[key].value !== original)
      properties[key].value = wrapped(properties[key].value as Wrapper, watcher, look);
  delete properties.prototype;
  return Object.defineProperties(wrapper, properties);
}

/** Does nothing where this version of Node lacks the function. */
export function wrap(owner: object, name: string, watcher: Watcher, look: Look): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original === "function")
    Reflect.set(owner, name, wrapped(original as Wrapper, watcher, look));
}

export function wrapClass(owner: object, name: string, watcher: Watcher, look: Look): void {
  const original = Reflect.get(owner, name) as Wrapper;
  function construct(target: Wrapper, args: unknown[], subclass: Wrapper): object {
    watcher.quietly(() => look(args, construct));
    return Reflect.construct(target, args, subclass) as object;
  }
  Reflect.set(owner, name, new Proxy(original, { construct }));
}
