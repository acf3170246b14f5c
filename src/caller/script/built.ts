// Whether a file is evidently build output, for when no map says so.
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isFile, readCode } from "../../shared/disk/look.js";
import { MENTION } from "../../shared/formats/library.js";
import { isShipped } from "../../shared/formats/shipped.js";
import { edgeAround, isOutputName } from "../../shared/layout/edges.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { findModule } from "../../shared/layout/modules.js";
import { ancestorsOf, isWithin } from "../../shared/layout/paths.js";
import { readSource } from "../../shared/text/encoding.js";
import { quote } from "../../shared/text/printable.js";
import { mapUrlIn } from "../maps/comment.js";

/** What only compilers and bundlers write. */
const HANDWRITING =
  /^(?:\/\*{6}\/ |\/\/ @bun|var __(?:defProp|create|commonJS|toESM) = |(?:"use strict";\s*)?Object\.defineProperty\(exports, ?["']__esModule|import\{.*\}from"|"use strict";[\w(]|\(\(\)=>\{|module\.exports ?= ?\[\d+,)/m;

const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

/** The directories around a file that belong to its own project or package. */
export function ownDirectories(file: string): string[] {
  const all = ancestorsOf(dirname(file));
  const edge = installedPackageOf(all[0]!) ?? edgeAround(all[0]!);
  // Shipped output holds a marker of its own.
  const top = edge !== undefined && isShipped(edge) ? (edgeAround(dirname(edge)) ?? edge) : edge;
  return top === undefined ? all.slice(0, 8) : all.slice(0, all.indexOf(top) + 1);
}

/**
 * Why `file` is taken for output whose source lies in another directory, if it is. `content` is
 * what a bundle's map has for it: a bundle has many sources, so those are judged at a glance first.
 */
export function signOfBuild(file: string, content?: string): string | undefined {
  if (!file.endsWith("js")) return undefined;
  if (content !== undefined && !HANDWRITING.test(content) && !file.split(sep).some(isOutputName))
    return undefined;
  const stem = file.replace(/\.[cm]?js$/, "");
  if ([".ts", ".tsx", ".mts", ".cts"].some((suffix) => isFile(stem + suffix))) return undefined;

  const code = readCode(file) ?? "";
  if (mapUrlIn(code) !== undefined)
    return "its source map is missing or names no source that is here";
  const directories = ownDirectories(file);
  // The project's own directory may have any name.
  const output = directories.slice(0, -1).find((directory) => isOutputName(basename(directory)));
  if (output !== undefined) return `it lies in ${quote(output)} and has no source map`;
  const isBuilt =
    HANDWRITING.test(code) || namesOtherFile(code, file, directories) || twinOf(file, directories);
  return isBuilt ? "it is compiled or bundled and has no source map" : undefined;
}

/** esbuild and Rolldown put each source's path in a comment above its code. */
function namesOtherFile(code: string, file: string, directories: string[]): boolean {
  const path = /^\/\/(?: |#region )(\S+\/\S+\.[cm]?[jt]sx?)\r?\n(?!\/\/|\r?\n)/m.exec(code)?.[1];
  if (path === undefined || path.includes(":") || /^[\\/]/.test(path)) return false;
  const named = directories.map((directory) => join(directory, path)).filter(isFile);
  return named.length > 0 && !named.includes(file);
}

const isCustomaryOutput = (name: string): boolean =>
  isOutputName(name) || /^(build|out|lib|esm|cjs)$/.test(name);

/** Whether a file's place or its manner says that a tool wrote it. */
export function looksBuilt(file: string, code: string): boolean {
  const names = ownDirectories(file)
    .slice(0, -1)
    .map((directory) => basename(directory));
  return (
    names.some((name) => isOutputName(name) || /^(build|out)$/.test(name)) || HANDWRITING.test(code)
  );
}

/** A place that a compiler, by its settings or by custom, would have made a file from. */
export interface TwinPlace {
  /** With the suffix of the output. */
  readonly source: string;
  /** The directory of the sources, as it is written, and the file's path in the output. */
  readonly sources: string;
  readonly inside: string;
  /** Whether the file lies where only output does, where output often does, or elsewhere. */
  readonly output: "sure" | "customary" | undefined;
}

export function twinPlacesOf(file: string, directories = ownDirectories(file)): TwinPlace[] {
  return directories.flatMap((directory): TwinPlace[] => {
    const config = readCode(join(directory, "tsconfig.json")) ?? "";
    const setting = (key: string): string | undefined =>
      new RegExp(String.raw`^(?:(?!//).)*"${key}"\s*:\s*"([^"]+)"`, "m").exec(config)?.[1];
    const [first = "", ...rest] = relative(directory, file).split(sep);
    const outDir = setting("outDir");
    const isConfigured = outDir !== undefined && isWithin(resolve(directory, outDir), file);
    if (!isConfigured && (rest.length === 0 || first === "src")) return [];

    const inside = isConfigured ? relative(resolve(directory, outDir), file) : join(...rest);
    const output =
      isConfigured || isOutputName(first)
        ? "sure"
        : isCustomaryOutput(first)
          ? "customary"
          : undefined;
    return (output ? [setting("rootDir") ?? "src", "source", "."] : ["src"]).map((sources) => ({
      source: resolve(directory, sources, inside),
      sources,
      inside,
      output,
    }));
  });
}

/** The source on disk that a compiler would have made `file` from. */
export function twinOf(file: string, directories = ownDirectories(file)): string | undefined {
  for (const { source, sources, output } of twinPlacesOf(file, directories)) {
    const twin = findModule(source);
    if (twin === undefined || twin === file) continue;
    if (output === "sure") return twin;
    // build/index.js and test/a.js are seldom made from src/index.js and src/a.js.
    const mayBeSource = isTypeScript(twin) || (output && sources !== ".");
    if (mayBeSource && MENTION.test(readCode(twin) ?? "") && hasSameCalls(file, twin)) return twin;
  }
  return undefined;
}

/** Whether a compiler made `built` from `source` alone: both then have the same calls, with the same first arguments. */
export function hasSameCalls(built: string, source: string): boolean {
  const calls = /from(Root|Here|App|Package)\$?\d*\)?\(\s*(?:["'`]([^"'`$]*))?/g;
  const callsIn = (file: string): string[] =>
    Array.from(readSource(file).matchAll(calls), ([, name, first]) => `${name} ${first}`);
  const left = callsIn(source);
  return callsIn(built).every((call) => left.includes(call) && left.splice(left.indexOf(call), 1));
}
