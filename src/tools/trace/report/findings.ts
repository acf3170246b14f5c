// Turns the records into findings: one for each line and library.
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { twinOf } from "../../../shared/built/index.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { programAt } from "../../../shared/process/program.js";
import { lazy } from "../../../shared/values/cache.js";
import {
  DEFAULT_PLACES,
  lookUpPackage,
  packageNamedBy,
  PATH_PARAMETERS,
} from "../../analysis/index.js";
import type { FileUse, StackLine, Start, Thread } from "../records.js";
import { isLauncher, isUsers, libraryOf } from "../libraries.js";
import { attribute, type Attribution, type Program } from "./attribute.js";
import { gatherAtConstants } from "./constants.js";
import { sourceFinder } from "./maps.js";
import type { Sources } from "./sources.js";

export interface Finding extends Attribution {
  readonly use: FileUse;
  readonly start: Start;
  /** The source of the script that was started, if it is the user's. */
  readonly main: string | undefined;
  /** For one at a constant: the findings at the lines that use it. */
  readonly uses?: readonly Finding[];
}

export interface Findings {
  /** In the order of their lines. */
  readonly entries: readonly Finding[];
  /** Each use that is at fault, or would be but for a comment or an argument. */
  readonly explained: readonly FileUse[];
  /** Those of them that a comment or an argument excuses. */
  readonly excused: readonly FileUse[];
  /** Whether the program has used a relative path that the user typed. */
  readonly hasTypedPath: boolean;
}

/** Whether a path has come from a word that the user has typed, or that stands in a script of package.json. */
function isTyped({ argument }: FileUse, { script = "" }: Start, typed: readonly string[]): boolean {
  return argument !== undefined && [...typed, script].join(" ").includes(argument);
}

function usersScriptOf({ main }: Start): string | undefined {
  const file = main?.includes(sep) ? programAt(resolve(main)) : undefined;
  if (file === undefined || !isUsers(file)) return undefined;
  return twinOf(file) ?? file;
}

/**
 * Whether a package was looked for in `node_modules` of the working directory, and is not installed for the program either.
 * Then it is missing wherever the program starts. TypeORM looks for the optional pg-native in this way.
 */
function seeksUninstalledPackage(use: FileUse, main: string | undefined): boolean {
  const [folder, ...rest] = relative(use.cwd, use.path).split(sep);
  if (use.action !== "missed" || folder !== "node_modules") return false;
  const name = packageNamedBy(rest.join("/"));
  if (name === undefined) return false;
  const code = [main ?? [], use.stack.map(({ file }) => file)].flat().filter(isAbsolute);
  return !code.some((file) => lookUpPackage(name, dirname(file)));
}

const RANKS = ["wrote", "ran", "entered", "read", "missed"];

/** Of a line's uses, the report shows a write before a read, and a file before its directory. */
function saysMore(use: FileUse, other: FileUse): boolean {
  const order = RANKS.indexOf(use.action) - RANKS.indexOf(other.action);
  return order === 0 ? use.path !== other.path && isWithin(other.path, use.path) : order < 0;
}

/** `egg` for egg-core and for @eggjs/logger. */
const familyOf = (library: string): string =>
  /^@?([a-z\d]+?)(js)?(?![a-z\d])/i.exec(library)?.[1] ?? library;

/** Findings with the same key make one entry. */
function groupKey({ at, library, argument, use }: Finding): string {
  const isInTable =
    Object.hasOwn(DEFAULT_PLACES, library ?? "") ||
    PATH_PARAMETERS.some((row) => row.library === library);
  // A framework opens many files from one default directory, in many of its packages.
  if (library !== undefined && !argument && !isInTable) return familyOf(library);
  if (!at) return `${library} ${dirname(use.path)}`;
  // One library may hand a path on to another.
  return `${at.file}:${at.line} ${argument || library === undefined ? "" : library}`;
}

function groupFindings(findings: readonly Finding[]): Finding[] {
  const entries = new Map<string, Finding>();
  for (const finding of findings) {
    const key = groupKey(finding);
    const rival = entries.get(key);
    if (!rival) entries.set(key, finding);
    else if (!rival.at && finding.at) entries.set(key, finding);
    else if (saysMore(finding.use, rival.use))
      entries.set(
        key,
        rival.argument ? finding : { ...finding, at: rival.at, library: rival.library },
      );
  }
  return [...entries.values()];
}

/** Those without a line come last. */
function byPlace({ at: a }: Finding, { at: b }: Finding): number {
  if (!a || !b) return Number(!a) - Number(!b);
  if (a.file === b.file) return a.line - b.line;
  return a.file < b.file ? -1 : 1;
}

/** `typed` are the words of the command. */
export function findingsIn(
  threads: readonly Thread[],
  { typed, isElsewhere }: { typed: readonly string[]; isElsewhere: boolean },
  sources: Sources,
): Findings {
  const sourceOf = sourceFinder();
  const mapped = (stack: readonly StackLine[]): StackLine[] => stack.map((at) => sourceOf(at));
  const all = threads.flatMap(({ start, uses }) => {
    const main = usersScriptOf(start);
    const startedAt = mapped(start.stack);
    return uses.map((use) => {
      const origin = use.origin && { ...use.origin, stack: mapped(use.origin.stack) };
      return { start, main, startedAt, use: { ...use, stack: mapped(use.stack), origin } };
    });
  });
  const files = lazy(() => {
    const frames = all.flatMap(({ use, startedAt }) => [
      ...use.stack,
      ...(use.origin?.stack ?? []),
      ...startedAt,
    ]);
    const starts = [...all.flatMap(({ main }) => main ?? []), ...frames.map(({ file }) => file)];
    return sources.reachedFrom([...new Set(starts)].filter(isUsers));
  });
  // A test runner has no script of the user's to start from. The sources that it has read stand in.
  const filesUnderTool = lazy(() => {
    const read = threads.flatMap(({ sourcesRead }) => sourcesRead);
    return sources.reachedFrom([...files().keys(), ...read]);
  });

  const faults: Finding[] = [];
  const explained: FileUse[] = [];
  const excused: FileUse[] = [];
  const pathsWithLine = new Set<string>();
  let hasTypedPath = false;
  for (const { use, start, main, startedAt } of all) {
    const hasUsersScript = main !== undefined;
    const isUnderTool = !hasUsersScript && !isLauncher(libraryOf(start.main ?? "") ?? "");
    const program: Program = { sources, files: isUnderTool ? filesUnderTool : files };
    const found = attribute(
      use,
      { startedAt, hasUsersScript, isToolElsewhere: isUnderTool && isElsewhere },
      program,
    );
    if (!found) continue;
    if (found.library && !found.argument && seeksUninstalledPackage(use, main)) continue;
    explained.push(use);
    if (found.at) pathsWithLine.add(use.path);
    // What the source names itself is at fault, also where the user has typed the same.
    const isUsersChoice = isTyped(use, start, typed) && (found.argument?.path ?? ".") === ".";
    hasTypedPath ||= isUsersChoice;
    if (isUsersChoice || found.isExcused) excused.push(use);
    else faults.push({ ...found, use, start, main });
  }
  // A stream may open its file later, with no frame of the code that made it. The line of that code says it all.
  const news = faults.filter(({ at, use }) => at || !pathsWithLine.has(use.path));
  const byLine = groupFindings(news).sort(byPlace);
  // A path that the user has typed may be made from the same constant, which then has to stay.
  const entries = hasTypedPath ? byLine : gatherAtConstants(byLine, sources).sort(byPlace);
  return { entries, explained, excused, hasTypedPath };
}
