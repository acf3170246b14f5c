// Finds the calls that would fail, before anything runs.
import { statOfGuess } from "../shared/disk/look.js";
import { ancestorsOf } from "../shared/layout/paths.js";
import type { Named, Paths, Unparsed } from "./reading.js";
import { readPaths } from "./read.js";
import { isWritten, sourcesIn } from "./sources.js";
import { placeText, type Place } from "./syntax/place.js";
import type { Fault } from "./fault.js";
import { Judge, type Verdict } from "./verdict.js";

export type Remark = Place & { readonly fault: Fault };

export interface Checked {
  readonly calls: number;
  /** What is sure to fail, and what may. */
  readonly findings: Remark[];
  readonly notes: Remark[];
  readonly unread: (Place & { why: string })[];
  readonly unparsed: Unparsed[];
}

/** In the order of the files, and each only once. */
function ordered<Item extends Place>(items: Item[], detail: (item: Item) => unknown): Item[] {
  const distinct = new Map(
    items.map((item) => [`${placeText(item)} ${String(detail(item))}`, item]),
  );
  return [...distinct.values()]
    .filter(({ isExcused }) => !isExcused)
    .sort((a, b) =>
      a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1,
    );
}

/** The outermost part of a path that is missing. */
const missingPartOf = (path: string): string | undefined =>
  ancestorsOf(path).findLast((each) => !statOfGuess(each));

/** A slip is reported where it is written, and not at each path that is made from it. */
function verdictsOn(named: readonly Named[], judge: Judge): [Place, Verdict, Named][] {
  const all = named.flatMap((each): [Place, Verdict, Named][] => {
    const verdict = judge.verdictOn(each);
    const cause = verdict &&
      each.cause && { ...each, ...each.cause, pattern: each.cause.path, reader: "file" as const };
    const earlier = cause && judge.verdictOn(cause);
    if (earlier) return [[cause.at, { ...earlier, isSure: verdict.isSure }, each]];
    return verdict ? [[each.at, verdict, each]] : [];
  });
  // A variable that is given its own value again makes the same slip on each such line.
  const slipOf = ([, { isSure }, { call, path }]: (typeof all)[number]): string =>
    `${placeText(call)} ${isSure} ${missingPartOf(path)}`;
  const firsts = new Map(
    all.filter(([, , { cause }]) => cause).map((each) => [slipOf(each), each]),
  );
  const rank = ([at, { fault }]: (typeof all)[number]): number =>
    (fault.path?.length ?? 0) * 1e9 + at.line;
  for (const each of all) {
    const first = firsts.get(slipOf(each));
    if (first && rank(each) < rank(first)) firsts.set(slipOf(each), each);
  }
  return all.filter((each) => (firsts.get(slipOf(each)) ?? each) === each);
}

/** Judges what was read by what is on disk now. */
export function judged(
  { named, unread, throwing }: Omit<Paths, "calls">,
  judge: Judge,
): Pick<Checked, "findings" | "notes" | "unread"> {
  // Which application calls is not known, so `fromApp` is either sure to fail, or unread.
  const verdicts = verdictsOn(named, judge).filter(
    ([, { isSure }, { base }]) => isSure || base.by !== "fromApp",
  );
  const refused = new Set(verdicts.map(([, , each]) => each));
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
    .map(({ at, why }): Remark => ({ ...at, fault: { kind: "throws", message: why } }));
  const remarks = (isSure: boolean): Remark[] =>
    verdicts
      .filter(([, verdict]) => verdict.isSure === isSure)
      .map(([at, { fault }]) => ({ ...at, fault }));
  return {
    findings: ordered([...thrown, ...remarks(true)], ({ fault }) => fault.path),
    notes: ordered(remarks(false), ({ fault }) => fault.path),
    unread: ordered([...eachCall.values()], () => ""),
  };
}

export function check(root: string): Checked {
  const reading = readPaths(sourcesIn(root), { isWanted: isWritten });
  const { findings, notes, unread } = judged(reading, new Judge(root));
  // A wrapper's one call of ours may be unread at each of its own.
  return {
    calls: Math.max(reading.calls, unread.length),
    findings,
    notes,
    unread,
    unparsed: reading.unparsed,
  };
}
