// Finds the calls that would fail, before anything runs.
import { statOfGuess } from "../../shared/disk/look.js";
import { ancestorsOf } from "../../shared/layout/paths.js";
import type { Fault } from "./fault.js";
import { productIn } from "./products.js";
import { readPaths } from "./read.js";
import type { NamedPath, Paths, Unparsed } from "./reading.js";
import { isWritten, sourcesIn } from "./sources.js";
import { placeText, type CodePlace } from "./syntax/place.js";
import { unpublishedFinder } from "./unpublished.js";
import { PathChecker, type Verdict } from "./verdict.js";

export type CheckMessage = CodePlace & { readonly fault: Fault };

export interface Checked {
  readonly calls: number;
  /** What is sure to fail, and what may. */
  readonly findings: CheckMessage[];
  readonly notes: CheckMessage[];
  readonly unread: (CodePlace & { why: string })[];
  readonly unparsed: Unparsed[];
}

/** In the order of the files, and each only once. */
function sortedByPlace<Item extends CodePlace>(
  items: Item[],
  detail: (item: Item) => unknown,
): Item[] {
  const distinct = new Map(
    items.map((item) => [`${placeText(item)} ${String(detail(item))}`, item]),
  );
  return [...distinct.values()]
    .filter(({ isExcused }) => !isExcused)
    .sort((a, b) => {
      if (a.file !== b.file) return a.file < b.file ? -1 : 1;
      return a.line - b.line || a.column - b.column;
    });
}

/** The outermost part of a path that is missing. */
export const missingPartOf = (path: string): string | undefined =>
  ancestorsOf(path).findLast((each) => !statOfGuess(each));

interface PlacedVerdict extends Verdict {
  readonly at: CodePlace;
  readonly named: NamedPath;
}

/** A typo is reported where it is written, and not at each path that is made from it. */
function verdictOn(named: NamedPath, checker: PathChecker): PlacedVerdict[] {
  const verdict = checker.verdictOn(named);
  if (!verdict) return [];
  const { cause } = named;
  const earlier =
    cause && checker.verdictOn({ ...named, ...cause, pattern: cause.path, reader: "file" });
  return [
    earlier
      ? { ...earlier, isSure: verdict.isSure, at: cause.at, named }
      : { ...verdict, at: named.at, named },
  ];
}

/** The shorter path comes first, and of two equally long ones the earlier line. */
function comesBefore(a: PlacedVerdict, b: PlacedVerdict): boolean {
  const [lengthOfA, lengthOfB] = [a.fault.path?.length ?? 0, b.fault.path?.length ?? 0];
  return lengthOfA === lengthOfB ? a.at.line < b.at.line : lengthOfA < lengthOfB;
}

/** A variable that is given its own value again makes the same typo on each such line. */
function withoutRepeats(verdicts: readonly PlacedVerdict[]): PlacedVerdict[] {
  const all = verdicts.map((each) => {
    const { call, path } = each.named;
    return [`${placeText(call)} ${each.isSure} ${missingPartOf(path)}`, each] as const;
  });
  const firsts = new Map(all.filter(([, { named }]) => named.cause));
  for (const [typo, each] of all) {
    const first = firsts.get(typo);
    if (first && comesBefore(each, first)) firsts.set(typo, each);
  }
  return all.flatMap(([typo, each]) => ((firsts.get(typo) ?? each) === each ? each : []));
}

/** Judges what was read by what is on disk now. */
export function judged(
  { named, unread, throwing }: Omit<Paths, "calls">,
  checker: PathChecker,
): Pick<Checked, "findings" | "notes" | "unread"> {
  // Which application calls is not known, so `fromApp` is either sure to fail, or unread.
  const verdicts = withoutRepeats(named.flatMap((each) => verdictOn(each, checker))).filter(
    (each) => each.isSure || each.named.base.by !== "fromApp",
  );
  const refused = new Set(verdicts.map((each) => each.named));
  const unknown = named
    .filter((each) => each.base.by === "fromApp" && each.use !== "part" && !refused.has(each))
    .map(({ at, call }) => ({ at, call, why: "its application is not known" }));
  const eachCall = new Map(
    [...unread, ...unknown]
      .filter(({ at }) => !at.isExcused)
      .reverse()
      .map(({ at, call = at, why }) => [placeText(call), { ...at, why }]),
  );
  const thrown = throwing
    .filter(({ isSure }) => isSure)
    .map(({ at, why }): CheckMessage => ({ ...at, fault: { kind: "throws", message: why } }));
  // A call that names no more than its directory may still mean the compiled code in there.
  const compiled = unread.flatMap(({ at, named }): CheckMessage[] => {
    const source = named && named.use !== "written" && productIn(named)?.source;
    return source ? [{ ...at, fault: { kind: "built", path: named.path, source } }] : [];
  });
  const remarks = (isSure: boolean): CheckMessage[] =>
    verdicts
      .filter((verdict) => verdict.isSure === isSure)
      .map(({ at, fault }) => ({ ...at, fault }));
  return {
    findings: sortedByPlace([...thrown, ...remarks(true)], ({ fault }) => fault.path),
    notes: sortedByPlace([...compiled, ...remarks(false)], ({ fault }) => fault.path),
    unread: sortedByPlace([...eachCall.values()], () => ""),
  };
}

export function check(root: string, isStrict = false): Checked {
  const reading = readPaths(sourcesIn(root), { isWanted: isWritten });
  const { findings, notes, unread } = judged(reading, new PathChecker(root, { isStrict }));
  const faultIn = unpublishedFinder();
  const unpublished = reading.named.flatMap((each) => {
    const fault = faultIn(each);
    return fault ? { ...each.at, fault } : [];
  });
  // A wrapper's one call of ours may be unread at each of its own.
  return {
    calls: Math.max(reading.calls, unread.length),
    findings,
    notes: sortedByPlace([...notes, ...unpublished], ({ fault }) => fault.path),
    unread,
    unparsed: reading.unparsed,
  };
}
