const everyCache: { clear(): void }[] = [];

/** For a cache of another kind. */
export function onClear(clear: () => void): void {
  everyCache.push({ clear });
}

/** A map that drops its oldest entry when full, and that `clearCache` empties. */
export class Cache<Key, Value> extends Map<Key, Value> {
  readonly #limit: number;

  constructor(limit = 4096) {
    super();
    this.#limit = limit;
    everyCache.push(this);
  }

  /** Stores `value` and returns it. */
  keep<Kept extends Value>(key: Key, value: Kept): Kept {
    if (this.size >= this.#limit) this.delete(this.keys().next().value as Key);
    this.set(key, value);
    return value;
  }
}

/**
 * Forgets every remembered root and source map. Overrides stay.
 *
 * @example
 * fs.writeFileSync(fromHere(".project-root"), "");
 * clearCache();
 * fromRoot(); // now this file's directory
 */
export function clearCache(): void {
  for (const cache of everyCache) cache.clear();
}

/** A value that is worked out when first asked for. */
export function lazy<Value>(make: () => Value): () => Value {
  let pending: (() => Value) | undefined = make;
  let value: Value;
  return () => {
    if (pending) value = pending();
    pending = undefined; // lets go of all that `make` holds
    return value;
  };
}
