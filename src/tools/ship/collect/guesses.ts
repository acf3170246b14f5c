// Takes what only a guess names, as far as it is committed. Nothing here can stop `ship`.
import { dirname } from "node:path";
import { readCode } from "../../../shared/disk/look.js";
import { isWithin } from "../../../shared/layout/paths.js";
import {
  fileAt,
  isRelative,
  mentionsLibrary,
  pathsToCopy,
  readPaths,
} from "../../analysis/index.js";
import { referencesIn } from "../read/references.js";
import { isCode } from "./code.js";
import { takeGuess } from "./data.js";
import { takePlainPaths } from "./plain.js";
import type { Work } from "./work.js";

/** A script that a guess names may be run, so what that needs is a guess too. */
export function takeGuesses(work: Work): void {
  const { guesses, code, cwd, order } = work;
  for (const path of guesses) {
    if (!takeGuess(work, path).includes(path) || code.has(path) || !isCode(path)) continue;
    const text = readCode(path) ?? "";
    const { specifiers, paths } = referencesIn(text, path, cwd);
    const imported = specifiers
      .filter(isRelative)
      .flatMap((each) => fileAt(each, dirname(path)) ?? []);
    const named = mentionsLibrary(text) ? readPaths([path]).named.flatMap(pathsToCopy) : [];
    for (const each of [...imported, ...named])
      if (isWithin(order.root, each) && each !== order.root) guesses.add(each);
    takePlainPaths(
      work,
      path,
      paths.map((each) => ({
        ...each,
        use: /^(text|written)$/.test(each.use) ? each.use : "guess",
      })),
    );
  }
}
