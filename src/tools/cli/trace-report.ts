// What `trace` says.
import { dirname, join } from "node:path";
import { asCommand } from "../../shared/text/shell.js";
import { lookUpPackage } from "../analysis/index.js";
import { lineForElsewhere, packageScriptIn, type Run } from "../trace/index.js";
import { reportOn, type Circumstances, type Entry, type Report } from "../trace/report/index.js";
import { imageSteps, markingStep } from "./marker-steps.js";
import { note, shortened } from "./output.js";

const WIDEST_COLUMN = 45;
const QUIET_MS = 1000;

type Setting = Omit<Circumstances, "onProgress">;

function cellsOf({ at, library, action, path, others, advice }: Entry): string[] {
  const files = others ? `${path} and ${others} more` : path;
  const did = action === "missed" ? `looked for ${files} (missing)` : `${action} ${files}`;
  return [
    at ? `${shortened(at.file)}:${at.line}` : "(no line)",
    library ? `${library} ${did}` : did,
    advice,
  ];
}

function table(rows: readonly string[][]): string[] {
  const widths = [0, 1].map((at) =>
    Math.min(WIDEST_COLUMN, Math.max(...rows.map((row) => row[at]!.length))),
  );
  const padded = (cell: string, at: number): string => cell.padEnd(widths[at] ?? 0);
  return rows.map((row) => row.map(padded).join("   ").trimEnd());
}

function confirmation(typed: readonly string[]): string {
  const script = packageScriptIn(typed);
  const words = script ? script.words : typed;
  return words
    ? `To confirm that, run: ${lineForElsewhere(words, script?.home)}`
    : "To confirm that, trace the command that starts the program again, with --elsewhere.";
}

/** Only a run in an empty directory can show that nothing depends on the working directory. */
function allClear({ watched }: Report, { status }: Run, { typed, scratch }: Setting): string {
  if (watched === "nothing") {
    const start = scratch ? "The run wrote nothing there, but from-root" : "from-root";
    return `${start} watched nothing: no program ran in Node with its watcher loaded.`;
  }
  if (watched === "part" || (watched === "but for addons" && !scratch))
    return "from-root could watch only part of this run, and saw no fault in that part.";
  if (!scratch)
    return `No path was seen to depend on the working directory. ${confirmation(typed)}`;
  return status
    ? "from-root saw no path that depends on the working directory."
    : "No path in this run depended on the working directory.";
}

function chdirLines({ chdir }: Report): string[] {
  if (!chdir) return [];
  if (chdir.kind === "import")
    return [
      `To fix all at once, make this the first import of ${shortened(chdir.main)}: ${chdir.line}`,
    ];
  const installed = lookUpPackage("from-root", dirname(chdir.main));
  const fullPath = installed && `: ${asCommand(["-r", join(installed, "dist/chdir.cjs")])}`;
  return [
    `To fix all at once, pass -r from-root/chdir to Node, before ${chdir.before}`,
    `Node looks for that name in the working directory. To start from any other, give the file's full path${fullPath ?? "."}`,
  ];
}

/** Gives a function that says, once, that the report takes a while. */
function progressNotice(): () => void {
  const start = performance.now();
  let isSaid = false;
  return () => {
    if (isSaid || performance.now() - start < QUIET_MS) return;
    isSaid = true;
    note("The command has ended. Reading its sources for the report…");
  };
}

export function describeRun(run: Run, setting: Setting): { lines: string[]; count: number } {
  const report = reportOn(run, { ...setting, onProgress: progressNotice() });
  const { entries, gaps } = report;
  const { scratch, left } = setting;
  const count = entries.length;
  const lines: string[] = [];
  if (count === 0) {
    lines.push(allClear(report, run, setting), ...gaps);
    if (run.status)
      lines.push("The command failed, so it may have stopped before it reached some paths.");
  } else {
    lines.push(
      `${count} ${count === 1 ? "path depends" : "paths depend"} on the working directory:`,
    );
    lines.push(...table(entries.map(cellsOf)), ...gaps);
    if (scratch && (run.status || entries.some(({ action }) => action === "missed")))
      lines.push("A program may stop at its first missing file. Run this again after each fix.");
    const { projects, images } = report.unmarked;
    lines.push(...chdirLines(report));
    lines.push(...projects.flatMap((project) => markingStep(project) ?? []), ...imageSteps(images));
  }
  if (scratch && left.length > 0) lines.push(`What it wrote is in ${scratch.top}.`);
  return { lines, count };
}
