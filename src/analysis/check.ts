// Finds the calls that would fail, before anything runs.
import { dirname, join, relative, sep } from "node:path";
import { mapUrlIn, signOfBuild } from "../caller/index.js";
import { ignoreTestFor } from "../project/ignored.js";
import { entriesOf, statOfGuess } from "../shared/disk/look.js";
import { ancestorsOf, isWithin } from "../shared/layout/paths.js";
import { nearest } from "../shared/text/nearest.js";
import { Reader, sourcesIn, type ReadCall, type Unparsed } from "./project.js";

export interface Fault {
  readonly kind: "missing" | "case" | "throws";
  readonly path?: string;
  /** The nearest name that exists. */
  readonly nearest?: string | undefined;
  readonly message?: string;
}

export interface Checked {
  readonly calls: number;
  readonly findings: (ReadCall & { fault: Fault })[];
  readonly unread: (ReadCall & { why: string })[];
  readonly unparsed: Unparsed[];
}

/** Goes by the names that directories list, since a file system may ignore case. */
function faultAt(base: string, path: string, listings: Map<string, string[]>): Fault | undefined {
  const namesIn = (directory: string): string[] =>
    listings.get(directory) ??
    listings
      .set(
        directory,
        entriesOf(directory).map(({ name }) => name),
      )
      .get(directory)!;
  const folded = (name: string): string => name.normalize().toLowerCase();

  let reached = ancestorsOf(base).find((directory) => isWithin(directory, path)) ?? dirname(path);
  let kind: Fault["kind"] | undefined;
  for (const part of relative(reached, path).split(sep).filter(Boolean)) {
    const names = namesIn(reached);
    // A directory that may be entered but not listed.
    if (names.length === 0 && statOfGuess(path)) return undefined;
    const alike = names.includes(part) ? part : names.find((name) => folded(name) === folded(part));
    const next = alike ?? nearest(part, names);
    if (next === undefined) return { kind: "missing", path, nearest: kind && reached };
    if (next !== part) kind = alike === undefined || kind === "missing" ? "missing" : "case";
    reached = join(reached, next);
  }
  if (kind) return { kind, path, nearest: reached };
  return statOfGuess(path) ? undefined : { kind: "missing", path };
}

/** Output is left to its sources, which are checked themselves. */
function isWritten(file: string, text: string): boolean {
  return mapUrlIn(text) === undefined && signOfBuild(file) === undefined;
}

export function check(root: string): Checked {
  const reader = new Reader();
  const calls = reader.callsIn(sourcesIn(root), isWritten);
  const ignores = ignoreTestFor(root);
  const listings = new Map<string, string[]>();
  const checked: Checked = {
    calls: calls.length,
    findings: [],
    unread: [],
    unparsed: reader.unparsed,
  };

  for (const call of calls.filter(({ isExcused }) => !isExcused)) {
    const { meaning } = call;
    if (meaning.kind === "unread") checked.unread.push({ ...call, why: meaning.why });
    else if (meaning.kind !== "path")
      checked.findings.push({ ...call, fault: { kind: "throws", message: meaning.why } });
    else if (meaning.by === "fromApp")
      checked.unread.push({ ...call, why: "its application is not known" });
    else if (!meaning.creates) {
      const fault = faultAt(meaning.base, meaning.path, listings);
      // Git ignores all of node_modules, but what a package lacks is missing all the same.
      const isIgnored = fault && meaning.by !== "fromPackage" && ignores.isIgnored(meaning.path);
      if (fault && !isIgnored) checked.findings.push({ ...call, fault });
    }
  }
  return checked;
}
