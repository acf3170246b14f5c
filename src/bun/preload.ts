// The entry from-root/bun. Gives every importer its own view of the library, which knows the
// importer's file and so does not depend on frames that Bun drops.
import { dirname, isAbsolute } from "node:path";
import { onBun } from "../shared/runtime.js";
import { boundExports } from "./bind.js";

interface PluginBuilder {
  onResolve(
    options: { filter: RegExp },
    hook: (request: { path: string; importer: string; kind: string }) => object | undefined,
  ): void;
  onLoad(
    options: { filter: RegExp; namespace: string },
    hook: (request: { path: string }) => object,
  ): void;
}

declare const Bun: {
  plugin(plugin: { name: string; setup(build: PluginBuilder): void }): void;
  resolveSync(specifier: string, directory: string): string;
};

const namespace = "from-root";

/** The entry's file, if the importer means this very copy of the package. */
function ownEntry(specifier: string, importer: string): string | undefined {
  try {
    const file = Bun.resolveSync(specifier, dirname(importer));
    return dirname(file) === __dirname ? file.replace(/\.mjs$/, ".cjs") : undefined;
  } catch {
    return undefined; // Bun reports it when it resolves the import itself
  }
}

function setup(build: PluginBuilder): void {
  build.onResolve({ filter: /^from-root(\/path|\/project)?$/ }, ({ path, importer, kind }) => {
    const entry = kind !== "require-resolve" && isAbsolute(importer) && ownEntry(path, importer);
    // Encoded, because Bun takes a "?" in a module's name for a query.
    return entry
      ? { namespace, path: Buffer.from(`${entry}\0${importer}`).toString("hex") }
      : undefined;
  });
  build.onLoad({ filter: /./, namespace }, ({ path }) => {
    const [entry, importer] = Buffer.from(path, "hex").toString().split("\0") as [string, string];
    return { loader: "object", exports: boundExports(module.require(entry) as object, importer) };
  });
}

if (onBun) Bun.plugin({ name: "from-root", setup });
