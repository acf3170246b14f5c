// Takes back what proves unwanted only once all the code has been read.
import { dirname, resolve } from "node:path";
import { isMade } from "../../../shared/built/tools.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { JS_FILE, SOURCE_FILE } from "../../../shared/layout/suffixes.js";
import { expressionOf, HOLE } from "../../analysis/index.js";
import type { Need } from "../read/needs.js";
import { withAncestors } from "./contents.js";
import { placesOf } from "./data.js";
import { isOfABuild } from "./output.js";
import type { Work } from "./work.js";

/** The paths, with their holes, that the program is seen to write or to make. */
export function writtenPatternsOf({ written }: Work, needs: readonly Need[]): string[] {
  const ofCalls = needs.filter(({ named }) => named.use === "written").flatMap(placesOf);
  return [...new Set([...written, ...ofCalls.map(({ pattern }) => pattern)])].map((each) =>
    resolve(each),
  );
}

/** What a local run has left in built output stays behind. */
export function withholdWritten(work: Work, needs: readonly Need[]): void {
  const { plan, policy, contents, originals, imports, code, order } = work;
  // A path that is wholly unknown, or a directory that holds the output, says nothing of any one file.
  const patterns = writtenPatternsOf(work, needs).filter(
    (pattern) => !isWithin(pattern.replaceAll(HOLE, ""), order.output),
  );
  if (patterns.length === 0) return;
  const whole = new Set(patterns.filter((each) => !each.includes(HOLE)));
  const open = patterns.filter((each) => each.includes(HOLE)).map(expressionOf);
  const imported = new Set(imports.map(({ file }) => file));
  const withCode = new Set(
    [...code.keys()]
      .filter((file) => JS_FILE.test(file))
      .map(dirname)
      .flatMap(ancestorsOf),
  );

  const isWritten = (file: string): boolean => {
    if (whole.has(file)) return true;
    const isCovered =
      ancestorsOf(file).some((each) => whole.has(each)) || open.some((each) => each.test(file));
    // The build may write into the same directory.
    return isCovered && !(isOfABuild(file) && withCode.has(dirname(file)));
  };
  const isLeftByRun = (file: string): boolean =>
    isWritten(file) &&
    !policy.isInstalled(file) &&
    (policy.isIgnored(file, false) ||
      (isWithin(order.output, file) && !policy.isCommitted(file))) &&
    !policy.isInIncluded(file) &&
    !SOURCE_FILE.test(file) &&
    !imported.has(file) &&
    !isMade(file) &&
    !originals.isCopyOfCommitted(file);
  for (const { path } of contents.withdraw(
    ({ kind, real }) => kind === "file" && isLeftByRun(real),
  )) {
    plan.leftOut.push({ about: path, reason: "written by the program" });
    work.holders.add(dirname(path));
  }
}

/** A link goes only together with what it leads to. */
export function withholdDanglingLinks({ plan, contents }: Work): void {
  const entries = [...contents.parts.values()].flat();
  if (!entries.some(({ kind }) => kind === "link")) return;
  const going = withAncestors(entries.flatMap(({ kind, real }) => (kind === "link" ? [] : real)));
  for (const { path } of contents.withdraw(({ kind, real }) => kind === "link" && !going.has(real)))
    plan.leftOut.push({ about: path, reason: "link to what stays" });
}
