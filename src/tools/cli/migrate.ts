// The command `migrate`: a diff, then what was left, and last what to do.
import { join, relative } from "node:path";
import loadDiff from "inlined:diff/lib/patch/create.js";
import { isFile, realPath } from "../../shared/disk/look.js";
import { dependsOnLibrary, packageAround, scriptsIn } from "../../shared/layout/manifest.js";
import { toPosix } from "../../shared/layout/paths.js";
import { messageOf, printable, quote } from "../../shared/text/printable.js";
import { asCommand } from "../../shared/text/shell.js";
import { lazy } from "../../shared/values/cache.js";
import { add, lookUpPackage } from "../analysis/index.js";
import { Project } from "../fix/index.js";
import { migrateAll, save, type Left, type Migrated } from "../migrate/index.js";
import { existingDirectory } from "./locate.js";
import { imageSteps, markingStep } from "./marker-steps.js";
import { counted, hasColour, note, print, printJson, shortened } from "./output.js";
import type { Invocation } from "./usage.js";

const differ = lazy(loadDiff);

/** Finding the shortest diff takes time with the square of its length. */
const MOST_EDITED_LINES = 1000;
const WIDEST_LINE = 100;

function wholeHunk(
  before: string,
  after: string,
): { oldStart: number; oldLines: number; newStart: number; newLines: number; lines: string[] } {
  const marked = (text: string, mark: string): string[] =>
    text
      .replace(/\n$/, "")
      .split("\n")
      .map((line) => mark + line);
  const [old, fresh] = [marked(before, "-"), marked(after, "+")];
  const end = before.endsWith("\n") ? [] : ["\\ No newline at end of file"];
  return {
    oldStart: 1,
    oldLines: old.length,
    newStart: 1,
    newLines: fresh.length,
    lines: [...old, ...end, ...fresh, ...end],
  };
}

