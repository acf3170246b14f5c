// What `ship` says: what went, what did not and why, and last what to do.
import { isAbsolute } from "node:path";
import { entriesOf, statOfGuess } from "../../shared/disk/look.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { packageNameIn } from "../../shared/layout/manifest.js";
import { isWithin, withSeparator } from "../../shared/layout/paths.js";
import { printable } from "../../shared/text/printable.js";
import { add } from "../analysis/index.js";
import type { Changes, Item, Plan, PlanNote } from "../ship/index.js";
import { counted, shortened } from "./output.js";
import type { OfferedCommands } from "./ship-commands.js";
import { cautionsOf, leftOutOf, undecidedOf } from "./ship-reasons.js";

/** How long a section and a line of names may be, unless all is asked for. */
const MOST_LINES = 6;
const MOST_NAMES = 12;
const MOST_SIZES = 4;

function size(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** step).toFixed(step > 1 ? 1 : 0)} ${["B", "kB", "MB", "GB"][step]}`;
}

const shortSubject = (about: string): string => (isAbsolute(about) ? shortened(about) : about);

/** Paths in a sentence are quoted, and are shortened like the others. */
const withShortPaths = (why: string): string =>
  `${why.replaceAll(`"${JSON.stringify(withSeparator(process.cwd())).slice(1, -1)}`, '"')}.`.replace(
    /\.\.$/,
    ".",
  );

function some(names: string[], most: number): string {
  return names.length > most
    ? `${names.slice(0, most).join(", ")} and ${names.length - most} more`
    : names.join(", ");
}

/** One line for each remark, or for each reason where there are many. */
function remarkLines(remarks: readonly PlanNote[], isFull: boolean, { packages }: Plan): string[] {
  const lines = [
    ...new Set(remarks.map(({ about, why }) => `${shortSubject(about)}: ${withShortPaths(why)}`)),
  ];
  if (lines.length <= MOST_LINES || isFull) return lines;
  const reasons = new Map<string, Set<string>>();
  // A package that goes is never named for some of its files.
  const going = new Set([...packages].flat());
  const subjectOf = (about: string): string => {
    const installed = installedPackageOf(about);
    return installed === undefined || going.has(installed) ? about : installed;
  };
  for (const { about, why } of remarks)
    reasons.set(why, (reasons.get(why) ?? new Set<string>()).add(subjectOf(about)));
  return [...reasons].map(
    ([why, all]) => `${some([...all].map(shortSubject), MOST_NAMES)}: ${withShortPaths(why)}`,
  );
}

/** One line for each cause, with the words of its first note. The other places that it affects are only counted. */
function oneForEachCause(notes: readonly PlanNote[]): PlanNote[] {
  const groups = new Map<string, PlanNote[]>();
  for (const note of notes) add(groups, note.cause ?? `${note.about} ${note.why}`, note);
  return Array.from(groups.values(), (group) => {
    const { about, why } = group[0]!;
    const others = new Set(group.map((each) => `${each.about} ${each.why}`)).size - 1;
    const also = ` The same cause affects ${counted(others, "more place")}`;
    return { about, why: others === 0 ? why : why.replace(/\.?$/, ".") + also };
  });
}

function writtenLines(
  { top, packages, localPackages, committed, onlyCommitted, leftOut }: Plan,
  written: ReadonlyMap<string, Item>,
  isFull: boolean,
): string[] {
  const groups = new Map<string, number>();
  const staying = new Set(leftOut.map(({ about }) => about));
  const tally = { packages: new Set<string>(), bytes: 0 };
  for (const [to, item] of written) {
    if (packages.has(item.group)) {
      tally.packages.add(item.group);
      tally.bytes += (item.kind === "file" && statOfGuess(item.from)?.size) || 0;
    } else if (
      item.kind !== "link" &&
      !onlyCommitted.has(item.group) &&
      !(item.kind === "directory" && (staying.has(item.from) || entriesOf(item.from).length > 0)) &&
      !/\.from-root-|node_modules.\.bin/.test(to.slice(top.length))
    ) {
      groups.set(item.group, (groups.get(item.group) ?? 0) + Number(item.group !== to));
    }
  }
  const named = Array.from(
    groups,
    ([path, count]) => shortened(path) + (count > 0 ? ` (${counted(count, "file")})` : ""),
  );
  const own = [...localPackages].map((each) => packageNameIn(each) ?? shortened(each));
  const largest = [...committed]
    .sort(([, a], [, b]) => b - a)
    .map(([path, bytes]) => `${shortened(path)} (${size(bytes)})`);
  const rest = named.slice(MOST_LINES).length;
  return [
    ...(tally.packages.size > 0
      ? [`${counted(tally.packages.size, "package")}, ${size(tally.bytes)}`]
      : []),
    ...(tally.packages.size > 0 && own.length > 0
      ? [`among them, from the workspace: ${some(own, isFull ? Infinity : MOST_NAMES)}`]
      : []),
    ...(isFull || rest < 2
      ? named
      : [...named.slice(0, MOST_LINES - 2), `and ${counted(rest + 2, "more path")}`]),
    ...(largest.length > 0
      ? [
          `only because they are committed: ${some(largest, isFull ? Infinity : MOST_SIZES)}. Use --exclude to leave one out.`,
        ]
      : []),
  ];
}

/** One line for each reason, however many files it holds for. */
function cautionLines(plan: Plan, isFull: boolean): string[] {
  const lines = cautionsOf(plan).map(
    ({ files, why }) => `  ${some(files.map(shortened), isFull ? Infinity : MOST_NAMES)}: ${why}.`,
  );
  return lines.length === 0 ? [] : ["Goes into the release, but check it:", ...lines];
}

export interface Outcome extends Partial<Changes> {
  readonly written: Map<string, Item>;
  readonly isDryRun: boolean;
  readonly isRelease: boolean;
}

/** What the user can do about the files that have stopped `ship`. */
function choiceLines(
  { undecided, top, problems }: Plan,
  isRelease: boolean,
  commands: OfferedCommands,
): string[] {
  const paths = undecided.map(({ about }) => about);
  const hasUncommitted = undecided.some(({ reason }) => reason === "uncommitted");
  // Output that is shipped in place is deployed with all that it holds.
  const mayExclude = isRelease || !paths.some((path) => isWithin(top, path));
  const first = problems.length > 0 ? "Fix what could not be shipped. " : "";
  return [
    `Nothing was written. ${first}${hasUncommitted ? "Commit what belongs to the project, or decide here. " : ""}To take these files:`,
    commands.taking(paths),
    ...(mayExclude
      ? ["To leave them behind:", commands.leaving(paths)]
      : [`To leave them behind, move them out of ${shortened(top)}, or use --to <release>.`]),
  ];
}

/** The end of the report: what to do next. */
function adviceLines(
  plan: Plan,
  { isDryRun, isRelease }: Outcome,
  commands: OfferedCommands,
): string[] {
  const top = shortened(plan.top);
  if (plan.undecided.length > 0) return choiceLines(plan, isRelease, commands);
  if (plan.hasFailed)
    return isRelease || plan.mustWriteNothing
      ? ["Nothing was written. Fix these, and run it again."]
      : [`${top} is not ready. Fix these, or make a release with --to <release>.`];

  const advice: string[] = [];
  if (plan.unread.some(({ isEditable }) => isEditable))
    advice.push(
      "To take less, put // from-root-ignore above such a call, and name its files with --include.",
    );
  if (plan.lacking.size > 0) {
    const first = isRelease && !isDryRun ? `remove ${top} and ` : "";
    advice.push(
      `The program reads what was left out. Provide that where it runs, or ${first}take it along:`,
      commands.taking(plan.lacking),
    );
  } else if (!isDryRun)
    advice.push(`Deploy all of ${top}, with its dot files${isRelease ? " and links" : ""}.`);
  return advice;
}

export function report(plan: Plan, outcome: Outcome, commands: OfferedCommands): string {
  const { written, removed = [], leftovers = [], isDryRun, isRelease } = outcome;
  const section = (title: string, lines: string[]): string[] => {
    const kept =
      isDryRun || lines.length <= MOST_LINES || title === "Left out"
        ? lines
        : [
            ...lines.slice(0, MOST_LINES - 1),
            `and ${lines.length - MOST_LINES + 1} more, which --dry-run lists.`,
          ];
    return lines.length === 0 ? [] : [`${title}:`, ...kept.map((line) => `  ${line}`)];
  };
  const remarks = (title: string, all: readonly PlanNote[]): string[] =>
    section(title, remarkLines(all, isDryRun, plan));
  const top = shortened(plan.top);
  const unreadTitle = isRelease
    ? "Calls that were not read"
    : "Calls that were not read (use --include for their files)";

  return [
    ...(written.size > 0
      ? [
          isDryRun ? "Would write:" : "Wrote:",
          ...writtenLines(plan, written, isDryRun).map((line) => `  ${line}`),
        ]
      : []),
    ...(written.size + removed.length === 0 && !isRelease && !plan.mustWriteNothing
      ? [`${top} is up to date.`]
      : []),
    ...remarks(
      isDryRun ? "Would remove" : "Removed",
      removed.map((about) => ({ about, why: "its original is gone" })),
    ),
    ...remarks("Left out", leftOutOf(plan)),
    ...section(
      "Committed, but stays behind since no call names it (use --include or --to to take it)",
      plan.behind.length > 0
        ? [some(plan.behind.map(shortened), isDryRun ? Infinity : MOST_NAMES)]
        : [],
    ),
    ...(written.size > 0 ? cautionLines(plan, isDryRun) : []),
    ...remarks("Left from an earlier run", leftovers),
    ...remarks(unreadTitle, plan.unread),
    ...remarks("Notes", oneForEachCause(plan.notes)),
    ...remarks("Could not be shipped", oneForEachCause(plan.problems)),
    ...remarks("May be private, so ship has stopped", undecidedOf(plan)),
    ...adviceLines(plan, outcome, commands),
  ]
    .map(printable)
    .join("\n");
}
