// From a frame to the source file that it stands in.
import { basename, dirname, join } from "node:path";
import { Cache } from "../shared/cache.js";
import { quote } from "../shared/printable.js";
import { isFile } from "../shared/stat.js";
import { evalOriginOf, type Frame } from "./frame.js";
import { bundleOfMissingSource } from "./hosts/bun-build.js";
import { isRecompiled, mapInMemory } from "./hosts/in-memory.js";
import { onBun, onDeno } from "./hosts/runtime.js";
import { isTemporaryViteConfig, isViteConfig, refuseShiftedColumns } from "./hosts/vite.js";
import { bundleOfEval } from "./hosts/webpack-eval.js";
import { followMaps } from "./maps/chain.js";
import { mapOf, type LazyPosition, type Original, type SourceMap } from "./maps/source-map.js";
import { findBaseless, findSource } from "./maps/source-name.js";
import { callerNotFound } from "./not-found.js";
import { absolutePathOf, isBaseless, isTypedIn, spellings } from "./script-name.js";

export interface SourceFile {
  readonly file: string;
  readonly directory: string;
}

/** What is known of one piece of code that the engine has loaded. */
interface Script {
  readonly running: SourceFile;
  /** The source of every call in it, once that is known not to depend on the position. */
  source?: SourceFile;
  sourcesByPosition?: Map<number, SourceFile>;
  /** Set once looked for; `null` where the file on disk is the code that runs. */
  mapInMemory?: SourceMap | null;
}

const scripts = new Cache<string, Script>();

export function sourceFile(file: string): SourceFile {
  return { file, directory: dirname(file) };
}

export function sourceOf(frame: Frame, sourceMaps: boolean): SourceFile {
  const name = onDeno
    ? frame.getScriptNameOrSourceURL()
    : frame.getFileName() || frame.getScriptNameOrSourceURL();
  if (!name) {
    const origin = evalOriginOf(frame);
    if (!origin) throw callerNotFound("the call comes from a built-in function");
    return sourceOf(origin, sourceMaps);
  }
  let script = scripts.get(name) ?? loadScript(name, frame);
  if (!sourceMaps) return script.running;
  if (onDeno && !script.source) script = asMappedByDeno(script, frame);
  return (
    script.source ??
    script.sourcesByPosition?.get(positionKey(frame)) ??
    findOriginal(script, frame)
  );
}

function loadScript(name: string, frame: Frame): Script {
  if (isTypedIn(name)) {
    const running = sourceFile(join(process.cwd(), name));
    return { running, source: running };
  }
  if (isBaseless(name)) {
    const key = `${name}\0${frame.getScriptHash?.()}`; // two bundles may both have a ./src/index.js
    return scripts.get(key) ?? scripts.keep(key, bundledModule(name));
  }
  const path = absolutePathOf(name);
  if (path === undefined)
    throw callerNotFound(`the call comes from ${quote(name)}, which is not a file`);
  // Module runners and Bun keep an import's query in the name.
  const file = path.includes("?") ? (spellings(path).find(isFile) ?? path) : path;
  if (onBun && !isFile(file) && !isTypedIn(basename(file))) {
    const running = sourceFile(bundleOfMissingSource(file));
    return scripts.keep(name, { running, source: running });
  }
  return scripts.keep(name, { running: sourceFile(file) });
}

function bundledModule(name: string): Script {
  const bundle = bundleOfEval(name);
  const file = findBaseless(name, bundle);
  const source = followMaps(bundle, file === undefined ? undefined : { file, at: () => undefined });
  return { running: sourceFile(bundle), source: sourceFile(source) };
}

/** Deno maps ES modules itself: getFileName and the position are then the original's. */
function asMappedByDeno(script: Script, frame: Frame): Script {
  const { running } = script;
  const mapped = frame.getFileName();
  if (!mapped || absolutePathOf(mapped) === running.file) return script;
  const key = `${running.file}\0${mapped}`;
  const mapInMemory: SourceMap = (at) => {
    const file = findSource(mapped, "", running.directory, running.file);
    return file === undefined ? undefined : { file, at };
  };
  return scripts.get(key) ?? scripts.keep(key, { running, mapInMemory });
}

function positionKey(frame: Frame): number {
  return (frame.getLineNumber() ?? 0) * 2 ** 29 + (frame.getColumnNumber() ?? 0);
}

function findOriginal(script: Script, frame: Frame): SourceFile {
  const { file } = script.running;
  let needsPosition = false;
  const at: LazyPosition = () => {
    needsPosition = true;
    const [line, column] = [frame.getLineNumber(), frame.getColumnNumber()];
    if (!line || !column)
      throw callerNotFound(`the call's place in the bundle ${quote(file)} is unknown`);
    return { line, column: column - 1 };
  };

  if (script.mapInMemory === undefined && isViteConfig(file)) {
    script.mapInMemory = mapInMemory(file, frame) ?? null;
  }
  let source = followMaps(file, firstStep(script, at));
  // Only where the position mattered is it worth checking that it is one in the file on disk.
  if (script.mapInMemory === undefined && needsPosition) {
    const differs = isRecompiled(file, frame);
    if (differs) refuseShiftedColumns(file);
    script.mapInMemory = (differs && mapInMemory(file, frame)) || null;
    if (script.mapInMemory) source = followMaps(file, firstStep(script, at));
  }
  if (source === file && isTemporaryViteConfig(file) && !isFile(file)) {
    throw callerNotFound(`Vite has deleted ${quote(file)}`);
  }

  const found = sourceFile(source);
  if (needsPosition) (script.sourcesByPosition ??= new Map()).set(positionKey(frame), found);
  else script.source = found;
  return found;
}

function firstStep(
  { running: { file }, mapInMemory }: Script,
  at: LazyPosition,
): Original | undefined {
  if (!mapInMemory) return mapOf(file)(at);
  const step = mapInMemory(at);
  // Unless the tool merged the file's own map into its, this has only led back to the file on disk.
  return step?.file === file ? mapOf(file)(step.at) : step;
}