function diffOf({ file, saved, text }: Migrated): string[] {
  const name = toPosix(relative(".", file));
  const options = { context: 1, maxEditLength: MOST_EDITED_LINES };
  const patch = differ().structuredPatch(name, name, saved.text, text, "", "", options);
  const hunks = patch?.hunks ?? [wholeHunk(saved.text, text)];
  return [
    `--- ${name}`,
    `+++ ${name}`,
    ...hunks.flatMap((hunk) => [
      `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
      ...hunk.lines,
    ]),
  ];
}

const COLOURS: [RegExp, number][] = [
  [/^(---|\+\+\+) /, 1],
  [/^@/, 36],
  [/^-/, 31],
  [/^\+/, 32],
];

function shownLine(line: string): string {
  const text = line.replace(/\r$/, "").split("\t").map(printable).join("\t");
  const colour = hasColour() && COLOURS.find(([start]) => start.test(line))?.[1];
  return colour ? `\x1b[${colour}m${text}\x1b[0m` : text;
}

const INSTALLERS: readonly [lockFile: string, command: string][] = [
  ["pnpm-lock.yaml", "pnpm add"],
  ["yarn.lock", "yarn add"],
  ["bun.lock", "bun add"],
  ["bun.lockb", "bun add"],
];

/** What remains to be done, in order. */
function stepsFor(project: Project, changed: Migrated[], again: string[] | undefined): string[] {
  const { root } = project;
  const has = (name: string): boolean => isFile(join(root, name));
  const isBun = has("bun.lock") || has("bun.lockb");
  const install = INSTALLERS.find(([lockFile]) => has(lockFile))?.[1] ?? "npm install";
  const where = (directory: string): string =>
    relative(".", directory) === "" ? "" : ` in ${quote(shortened(directory))}`;
  const lacking = [...new Set(changed.map(({ file }) => project.packageOf(file)))].filter(
    ({ manifest }) => !dependsOnLibrary(manifest),
  );
  const usingRoot = changed.filter(({ moved }) => moved.some(({ by }) => by === "fromRoot"));
  const homes = new Set(usingRoot.map(({ file }) => project.packageOf(file).directory));
  const needsMarker = homes.size > 0 || (changed.length > 0 && !project.hasMarker);
  const marking = needsMarker ? markingStep(project) : undefined;
  return [
    ...lacking.map(({ directory }) =>
      lookUpPackage("from-root", directory) === undefined
        ? `Install the package${where(directory)}: ${install} from-root`
        : `List from-root under "dependencies"${where(directory)}, so that a deployment has it too`,
    ),
    ...(marking === undefined ? [] : [marking]),
    ...imageSteps([...homes].flatMap((home) => project.images().withoutMarker(home, "fromRoot"))),
    ...(changed.length > 0 && isBun
      ? ['If Bun runs the code, add to bunfig.toml: preload = ["from-root/bun"]']
      : []),
    ...(changed.length > 0 && again ? [`Make these changes: ${asCommand(again)}`] : []),
  ];
}

/** A command that starts the package around `directory`, from where the user stands. */
function startCommandFor(directory: string): string[] | undefined {
  const home = packageAround(directory);
  if (home === undefined) return undefined;
  const scripts = scriptsIn(home);
  const name = ["start", "dev", "serve"].find((each) => Object.hasOwn(scripts, each));
  if (name === undefined) return undefined;
  const prefix = home === packageAround(process.cwd()) ? [] : ["--prefix", relative(".", home)];
  return ["npm", ...prefix, ...(name === "start" ? [name] : ["run", name])];
}

function lastWordsFor(directory: string): string {
  const start = startCommandFor(directory);
  const advice =
    "Libraries may open other paths. Fix those too, and confirm the result with trace's --elsewhere.";
  return start
    ? `${advice} To find them, run: ${asCommand(["from-root", "trace", ...start])}`
    : `${advice} To find them, put "from-root trace" before the command that starts the program.`;
}

type LeftInFile = Left & { readonly file: string };

function byReason(left: readonly LeftInFile[]): [why: string, group: LeftInFile[]][] {
  const groups = new Map<string, LeftInFile[]>();
  for (const each of left) add(groups, each.why, each);
  return [...groups];
}

/** Each reason once, after the places that it holds for. */
function listedByReason(left: readonly LeftInFile[]): string[] {
  return byReason(left).flatMap(([why, group]) => {
    const rows: string[][] = [[]];
    for (const { file, line, column } of group) {
      if (rows.at(-1)!.join(", ").length > WIDEST_LINE) rows.push([]);
      rows.at(-1)!.push(`${shortened(file)}:${line}:${column}`);
    }
    return rows.map((row, at) => row.join(", ") + (at === rows.length - 1 ? `: ${why}.` : ","));
  });
}

function countedByReason(left: readonly LeftInFile[]): string[] {
  return byReason(left).map(([why, group]) => `${counted(group.length, "path")}: ${why}.`);
}

function trySave(each: Migrated): boolean {
  try {
    save(each);
    return true;
  } catch (error) {
    note(`${printable(shortened(each.file))} was not changed: ${messageOf(error)}`);
    process.exitCode = 1;
    return false;
  }
}

export function migrateCommand({ flags, operands }: Invocation): void {
  const directory = realPath(existingDirectory(operands[0] ?? "."));
  const project = Project.around(directory, { directory, isApp: flags.app });
  if (!project)
    throw new Error(
      `There is no marker and no package.json at or above ${quote(directory)}. Run \`from-root init\` in the project's root.`,
    );
  const { files, unparsed } = migrateAll(directory, project);
  // Those are the bugs.
  const cwdFirst = <Item>(items: Item[], depends: (item: Item) => boolean): Item[] =>
    items.toSorted((a, b) => Number(depends(b)) - Number(depends(a)));
  const planned = cwdFirst(
    files.filter(({ moved }) => moved.length > 0),
    ({ moved }) => moved.some((each) => each.dependsOnCwd),
  );
  const changed = flags.write ? planned.filter(trySave) : planned;
  const left = cwdFirst(
    files.flatMap(({ file, left }) => left.map((each) => ({ file, ...each }))),
    (each) => each.dependsOnCwd,
  );
  const moved = changed.flatMap(({ file, moved }) =>
    moved.map(({ line, column, dependsOnCwd, call }) => ({
      file,
      line,
      column,
      dependsOnCwd,
      call,
    })),
  );
  const unread = files.flatMap(({ file, unread }) => unread.map((each) => ({ file, ...each })));
  const next = stepsFor(
    project,
    changed,
    flags.write
      ? undefined
      : ["from-root", "migrate", ...operands, ...(flags.app ? ["--app"] : []), "--write"],
  );
  if (flags.json) {
    const changes = changed.map((each) => ({
      file: each.file,
      diff: `${diffOf(each).join("\n")}\n`,
    }));
    return printJson({
      root: project.root,
      written: !!flags.write,
      changes,
      moved,
      left: left.map(({ file, line, column, dependsOnCwd, why }) => ({
        file,
        line,
        column,
        dependsOnCwd,
        why,
      })),
      unread,
      unparsed,
      next,
    });
  }

  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? ["", title, ...lines.map((line) => `  ${printable(line)}`)] : [];
  const sound = left.filter((each) => !each.dependsOnCwd && !each.hasFix);
  const bugs = moved.filter((each) => each.dependsOnCwd).length;
  const summary = `${flags.write ? "Moved" : "Would move"} ${counted(moved.length, "path")} in ${counted(changed.length, "file")}${bugs > 0 ? `, of which ${bugs} depended on the working directory` : ""}. Left ${left.length}.`;
  const lines = [
    ...changed.flatMap(diffOf).map(shownLine),
    ...section(
      "Left, and still depending on the working directory:",
      listedByReason(left.filter((each) => each.dependsOnCwd)),
    ),
    ...section(
      "Left, with a fix to make by hand:",
      listedByReason(left.filter((each) => !each.dependsOnCwd && each.hasFix)),
    ),
    ...section(
      "Left, but right from any directory (--json lists their lines):",
      countedByReason(sound),
    ),
    ...section(
      "Left, since they cannot be read:",
      unparsed.map(({ file, why }) => `${shortened(file)}: ${why}`),
    ),
    "",
    summary,
    ...(unread.length > 0
      ? [
          `Could not work out the path in ${counted(unread.length, "call")} of fs. Those may depend on the working directory too, and --json lists their lines.`,
        ]
      : []),
    ...section(
      "To do:",
      next.map((step, at) => `${at + 1}. ${step}`),
    ),
    "",
    lastWordsFor(directory),
  ];
  print(lines.join("\n").trimStart());
}
