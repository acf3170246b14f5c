// Finds the calls that would fail, before anything runs.
import type { Unparsed } from "./reading.js";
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

export function check(root: string): Checked {
  const { calls, named, unread, throwing, unparsed } = readPaths(sourcesIn(root), {
    isWanted: isWritten,
  });
  const judge = new Judge(root);
  const verdicts = throwing
    .filter(({ isSure }) => isSure)
    .map(({ at, why }): [Place, Verdict] => [
      at,
      { fault: { kind: "throws", message: why }, isSure: true },
    ]);
  const unknown = unread.map(({ at, why }) => ({ ...at, why }));
  for (const each of named) {
    if (each.base.by === "fromApp") {
      if (each.use !== "part") unknown.push({ ...each.at, why: "its application is not known" });
      continue;
    }
    const verdict = judge.verdictOn(each);
    // A misspelt directory is reported where it is written, and not at each path below it.
    const cause = verdict &&
      each.cause && { ...each, ...each.cause, pattern: each.cause.path, reader: "file" as const };
    const earlier = cause && judge.verdictOn(cause);
    if (earlier) verdicts.push([cause.at, { ...earlier, isSure: verdict.isSure }]);
    else if (verdict) verdicts.push([each.at, verdict]);
  }
  const remarks = (isSure: boolean): Remark[] =>
    ordered(
      verdicts
        .filter(([, verdict]) => verdict.isSure === isSure)
        .map(([at, { fault }]) => ({ ...at, fault })),
      ({ fault }) => fault.path,
    );
  return {
    calls,
    findings: remarks(true),
    notes: remarks(false),
    unread: ordered(unknown, () => ""),
    unparsed,
  };
}
