// How the plugins' option `lean` leaves code out of a bundled library.

/**
 * Gives `part`. A lean build turns each call of this into `undefined`, and the bundler then drops
 * all that only `part` needs. So the argument is always a plain name.
 */
export function unlessLean<Part>(part: Part): Part | undefined {
  return part;
}

/** The same, but only for a lean build by a bundler that names no module in a comment. */
export function unlessUnnamed<Part>(part: Part): Part | undefined {
  return part;
}
