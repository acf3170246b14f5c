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
}
