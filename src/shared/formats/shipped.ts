// What `ship` records in a directory.
import { statOfGuess } from "../disk/look.js";
import { withSeparator } from "../layout/paths.js";

/** Lists what `ship` put into a directory. */
export const SHIPPED_LIST = ".from-root-shipped.json";

export function isShipped(directory: string): boolean {
  return statOfGuess(withSeparator(directory) + SHIPPED_LIST) !== undefined;
}
