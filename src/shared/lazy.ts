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
