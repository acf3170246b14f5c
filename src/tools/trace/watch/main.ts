// What `trace` has Node load before the program.
import { syncBuiltinESMExports } from "node:module";
import { getEnvironmentData } from "node:worker_threads";
import { onBun, onDeno } from "../../../shared/process/runtime.js";
import { commandsIn, isPreloadFlag, readRuntimeArguments } from "../../../shared/text/commands.js";
import { PARENTS, RECORDS } from "../records.js";
import { Arguments } from "./arguments.js";
import { watchChildren, WORKER_DATA, type WorkerData } from "./children.js";
import { watchDirectory } from "./directory.js";
import { watchFiles } from "./files.js";
import { watchModules } from "./modules.js";
import { Recorder } from "./recorder.js";
import { currentDirectory, Watcher } from "./watcher.js";
import { quietly } from "./wrap.js";

const flags = [...commandsIn(process.env.NODE_OPTIONS ?? "").flat(), ...process.execArgv];

function describeProcess(): WorkerData {
  const preloads = readRuntimeArguments("node", flags).flags.flatMap(([name, value]) =>
    isPreloadFlag(name) && value !== undefined && !value.endsWith("watch.cjs") ? value : [],
  );
  const [, main, ...args] = process.argv;
  const script = process.env.npm_lifecycle_script;
  const { pid } = process;
  const parents = process.env[PARENTS]?.split(",").map(Number) ?? [];
  process.env[PARENTS] = [...parents, pid].join();
  return { start: { kind: "start", main, pid, parents, script, preloads, stack: [] }, args };
}

function watch(records: string): void {
  const recorder = new Recorder(records);
  const data = (getEnvironmentData(WORKER_DATA) as WorkerData | undefined) ?? describeProcess();
  recorder.record(data.start);
  // A shell script that we could not read has added the flag. No stack can be read under it.
  if (flags.includes("--frozen-intrinsics"))
    return recorder.recordGap("flag", "--frozen-intrinsics");

  const watcher = new Watcher(recorder, new Arguments(data.args, currentDirectory()));
  watchFiles(watcher);
  watchModules(watcher);
  watchDirectory(watcher);
  watchChildren(watcher, data);
  syncBuiltinESMExports();
}

const records = process.env[RECORDS];
if (records && !onBun && !onDeno) quietly(() => watch(records));
