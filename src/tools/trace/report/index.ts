// Turns a run into a report, as values. cli/trace-report.ts puts them into words.
//
// findings.ts follows each recorded stack through source maps, and has attribute.ts find its line with
// the help of sources.ts. advice.ts and chdir.ts say what would fix the entries. leftovers.ts adds the
// files that were written unseen, and gaps.ts what was not watched.
import { relative } from "node:path";
import { toPosix } from "../../../shared/layout/paths.js";
import type { CodePlace } from "../../analysis/index.js";
import type { Project, Unmarked } from "../../fix/index.js";
import type { Scratch } from "../scratch.js";
import type { FileUse } from "../records.js";
import type { Run } from "../run.js";
import { Adviser } from "./advice.js";
import { chdirAdviceFor, type ChdirAdvice } from "./chdir.js";
import { findingsIn } from "./findings.js";
import { describeGap, hasWatched, matters } from "./gaps.js";
import { leftoversAmong } from "./leftovers.js";
import { Sources } from "./sources.js";

export interface Entry {
  readonly at?: CodePlace | undefined;
  readonly library?: string | undefined;
  readonly action: FileUse["action"];
  /** From the working directory. */
  readonly path: string;
  /** How many more files the entry stands for. */
  readonly others?: number;
  /** The fix, or why there is none. */
  readonly advice: string;
}

export interface Report {
  readonly entries: readonly Entry[];
  readonly chdir: ChdirAdvice | undefined;
  /** The projects that lack a marker which a fix needs, and their images that will lack it. */
  readonly unmarked: {
    readonly projects: readonly Project[];
    readonly images: readonly Unmarked[];
  };
  /** A sentence for each part that was not watched. */
  readonly gaps: readonly string[];
  /** An addon's reads are never seen, so "but for addons" is as whole as a run with one can be. */
  readonly watched: "all" | "but for addons" | "part" | "nothing";
}

export interface Circumstances {
  /** The words of the command. */
  readonly typed: readonly string[];
  readonly scratch: Scratch | undefined;
  /** The files that the program has left in it. */
  readonly left: readonly string[];
  /** Called now and then, while the sources are read. */
  readonly onProgress: () => void;
}

function howMuchWasWatched({ threads, gaps }: Run): Report["watched"] {
  const reasons = gaps.filter(matters).map(({ why }) => why);
  if (!hasWatched(threads)) return "nothing";
  if (reasons.length === 0) return "all";
  return reasons.every((why) => why === "addon") ? "but for addons" : "part";
}

/** A source that gets a fix which may look for a marker. */
interface MarkerNeed {
  readonly file: string;
  readonly by: "fromRoot" | "chdir";
}

function unmarkedFor(needs: readonly MarkerNeed[], adviser: Adviser): Report["unmarked"] {
  const projects = new Set<Project>();
  const images: Unmarked[] = [];
  for (const { file, by } of needs) {
    const project = adviser.projectOf(file);
    const lacking = project.images().withoutMarker(project.packageOf(file).directory, by);
    images.push(...lacking);
    if (lacking.length > 0 || (by === "fromRoot" && !project.hasMarker)) projects.add(project);
  }
  return { projects: [...projects], images };
}

export function reportOn(run: Run, { typed, scratch, left, onProgress }: Circumstances): Report {
  const sources = new Sources(onProgress);
  const findings = findingsIn(run.threads, { typed, isElsewhere: scratch !== undefined }, sources);
  const adviser = new Adviser(sources, scratch);
  const pathFrom = (directory: string, path: string): string =>
    toPosix(relative(directory, path)) || ".";

  const needs: MarkerNeed[] = [];
  const seen = findings.entries.map((finding): Entry => {
    onProgress();
    const verdict = adviser.verdictOn(finding);
    const { at, library, use } = finding;
    if (verdict.usesRoot) needs.push({ file: at!.file, by: "fromRoot" });
    return {
      at,
      library,
      action: use.action,
      path: pathFrom(use.cwd, use.path),
      others: (finding.uses?.length ?? 1) - 1,
      advice: verdict.text,
    };
  });
  const unseen = (scratch ? leftoversAmong(left, findings, typed, scratch) : []).map(
    ({ path, others }): Entry => ({
      action: "wrote",
      path: pathFrom(scratch!.cwd, path),
      others,
      advice: "An addon or another program wrote it. Give the writer an absolute path.",
    }),
  );
  const starts = run.threads.map(({ start }) => start);
  const gaps = run.gaps.filter(matters).map((gap) => describeGap(gap, scratch !== undefined));
  const chdir = chdirAdviceFor(findings, starts, { sources, scratch, adviser });
  if (chdir) needs.push({ file: chdir.main, by: "chdir" });
  return {
    entries: [...seen, ...unseen],
    chdir,
    unmarked: unmarkedFor(needs, adviser),
    gaps: [...new Set(gaps)],
    watched: howMuchWasWatched(run),
  };
}
