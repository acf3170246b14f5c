// The program that the process was started with.
import { isAbsolute, resolve } from "node:path";
import { isFile, realPath, statOfGuess } from "../disk/look.js";
import { withoutVirtual } from "../layout/installed.js";
import { findModule } from "../layout/modules.js";
import { builtin, optionalVariable, isPlainNode, onBun, onDeno } from "./runtime.js";

declare const Bun: { main: string };
declare const Deno: { build: { standalone?: boolean } };

const EVALUATES = /^(-e|-p|-pe|--eval|--print)(=|$)/;
/** Node's commoner flags whose value is the next argument. */
const TAKES_VALUE =
  /^(-r|-C|--(require|import|loader|experimental-loader|conditions|env-file|env-file-if-exists|title|watch-path|inspect-port|disable-warning))$/;

/** The real path of the file that `node <path>` runs. */
export function programAt(path: string): string | undefined {
  let file: string | undefined = path;
  if (!isFile(path)) {
    try {
      file = builtin("node:module").createRequire(path).resolve(path);
    } catch {
      // A loader may know further suffixes.
      file = findModule(path) ?? (statOfGuess(path) && path);
    }
  }
  return file && withoutVirtual(realPath(file));
}

function commandLine(): string[] {
  // Otherwise the report looks up the name of each open socket, which can block.
  const report = process.report as typeof process.report & { excludeNetwork?: boolean };
  const before = report.excludeNetwork;
  report.excludeNetwork = true;
  try {
    return (report.getReport() as { header: { commandLine: string[] } }).header.commandLine;
  } finally {
    report.excludeNetwork = before ?? false;
  }
}

/** A worker's own argv names the worker. The main thread's shows only in a diagnostic report. */
function mainThreadScript(): string | undefined {
  let line: string[];
  try {
    line = commandLine().slice(1);
  } catch {
    return undefined; // Bun and Deno
  }
  // A worker inherits the flags unless it was given its own.
  const inherits = process.execArgv.every((flag, index) => flag === line[index]);
  let at = inherits ? process.execArgv.length : 0;
  while (line[at]?.startsWith("-")) at += TAKES_VALUE.test(line[at]!) ? 2 : 1;
  const script = line[at];
  if (script === undefined || line.slice(0, at).some((flag) => EVALUATES.test(flag)))
    return undefined;
  if (isAbsolute(script)) return programAt(script) && script;
  // The program may have changed its directory, and whatever started it may have left PWD as it was.
  const starts = [
    process.cwd(),
    optionalVariable("PWD") ?? [],
    optionalVariable("INIT_CWD") ?? [],
  ].flat();
  return starts.map((start) => resolve(start, script)).find(programAt);
}

/** The program's absolute path as it was given, which `programAt` makes real. */
export function entryName(): string | undefined {
  if (executableKind() !== undefined) return process.execPath;
  const main = builtin("node:worker_threads").isMainThread ? undefined : mainThreadScript();
  if (main !== undefined) return main;
  // After `node -e`, argv[1] is merely the first argument.
  const given = process.execArgv.some((flag) => EVALUATES.test(flag)) ? undefined : process.argv[1];
  return given !== undefined && isAbsolute(given) ? given : undefined;
}

/** Which tool made this process, if it is a program and its runtime in one file. */
export function executableKind(): "bun" | "deno" | "pkg" | "node" | undefined {
  if (onBun) return /^(\/\$bunfs|B:[\\/]~BUN)[\\/]/.test(Bun.main) ? "bun" : undefined;
  if (onDeno) return Deno.build.standalone ? "deno" : undefined;
  if ("pkg" in process) return "pkg";
  return !isPlainNode() && builtin("node:sea")?.isSea() ? "node" : undefined;
}
