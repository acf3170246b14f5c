// Watches the functions that use a file.
import fs from "node:fs";
import Module from "node:module";
import { isAbsolute } from "node:path";
import { alters, EFFECTS, opensForWriting } from "../../shared/disk/effects.js";
import { builtin } from "../../shared/process/runtime.js";
import type { Watcher } from "./watcher.js";
import { wrap, wrapClass, type Look } from "./wrap.js";

function watchFs(watcher: Watcher): void {
  const each = (name: string, look: Look): void => {
    for (const [owner, key] of [
      [fs, name],
      [fs, `${name}Sync`],
      [fs.promises, name],
    ] as const)
      wrap(owner, key, watcher, look);
  };
  for (const [name, effects] of EFFECTS)
    each(name, (args, wrapper) => {
      effects.forEach((effect, at) => {
        const writes = alters(effect) || (name === "open" && opensForWriting(args[1]));
        if (effect) watcher.noteUse(args[at], writes ? "wrote" : "read", wrapper);
      });
      if (name === "realpath") watcher.noteIfImported(args[0], wrapper);
    });
  each("glob", ([pattern, options], wrapper) => {
    const { cwd = [pattern].flat()[0] } = (options ?? {}) as { cwd?: unknown };
    watcher.noteUse(cwd, "read", wrapper);
  });
}

/** Loading the module warns that it is experimental. That is put off until the program opens a database. */
function watchSqlite(watcher: Watcher): void {
  if (!Module.isBuiltin("node:sqlite")) return;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { emitWarning } = process;
  const warnings: unknown[][] = [];
  process.emitWarning = (...args: unknown[]) => void warnings.push(args);
  try {
    wrapClass(builtin("node:sqlite")!, "DatabaseSync", watcher, ([path], wrapper) => {
      for (const args of warnings.splice(0)) Reflect.apply(emitWarning, process, args);
      if (typeof path !== "string" || !/^(:memory:|file:)/.test(path))
        watcher.noteUse(path, "wrote", wrapper);
    });
  } finally {
    process.emitWarning = emitWarning;
  }
}

export function watchFiles(watcher: Watcher): void {
  watchFs(watcher);
  watchSqlite(watcher);
  wrap(process, "loadEnvFile", watcher, ([path = ".env"], wrapper) =>
    watcher.noteUse(path, "read", wrapper),
  );
  wrap(process, "dlopen", watcher, ([, file]) => watcher.mention("addon", String(file)));
  wrap(Module, "_resolveFilename", watcher, ([name, parent], wrapper) => {
    // Without a parent, Node is loading what an `import` has resolved.
    if (parent && isAbsolute(name as string)) watcher.noteUse(name, "read", wrapper, true);
  });
}
