// From a frame to the source file that it stands in.
import { basename, dirname, join } from "node:path";
import { Cache } from "../shared/cache.js";
import { quote } from "../shared/printable.js";
import { isFile } from "../shared/stat.js";
import { evalOriginOf, type Frame } from "./frame.js";
import { bundleOfMissingSource } from "./hosts/bun-build.js";
import { asMappedByDeno } from "./hosts/deno.js";
import { onBun, onDeno } from "./hosts/runtime.js";
import { isViteConfig } from "./hosts/vite.js";
import { evalScript } from "./hosts/webpack-eval.js";
import { mapUrlIn } from "./maps/comment.js";
import { findOriginal } from "./maps/original.js";
import { mapOf, type SourceMap } from "./maps/source-map.js";
import { callerNotFound } from "./not-found.js";
import { absolutePathOf, isBaseless, isTypedIn, spellings } from "./script-name.js";

export interface SourceFile {
  readonly file: string;
  readonly directory: string;
}

/** What is known of one piece of code that the engine has loaded. */
export interface Script {
  readonly running: SourceFile;
  /** The source of every call in it, once that is known not to depend on the position. */
  source?: SourceFile;
  sourcesByPosition?: Map<number, SourceFile>;
  /** The map of the file on disk, once read. */
  map?: SourceMap;
  /** Set once looked for; `null` where the file on disk is the code that runs. */
  mapInMemory?: SourceMap | null;
}

const scripts = new Cache<string, Script>();

export function sourceFile(file: string): SourceFile {
  return { file, directory: dirname(file) };
}

export function sourceOf(frame: Frame, sourceMaps: boolean): SourceFile {
  const name = (!onDeno && frame.getFileName()) || frame.getScriptNameOrSourceURL();
  if (!name) {
    const origin = evalOriginOf(frame);
    if (!origin) throw callerNotFound("the call comes from a built-in function");
    return sourceOf(origin, sourceMaps);
  }
  const script = scripts.get(name) ?? loadScript(name, frame);
  if (!sourceMaps) return script.running;
  return script.source ?? sourceAt(onDeno ? asMappedByDeno(script, frame) : script, frame);
}

function loadScript(name: string, frame: Frame): Script {
  const path = absolutePathOf(name);
  if (path === undefined) {
    if (isTypedIn(name)) return unmapped(join(process.cwd(), name));
    if (isBaseless(name)) return evalScript(name, frame);
    throw callerNotFound(`the call comes from ${quote(name)}, which is not a file`);
  }
  // Module runners and Bun keep an import's query in the name.
  const file = path.includes("?") ? (spellings(path).find(isFile) ?? path) : path;
  const isUnshipped = onBun && !isFile(file) && !isTypedIn(basename(file));
  return scripts.keep(
    name,
    isUnshipped ? unmapped(bundleOfMissingSource(file)) : { running: sourceFile(file) },
  );
}

function unmapped(file: string): Script {
  const running = sourceFile(file);
  return { running, source: running };
}

function sourceAt(script: Script, frame: Frame): SourceFile {
  const { running } = script;
  if (!script.map && !script.mapInMemory) {
    const url = mapUrlIn(running.file);
    if (url === undefined && !isViteConfig(running.file)) return (script.source = running);
    script.map = mapOf(running.file, url);
  }
  const position = (frame.getLineNumber() ?? 0) * 2 ** 29 + (frame.getColumnNumber() ?? 0);
  const known = script.source ?? script.sourcesByPosition?.get(position);
  if (known) return known;

  const { file, needsPosition } = findOriginal(script, frame);
  const found = sourceFile(file);
  if (needsPosition) (script.sourcesByPosition ??= new Map()).set(position, found);
  else script.source = found;
  return found;
}
