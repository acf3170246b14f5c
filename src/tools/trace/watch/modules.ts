// Watches `require` and `import()` of an absolute path. Any other counts from the importing file.
import { subscribe } from "node:diagnostics_channel";
import fs from "node:fs";
import Module from "node:module";
import { isAbsolute } from "node:path";
import { runningStack, type Wrapper } from "./stack.js";
import type { Watcher } from "./watcher.js";
import { quietly, wrap } from "./wrap.js";

export function watchModules(watcher: Watcher): void {
  const note = (name: unknown, wrapper: Wrapper): void => {
    const path = typeof name === "string" && name.startsWith("file:") ? new URL(name) : name;
    if (path instanceof URL || (typeof path === "string" && isAbsolute(path)))
      watcher.noteUse(path, "read", wrapper, { isThroughNode: true, isModule: true });
  };

  // Without a parent, Node is loading what an `import` has resolved. It also comes here, with one, after an `import()` has failed.
  wrap(Module, "_resolveFilename", ([name, parent], wrapper) => {
    if (parent) note(name, wrapper);
  });

  if (Number(process.versions.node.split(".")[0]) >= 22) {
    subscribe("tracing:module.import:start", function onImport(message) {
      quietly(() => note((message as { url: unknown }).url, onImport));
    });
  } else {
    // Node 20 has no such channel. It asks for each module's real path, with no frame of the importer's.
    wrap(fs, "realpathSync", ([path], wrapper) => {
      const isResolving = runningStack(wrapper, 1)[0]?.file === "node:internal/modules/esm/resolve";
      if (isResolving) note(path, wrapper);
    });
  }
}
