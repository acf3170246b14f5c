// The functions of Node that take a path, under each version. A new Node's further exports fail the last test.
import { describe, expect, test } from "vitest";
import { EFFECTS } from "../../../src/shared/disk/effects.ts";
import { node22, node24, node26 } from "../../hosts/runtimes.ts";
import { project } from "../../support/files.ts";
import { run } from "../../support/run.ts";
import { rowsIn, trace, traceElsewhere } from "./tracing.ts";

const NODES = { 20: process.execPath, 22: node22, 24: node24, 26: node26 };

/** The first version that has it, the code, and what it does. */
const USES = [
  [20, 'new fs.WriteStream("new.txt").end()', "wrote new.txt"],
  [20, 'fs.opendirSync("d").closeSync()', "read d"],
  [20, 'fs.openAsBlob("d/a.txt")', "read d/a.txt"],
  [20, 'process.report.writeReport("r.json")', "wrote r.json"],
  [20, 'require("v8").writeHeapSnapshot("h.json")', "wrote h.json"],
  [20, 'import(process.cwd() + "/d/a.mjs")', "read d/a.mjs"],
  [22, 'fs.globSync("d/*.txt")', "read d"],
  [22, 'fs.promises.glob("*.js").next()', "read ."],
  [22, 'require("module").enableCompileCache("cache")', "wrote cache"],
  [22, 'new sqlite.DatabaseSync("a.db")', "wrote a.db"],
  [22, 'sqlite.backup(new sqlite.DatabaseSync(":memory:"), "b.db")', "wrote b.db"],
  [22, 'process.execve("./d/true", ["true"])', "ran d/true"],
  [24, 'fs.mkdtempDisposableSync("tmp")', "wrote tmp"],
  [24, 'new fs.Utf8Stream({ dest: "u.log" }).end()', "wrote u.log"],
  [26, 'fs.openAsBlobSync("d/a.txt")', "read d/a.txt"],
  [26, 'try { require("zlib").ZipFile.openSync("d/a.txt"); } catch {}', "read d/a.txt"],
];

/** Exports that take no path from the working directory, or that open theirs through a watched function. */
const HARMLESS = {
  fs: "close fchmod fchown fdatasync fstat fsync ftruncate futimes read readv write writev Dir Dirent Stats ReadStream WriteStream FileReadStream FileWriteStream Utf8Stream",
  "fs/promises": "",
  child_process: "ChildProcess",
  sqlite: "StatementSync Statement Session",
  module:
    "Module SourceMap createRequire findSourceMap findPackageJSON flushCompileCache getCompileCacheDir getSourceMapsSupport setSourceMapsSupport isBuiltin register registerHooks runMain stripTypeScriptTypes syncBuiltinESMExports",
  worker_threads:
    "BroadcastChannel MessageChannel MessagePort getEnvironmentData setEnvironmentData isMarkedAsUntransferable markAsUncloneable markAsUntransferable moveMessagePortToContext postMessageToThread receiveMessageOnPort",
  process:
    "abort addUncaughtExceptionCaptureCallback assert availableMemory binding constrainedMemory cpuUsage emitWarning exit getActiveResourcesInfo getBuiltinModule getegid geteuid getgid getgroups getuid hasUncaughtExceptionCaptureCallback hrtime initgroups kill memoryUsage nextTick openStdin reallyExit ref resourceUsage setSourceMapsEnabled setUncaughtExceptionCaptureCallback setegid seteuid setgid setgroups setuid threadCpuUsage umask unref uptime",
};
const WATCHED =
  "glob spawn exec execFile fork Database DatabaseSync backup enableCompileCache Worker chdir cwd dlopen execve loadEnvFile";
/** Each has been gone through for functions that take a path. */
const MODULES =
  "assert async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel dns domain events ffi fs http http2 https inspector module net os path perf_hooks process punycode querystring readline repl sea sqlite stream string_decoder sys test timers tls trace_events tty url util v8 vm wasi worker_threads zlib";

describe.concurrent.for(Object.entries(NODES))("Node %s", ([version, runtime]) => {
  test.for(USES.filter(([since]) => since <= version))("from %s: %s", async ([, code, did]) => {
    const head = `const fs = require("fs")${code.includes("sqlite") ? ', sqlite = require("node:sqlite")' : ""};`;
    const root = project({
      "m.js": `${head}\n${code}`,
      "d/a.txt": "",
      "d/a.mjs": "",
      "d/true": { link: "/bin/true" },
    });
    const rows = rowsIn(await trace(root, [runtime, "m.js"]));
    expect(rows.map((row) => row.split(" | ")[1])).toEqual([did]);
    expect(rowsIn(await traceElsewhere(root, [runtime, "m.js"]))).not.toEqual([]);
  });

  test("exports no function that the watcher does not know", async () => {
    const script = `const { builtinModules, isBuiltin } = require("module");
      const functions = ${JSON.stringify(Object.keys(HARMLESS))}.filter((name) => isBuiltin("node:" + name)).flatMap((name) =>
        Object.entries(require("node:" + name)).filter(([key, value]) => typeof value === "function" && key[0] !== "_").map(([key]) => [name, key]));
      console.log(JSON.stringify({ functions, modules: builtinModules.filter((name) => name[0] !== "_") }));`;
    const { functions, modules } = JSON.parse((await run(runtime, ["-e", script])).stdout);
    const isKnown = (module, name) =>
      EFFECTS.has(name) || `${WATCHED} ${HARMLESS[module]}`.split(" ").includes(name);
    expect(functions.length).toBeGreaterThan(150);
    expect({
      functions: functions.filter(
        ([module, name]) => !isKnown(module, name) && !isKnown(module, name.replace(/Sync$/, "")),
      ),
      modules: modules.filter(
        (name) => !MODULES.split(" ").includes(name.replace(/^node:|\/.*/g, "")),
      ),
    }).toEqual({ functions: [], modules: [] });
  });
});

test.for([node22, node24, node26])(
  "the options of a node.config.json hold under %s",
  async (runtime) => {
    const root = project({
      "node.config.json": '{ "nodeOptions": { "require": ["./first.js"], "title": "named" } }',
      "first.js": 'console.log("preloaded");',
      "m.js": 'console.log(process.title); require("fs").existsSync("m.js");',
    });
    const command = [runtime, "--experimental-config-file=node.config.json", "m.js"];
    const traced = await trace(root, command);
    expect(traced.stdout).toBe((await run(runtime, command.slice(1), { cwd: root })).stdout);
    expect(traced.stdout).toContain("preloaded");
    expect(rowsIn(traced)).toHaveLength(1);
  },
);
