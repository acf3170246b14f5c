// The program that the process was started with.
import { isAbsolute, resolve } from "node:path";
import { isFile, realPath, statOfGuess } from "../disk/look.js";
import { withoutVirtual } from "../layout/installed.js";
import { findModule } from "../layout/modules.js";
import { isEvalFlag, readRuntimeArguments } from "../text/commands.js";
import { builtin, optionalVariable, isPlainNode, onBun, onDeno } from "./runtime.js";

declare const Bun: { main: string };
declare const Deno: { build: { standalone?: boolean } };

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
  if (inherits && process.execArgv.some(isEvalFlag)) return undefined;
  const rest = line.slice(inherits ? process.execArgv.length : 0);
  const { scriptAt } = readRuntimeArguments("node", rest);
  if (scriptAt === undefined) return undefined;
  const script = rest[scriptAt]!;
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
  const given = process.execArgv.some(isEvalFlag) ? undefined : process.argv[1];
  return given !== undefined && isAbsolute(given) ? given : undefined;
}

/** Which tool made this process, if it is a program and its runtime in one file. */
export function executableKind(): "bun" | "deno" | "pkg" | "node" | undefined {
  if (onBun) return /^(\/\$bunfs|B:[\\/]~BUN)[\\/]/.test(Bun.main) ? "bun" : undefined;
  if (onDeno) return Deno.build.standalone ? "deno" : undefined;
  if ("pkg" in process) return "pkg";
  return !isPlainNode() && builtin("node:sea")?.isSea() ? "node" : undefined;
}
