// An absolute name in a map tells where a project was built. It may since have been copied.
import { dirname, join, relative } from "node:path";
import { isFile, readCode } from "../../../shared/disk/look.js";
import { packageNameIn } from "../../../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { isSameSource } from "./same-source.js";
import type { Wanted } from "./types.js";

export type Checkout =
  /** The name lies in no other checkout of the project. Sources elsewhere in a monorepo do not. */
  | { readonly kind: "this one" }
  /** It lies in another checkout, and `file` is the same source in the one that runs. */
  | { readonly kind: "copied"; readonly file: string }
  /** It lies in another checkout, and the one that runs lacks that source. */
  | { readonly kind: "not copied" };

/** Which checkout the absolute name `named` belongs to. */
export function checkoutOf(wanted: Wanted, named: string): Checkout {
  const running = wanted.compiled.file;
  const own = ancestorsOf(dirname(running)).filter((directory) => !isWithin(directory, named));
  const isGone = !isFile(named);
  let isElsewhere = false;

  // The outermost first, so that the longest part of the name has to match.
  for (const built of ancestorsOf(dirname(named)).reverse()) {
    for (const copy of own) {
      const counterpart = join(built, relative(copy, running));
      const isCopy = !isGone && isFile(counterpart) && readCode(counterpart) === readCode(running);
      const file = join(copy, relative(built, named));
      const isThere = file !== running && isFile(file);
      // dist/ may hold a copy of package.json without being a checkout.
      const isInside = isWithin(built, copy);
      const builtName = isInside ? undefined : packageNameIn(built);
      const hasSameName = !isInside && builtName === packageNameIn(copy);
      const isNamedAlike = hasSameName && builtName !== undefined;
      if (isThere && (isCopy || isNamedAlike)) return { kind: "copied", file };

      // With less to go by, the file's own text has to be that of the source.
      const mayBeCopy = isThere && (isGone || (hasSameName && copy === wanted.compiled.edge()));
      if (mayBeCopy && isSameSource(wanted, file)) return { kind: "copied", file };
      isElsewhere ||= isCopy || isNamedAlike;
    }
  }
  return { kind: isElsewhere ? "not copied" : "this one" };
}
