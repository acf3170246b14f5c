// Puts a look at the arguments before a function, which otherwise stays as it is.
import { promisify } from "node:util";
import type { Wrapper } from "./stack.js";

/** It may change `args`. */
export type Look = (args: unknown[], wrapper: Wrapper) => void;

let isLooking = false;

/** Whatever goes wrong in `look`, the program goes on. What `look` itself does is not watched. */
export function quietly(look: () => void): void {
  if (isLooking) return;
  isLooking = true;
  try {
    look();
  } catch {
    // The program will meet its own error, as for an argument of the wrong type.
  } finally {
    isLooking = false;
  }
}

export function wrapped(original: Wrapper, look: Look): Wrapper {
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    quietly(() => look(args, wrapper));
    return Reflect.apply(original, this, args);
  }
  const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(original);
  for (const key of ["native", promisify.custom])
    if (typeof properties[key]?.value === "function" && properties[key].value !== original)
      properties[key].value = wrapped(properties[key].value as Wrapper, look);
  delete properties.prototype;
  // An async function says so through its prototype. The package async passes a callback to any other.
  Object.setPrototypeOf(wrapper, Object.getPrototypeOf(original) as object);
  return Object.defineProperties(wrapper, properties);
}

/**
 * Replaces a function, and keeps the kind of its property: Sinon and node:test stub a method by its
 * descriptor. Does nothing where this version of Node lacks the function.
 */
function replaceFunction(owner: object, name: string, make: (original: Wrapper) => Wrapper): void {
  const property = Object.getOwnPropertyDescriptor(owner, name);
  if (typeof property?.value === "function")
    Object.defineProperty(owner, name, { value: make(property.value as Wrapper) });
  if (!property?.get) return;
  // Node loads some functions on first use. Its getter then puts a plain property in its own place.
  function get(): unknown {
    const loaded: unknown = property!.get!.call(owner);
    if (Object.getOwnPropertyDescriptor(owner, name)?.get === get) return loaded;
    replaceFunction(owner, name, make);
    return Reflect.get(owner, name);
  }
  Object.defineProperty(owner, name, { get });
}

export function wrap(owner: object, name: string, look: Look): void {
  replaceFunction(owner, name, (original) => wrapped(original, look));
}

/** An old-style class may also be called, as a subclass does with `Parent.apply(this, arguments)`. */
export function wrappedClass(original: Wrapper, look: Look): Wrapper {
  function construct(target: Wrapper, args: unknown[], subclass: Wrapper): object {
    quietly(() => look(args, construct));
    return Reflect.construct(target, args, subclass) as object;
  }
  function apply(target: Wrapper, self: unknown, args: unknown[]): unknown {
    quietly(() => look(args, apply));
    return Reflect.apply(target, self, args);
  }
  const proxy = new Proxy(original, { construct, apply });
  Reflect.set(original.prototype as object, "constructor", proxy);
  return proxy;
}

/** Wraps each of the `names`. Two names of one class stay equal. */
export function wrapClass(owner: object, names: readonly string[], look: Look): void {
  const proxies = new Map<Wrapper, Wrapper>();
  for (const name of names)
    replaceFunction(owner, name, (original) => {
      if (!proxies.has(original)) proxies.set(original, wrappedClass(original, look));
      return proxies.get(original)!;
    });
}
