// The entry from-root/bun. Binds the calls in each module as Bun loads it, so that they do not depend
// on frames that Bun drops.
import { noteRewritten } from "../../../library/caller/index.js";
import { readCode } from "../../../shared/disk/look.js";
import { BIND } from "../../../shared/formats/library.js";
import { SCRIPT_FILE } from "../../../shared/layout/suffixes.js";
import { onBun } from "../../../shared/process/runtime.js";
import { isBuiltByBun } from "../../../shared/text/map-comment.js";
import { ImportResolver } from "../../analysis/index.js";
import { unbundled } from "../layout.js";
import { rewrite } from "../rewrite.js";
import { defaultLoader } from "./loaders.js";

interface Builder {
  onLoad(options: { filter: RegExp }, hook: (module: { path: string }) => object | undefined): void;
}

declare const Bun: {
  plugin(plugin: { name: string; setup(build: Builder): void }): void;
  semver: { satisfies(version: string, range: string): boolean };
  version: string;
};

/** A hook is not told of an import's attributes, so each module is searched for what it takes as no code. */
function textsImportedBy(code: string, file: string): string[] {
  const found = code.matchAll(/["']([^"'\n]+)["'][\s,{]*with[\s:]*\{\s*type:\s*["'](?:text|file)/g);
  return [...found].flatMap(([, specifier]) => new ImportResolver().fileOf(specifier!, file) ?? []);
}

function setup(build: Builder): void {
  const texts = new Set<string>();
  // Before 1.5 a hook cannot decline a file, and breaks CommonJS by loading it.
  const mayDecline = Bun.semver.satisfies(Bun.version, ">=1.5.0");
  const filter = mayDecline ? SCRIPT_FILE : /\.(m?ts|[jt]sx|mjs)$/;
  build.onLoad({ filter }, ({ path }) => {
    if (mayDecline && texts.has(path)) return undefined;
    const code = readCode(path) ?? "";
    if (code.includes("type:")) textsImportedBy(code, path).forEach((each) => texts.add(each));
    // Such a bundle was bound when it was built or holds the library, and its map needs its columns.
    const isBundle = isBuiltByBun(code) || code.includes(BIND);
    const rewritten = isBundle ? undefined : rewrite(code, path, unbundled);
    if (rewritten) noteRewritten(path, rewritten.code);
    else if (mayDecline) return undefined;
    return { contents: rewritten?.code ?? code, loader: defaultLoader(path, true) };
  });
}

if (onBun) Bun.plugin({ name: "from-root", setup });
