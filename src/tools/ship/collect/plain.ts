// Takes what code names without our functions: from `__dirname`, or from the working directory.
import { dirname, join, relative, resolve } from "node:path";
import { entriesOf, isDirectory, statOfGuess } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { SOURCE_FILE } from "../../../shared/layout/suffixes.js";
import {
  expressionOf,
  HOLE,
  isNamedLikeTest,
  sourcesIn,
  wholePartOf,
} from "../../analysis/index.js";
import type { PlainPath } from "../read/plain.js";
import { takeNamed } from "./data.js";
import { goesWithOutput } from "./whole.js";
import type { Work } from "./work.js";

/** The existing paths that a pattern stands for. A directory that holds the output is only a way to others. */
function pathsMeant(pattern: string, output: string): string[] {
  const whole = resolve(wholePartOf(pattern));
  // A loader adds the suffix.
  const forms = pattern.includes(HOLE) ? [whole] : [whole, `${whole}.js`, `${whole}.json`];
  if (!isWithin(whole, output)) return forms.filter(statOfGuess).slice(0, 1);
  const hasStart = pattern.includes(HOLE) && !/[\\/]$/.test(pattern.split(HOLE)[0]!);
  const expression = expressionOf(pattern);
  return (hasStart ? entriesOf(whole) : [])
    .map(({ name }) => join(whole, name))
    .filter((path) => expression.test(path) && !isWithin(path, output));
}

/** Whether it is, or holds, tests or what a build is made from. Built code is full of such names. */
function holdsSources(path: string, cwd: string): boolean {
  return (isDirectory(path) ? sourcesIn(path) : [path])
    .filter((file) => SOURCE_FILE.test(file))
    .map((file) => relative(cwd, file))
    .some(
      (file) => !file.endsWith("js") || /(^|[\\/])src[\\/]/.test(file) || isNamedLikeTest(file),
    );
}

export function takePlainPaths(work: Work, file: string, paths: readonly PlainPath[]): void {
  const { order, plan, policy, cwd = order.root } = work;
  const { root, output } = order;
  const owner = work.code.get(file);
  const isOwn = (path: string): boolean =>
    isWithin(root, path) && !/(^|[\\/])(node_modules|\.git)([\\/]|$)/.test(relative(root, path));
  const isInPackage = (path: string): boolean =>
    order.withPackages && isWithin(root, path) && installedPackageOf(path) !== undefined;
  for (const { pattern, use } of paths) {
    if (use === "written") work.written.add(pattern);
    else if (!pattern.includes(HOLE)) work.opened.add(resolve(pattern));
    const isSure = use === "read" || use === "loaded" || use === "served";
    if (isSure && !isWithin(wholePartOf(pattern), output))
      work.needed.add(resolve(wholePartOf(pattern)));
    const meant = pathsMeant(pattern, output);
    const isWanted = (path: string): boolean =>
      isOwn(path) || (use !== "text" && isInPackage(path));
    for (const path of meant.filter(isWanted).filter((each) => !goesWithOutput(work, each))) {
      if (use === "text" && holdsSources(path, cwd)) continue;
      if (use === "text" || use === "guess" || use === "written") work.guesses.add(path);
      else
        takeNamed(work, path, { owner, isData: use !== "loaded", isMatch: pattern.includes(HOLE) });
      if (use === "served" && policy.isIgnored(path, true) && !policy.isIncluded(path))
        plan.lacking.add(path);
    }
    const holder = [wholePartOf(pattern), dirname(pattern)].find(isDirectory);
    if (holder && isOwn(holder) && !isWithin(holder, file) && !SOURCE_FILE.test(pattern))
      if (use !== "text" || !holdsSources(holder, cwd)) work.holders.add(resolve(holder));
  }
}
