// How the plugins' option `lean` leaves code out of a bundled library.

/**
 * Gives `part`. A lean build turns each call of this into `undefined`, and the bundler then drops
 * all that only `part` needs. So the argument is always a plain name.
 */
export function unlessLean<Part>(part: Part): Part | undefined {
  return part;
}
