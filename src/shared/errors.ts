/**
 * Also true for the same error from another copy of the library. After `jest.resetModules()`, code
 * that loads late brings one along.
 */
function isInstance(kind: object, own: object, code: string, value: unknown): boolean {
  const { prototype } = kind as { prototype: object };
  if (Object.prototype.isPrototypeOf.call(prototype, value as object)) return true;
  return kind === own && value instanceof Error && (value as { code?: unknown }).code === code;
}

/**
 * No project root was found, or an override names something that is not a directory.
 *
 * @example
 * try {
 *   fromRoot("config.json");
 * } catch (error) {
 *   if (error instanceof RootNotFoundError) console.error(error.message);
 * }
 */
export class RootNotFoundError extends Error {
  override readonly name = "RootNotFoundError";
  readonly code = "ERR_ROOT_NOT_FOUND" as const;

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(this, RootNotFoundError, "ERR_ROOT_NOT_FOUND", value);
  }
}

/**
 * The stack does not show which file made the call.
 *
 * @example
 * // No file calls fromHere here: the promise does. Write `(name) => fromHere(name)`.
 * Promise.resolve("data.csv")
 *   .then(fromHere)
 *   .catch((error) => error instanceof CallerNotFoundError); // true
 */
export class CallerNotFoundError extends Error {
  override readonly name = "CallerNotFoundError";
  readonly code = "ERR_CALLER_NOT_FOUND" as const;

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(this, CallerNotFoundError, "ERR_CALLER_NOT_FOUND", value);
  }
}

/**
 * A path lies outside the directory that it has to stay in.
 *
 * @example
 * try {
 *   fromRoot("../secrets", { confine: true });
 * } catch (error) {
 *   if (error instanceof PathEscapeError) console.error(error.code); // ERR_PATH_ESCAPE
 * }
 */
export class PathEscapeError extends Error {
  override readonly name = "PathEscapeError";
  readonly code = "ERR_PATH_ESCAPE" as const;

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(this, PathEscapeError, "ERR_PATH_ESCAPE", value);
  }
}
