// Watches the functions of Node that take a file's path. test/tools/trace/node-api.slow.test.ts notices a new one.
import fs from "node:fs";
import Module from "node:module";
import { isAbsolute, join } from "node:path";
import { alters, EFFECTS, opensForWriting } from "../../../shared/disk/effects.js";
import { builtin } from "../../../shared/process/runtime.js";
import type { Wrapper } from "./stack.js";
import type { Watcher } from "./watcher.js";
import { wrap, wrapClass, wrappedClass, type Look } from "./wrap.js";

const NEEDS_ONLY_PRESENCE = /^(l?stat|statfs|realpath|readlink|access|exists|mkdir)$/;

/** The directory that a pattern looks in: `src` for `src/*.js`. */
function directoryOfGlob(pattern: string): string {
  return /[*?[{(]/.test(pattern) ? pattern.replace(/[^/]*[*?[{(].*/s, "") || "." : pattern;
}

function watchFs(watcher: Watcher): void {
  const wrapAllForms = (name: string, look: Look): void => {
    wrap(fs, name, look);
    wrap(fs, `${name}Sync`, look);
    wrap(fs.promises, name, look);
  };
  for (const [name, effects] of EFFECTS) {
    const options = { needsOnlyPresence: NEEDS_ONLY_PRESENCE.test(name) };
    wrapAllForms(name, (args, wrapper) => {
      effects.forEach((effect, at) => {
        const writes = alters(effect) || (name === "open" && opensForWriting(args[1]));
        if (effect) watcher.noteUse(args[at], writes ? "wrote" : "read", wrapper, options);
      });
      if (name === "readdir" || name === "opendir") watcher.arguments.noteListed(args[0]);
    });
  }
  wrapAllForms("glob", ([patterns, options], wrapper) => {
    const { cwd } = (options ?? {}) as { cwd?: unknown };
    for (const directory of ([patterns].flat() as string[]).map(directoryOfGlob)) {
      const isOwn = cwd === undefined || isAbsolute(directory);
      watcher.noteUse(isOwn ? directory : cwd, "read", wrapper);
    }
  });
}

/** graceful-fs, and so fs-extra, makes streams from these classes. When one opens its file, the line that made it is off the stack. */
function watchStreams(watcher: Watcher): void {
  const actions = { ReadStream: "read", WriteStream: "wrote" } as const;
  for (const [name, action] of Object.entries(actions)) {
    const watched = wrappedClass(Reflect.get(fs, name) as Wrapper, ([path], wrapper) =>
      watcher.noteUse(path, action, wrapper),
    );
    // Node's setters keep each property as it is.
    Object.assign(fs, { [name]: watched, [`File${name}`]: watched });
  }
}

function watchSqlite(watcher: Watcher): void {
  if (!Module.isBuiltin("node:sqlite")) return;
  // Loading the module may warn that it is experimental. That is put off until the program opens a database.
  const emitWarning = Reflect.get(process, "emitWarning");
  const warnings: unknown[][] = [];
  process.emitWarning = (...args: unknown[]) => void warnings.push(args);
  let sqlite: object;
  try {
    sqlite = builtin("node:sqlite")!;
  } finally {
    process.emitWarning = emitWarning;
  }
  wrapClass(sqlite, ["DatabaseSync", "Database"], ([path, options], wrapper) => {
    for (const args of warnings.splice(0)) Reflect.apply(emitWarning, process, args);
    const { readOnly } = (options ?? {}) as { readOnly?: boolean };
    if (typeof path !== "string" || !/^(:memory:|file:)/.test(path))
      watcher.noteUse(path, readOnly ? "read" : "wrote", wrapper);
  });
  wrap(sqlite, "backup", ([, path], wrapper) => watcher.noteUse(path, "wrote", wrapper));
}

function watchOthers(watcher: Watcher): void {
  const reads =
    (fallback?: string): Look =>
    ([path = fallback], wrapper) =>
      watcher.noteUse(path, "read", wrapper);
  const writes =
    (fallback?: string): Look =>
    ([path], wrapper) =>
      watcher.noteUse(typeof path === "string" ? path : fallback, "wrote", wrapper);

  wrap(process, "loadEnvFile", reads(".env"));
  wrap(process, "dlopen", ([, file]) => watcher.recorder.recordGap("addon", String(file)));
  wrap(process.report, "writeReport", ([name], wrapper) => {
    if (typeof name === "string")
      watcher.noteUse(join(process.report.directory, name), "wrote", wrapper);
  });
  wrap(Module, "enableCompileCache", writes());
  wrap(builtin("node:v8"), "writeHeapSnapshot", writes("."));

  // A socket's path is a string that is no port.
  const { Server, Socket } = builtin("node:net");
  const socketIn = (given: unknown): unknown => {
    const path: unknown = typeof given === "object" ? Reflect.get(Object(given), "path") : given;
    return typeof path === "string" && !/^(\d*$|\0)/.test(path) ? path : undefined;
  };
  wrap(Server.prototype, "listen", ([given], wrapper) =>
    watcher.noteUse(socketIn(given), "wrote", wrapper, { isThroughNode: true }),
  );
  wrap(Socket.prototype, "connect", ([given], wrapper) =>
    watcher.noteUse(socketIn([given].flat()[0]), "read", wrapper, { isThroughNode: true }),
  );

  // Older versions are spared loading the module.
  const hasZip = Number(process.versions.node.split(".")[0]) >= 26;
  const { ZipFile } = hasZip ? (builtin("node:zlib") as { ZipFile?: object }) : {};
  if (ZipFile) for (const name of ["open", "openSync"]) wrap(ZipFile, name, reads());
}

export function watchFiles(watcher: Watcher): void {
  watchFs(watcher);
  watchStreams(watcher);
  watchSqlite(watcher);
  watchOthers(watcher);
}
