// Runs the command, and collects what its processes have recorded.
import { spawn, type ChildProcess, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { isDirectory, isFile } from "../../shared/disk/look.js";
import { onWindows } from "../../shared/layout/paths.js";
import { asCommand } from "../../shared/text/shell.js";
import type { Scratch } from "./scratch.js";
import { nodeOptionsFor, unwatchedProgramsOf } from "./environment.js";
import { LOST, RECORDS, SCRATCH, SETTLED } from "./records.js";
import type { Gap, Recorded, Thread } from "./records.js";
import { passSignalsTo } from "./signals.js";

export interface Run {
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  /** In the order in which they started. */
  readonly threads: readonly Thread[];
  readonly gaps: readonly Gap[];
}

const LOST_RECORDS: Gap = { kind: "gap", why: "lost", name: "" };

function readRecords(directory: string): Pick<Run, "threads" | "gaps"> {
  // The program may have cleaned up the temporary files.
  if (!isDirectory(directory)) return { threads: [], gaps: [LOST_RECORDS] };
  const [threads, gaps] = [[] as Thread[], [] as Gap[]];
  for (const name of fs.readdirSync(directory).sort()) {
    const lines = fs.readFileSync(join(directory, name), "utf8").split("\n");
    const records = lines.flatMap(parseRecord);
    const [start] = records;
    // The text ends in a line break, unless the disk was full or the process was killed as it wrote.
    const isWhole = name !== LOST && start?.kind === "start" && records.length === lines.length - 1;
    if (!isWhole || lines.at(-1) !== "") gaps.push(LOST_RECORDS);
    const uses = records.filter((each) => each.kind === "use");
    const sourcesRead = records.filter((each) => each.kind === "source").map(({ file }) => file);
    if (start?.kind === "start") threads.push({ start, uses, sourcesRead });
    gaps.push(...records.filter((each) => each.kind === "gap"));
  }
  return { threads, gaps };
}

function parseRecord(line: string): Recorded[] {
  try {
    return [JSON.parse(line) as Recorded];
  } catch {
    return [];
  }
}

/** Makes the directory for the records inside `holder`. A process that becomes another user may write there, and nobody else learns its name. */
function makeRecordsIn(holder: string): string {
  const directory = fs.mkdtempSync(join(holder, "records-"));
  fs.chmodSync(holder, 0o711);
  fs.chmodSync(directory, 0o733);
  return directory;
}

/** On Windows, only the shell starts a batch file such as npm. It rereads the words, so it is avoided where it can be. */
function needsShell(program: string): boolean {
  if (!onWindows) return false;
  const directories = [".", ...(process.env.PATH ?? "").split(delimiter)];
  const name = program.replace(/\.exe$/i, "");
  return !directories.some((directory) => isFile(resolve(directory, `${name}.exe`)));
}

function spawnCommand(words: readonly string[], options: SpawnOptions): ChildProcess {
  const [program = "", ...args] = words;
  return needsShell(program)
    ? spawn(asCommand(words), { ...options, shell: true })
    : spawn(program, args, options);
}

/** With `scratch`, the command starts there. Rejects with the system's error if it cannot be started. */
export async function runWatched(words: readonly string[], scratch?: Scratch): Promise<Run> {
  const holder = fs.mkdtempSync(join(tmpdir(), "from-root-trace-"));
  const records = makeRecordsIn(holder);
  const cwd = scratch?.cwd ?? process.cwd();
  const { options, gaps } = nodeOptionsFor({ words, cwd, options: process.env.NODE_OPTIONS });
  for (const name of scratch ? unwatchedProgramsOf({ words, cwd }, process.env.PATH) : [])
    gaps.push({ kind: "gap", why: "program", name });
  const env = {
    ...process.env,
    NODE_OPTIONS: options || undefined,
    [RECORDS]: records,
    [SETTLED]: undefined,
    [SCRATCH]: scratch?.top,
    ...(scratch && { PWD: cwd, INIT_CWD: cwd }),
  };
  const child = spawnCommand(words, { stdio: "inherit", cwd, env });
  const stopPassing = passSignalsTo(child);
  try {
    const [status, signal] = (await once(child, "exit")) as [Run["status"], Run["signal"]];
    const recorded = readRecords(records);
    return { status, signal, threads: recorded.threads, gaps: [...gaps, ...recorded.gaps] };
  } finally {
    stopPassing();
    fs.rmSync(holder, { recursive: true, force: true, maxRetries: 3 });
  }
}
