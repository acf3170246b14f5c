type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Methods that take any number of arguments, or that the language calls with its own. */
const EXEMPT = /^(constructor|join|toString|toJSON|fromRoot|fromHere|fromId|cwd|home)$/;

export function refuseExtra(name: string, args: readonly unknown[], count: number): void {
  const extra = args.slice(count);
  // `map` and its kin pass an index and the array.
  const isCallback =
    typeof args[1] === "number" && Array.isArray(args[2]) && args.length === 3 && count <= 1;
  if (isCallback || extra.every((each) => each === undefined)) return;
  const most = count === 0 ? "no arguments" : `at most ${count}`;
  throw new TypeError(`${name} takes ${most}, but was given ${args.length}.`);
}

/** Makes each method of `owner` refuse arguments that it would otherwise drop. */
export function refuseExtraArguments(owner: object): void {
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
    if (typeof value !== "function" || EXEMPT.test(name)) continue;
    const method = value as Method;
    const givesPromise = `${name}Sync` in owner && name !== "walk";
    function checked(this: unknown, ...args: unknown[]): unknown {
      try {
        if (args.length > method.length) refuseExtra(name, args, method.length);
      } catch (error) {
        if (givesPromise) return Promise.reject(error as Error);
        throw error;
      }
      return method.apply(this, args);
    }
    Object.defineProperties(checked, { name: { value: name }, length: { value: method.length } });
    Object.defineProperty(owner, name, { value: checked });
  }
}
