// The command `trace`. Standard output is the program's, so the report goes to standard error.
import { hasCode } from "../../shared/disk/codes.js";
import { printable, quote } from "../../shared/text/printable.js";
import { asCommand } from "../../shared/text/shell.js";
import {
  closeScratch,
  lineForElsewhere,
  makeScratch,
  moveCommand,
  packageScriptIn,
  runWatched,
  type Run,
  type Scratch,
} from "../trace/index.js";
import { note } from "./output.js";
import type { Invocation } from "./usage.js";

function refusePackageScript(typed: readonly string[]): void {
  const script = packageScriptIn(typed);
  if (!script) return;
  const why = `${quote(asCommand(typed))} always goes to the package's directory, so it cannot be started elsewhere.`;
  let fix = "Go to that package, and pass the command that its script runs.";
  if (script.words)
    fix = `Pass the script's own command: ${lineForElsewhere(script.words, script.home)}`;
  else if (script.text)
    fix = `Pass the command that starts the program. The script is: ${script.text}`;
  throw new TypeError(`${why}\n${fix}`);
}

/** Nothing if the command cannot be started, which is then said. */
async function tryToRun(words: readonly string[], scratch?: Scratch): Promise<Run | undefined> {
  try {
    return await runWatched(words, scratch);
  } catch (error) {
    if (scratch) closeScratch(scratch);
    if (!hasCode(error, "ENOENT", "EACCES") || !("spawnargs" in (error as object))) throw error;
    const isMissing = hasCode(error, "ENOENT");
    const fault = isMissing ? "was not found" : "cannot be run: it is not executable";
    note(`The command ${quote(words[0]!)} ${fault}.`);
    process.exitCode = isMissing ? 127 : 126;
    return undefined;
  }
}

function printToStderr(lines: readonly string[]): Promise<unknown> {
  return new Promise((done) => process.stderr.write(`${lines.map(printable).join("\n")}\n`, done));
}

export async function traceCommand({ operands: typed, flags }: Invocation): Promise<void> {
  if (!typed[0]) throw new TypeError("Name the command to run, as in: from-root trace npm start");
  if (flags.elsewhere) refusePackageScript(typed);
  const moved = flags.elsewhere ? moveCommand(typed) : undefined;
  const words = moved?.words ?? typed;
  const scratch = moved && makeScratch(moved.ownPaths);
  if (scratch) {
    const copies = scratch.copies.size > 0 ? ", with copies of what the arguments name" : "";
    await printToStderr([`Running in an empty directory${copies}: ${asCommand(words)}`]);
  }
  const run = await tryToRun(words, scratch);
  if (!run) return;

  const left = scratch ? closeScratch(scratch) : [];
  // The program does not wait for the code that reads sources.
  const { describeRun } = await import("./trace-report.js");
  const { lines, count } = describeRun(run, { typed: words, scratch, left });
  await printToStderr(lines);
  process.exitCode = run.status || Number(count > 0 || run.signal !== null);
  if (run.signal) process.kill(process.pid, run.signal);
}
