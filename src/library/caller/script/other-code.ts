// Finds the map of running code that is not what its file holds.
import { isMinified } from "../../../shared/text/map-comment.js";
import { quote } from "../../../shared/text/printable.js";
import { localPaths } from "../maps/local-file.js";
import { mappingOf } from "../maps/mapping.js";
import type { Position } from "../maps/position.js";
import { readMap } from "../maps/source-map.js";
import type { Mapping, SourceMap } from "../maps/types.js";
import type { StackFrame } from "../stack/frame.js";
import { codeInMemory, type CodeInMemory } from "./in-memory.js";
import { positionOf, type ScriptMap } from "./reading.js";
import { moduleHeadersOf } from "./turbopack.js";
import { isTemporaryViteConfig } from "./vite.js";

/** For code that a tool has compiled in memory. `code` is the file's, if there is one. */
export function readInMemory(
  file: string,
  code: string | undefined,
  hash: string | undefined,
  onDisk?: Mapping,
): ScriptMap | undefined {
  const reading = throughInlineMap(file, codeInMemory(hash), onDisk);
  const isLost = !reading && code === undefined && isTemporaryViteConfig(file);
  return isLost ? { kind: "map of other code", cause: `Vite has deleted ${quote(file)}` } : reading;
}

/** A tool has wrapped the file or compiled it again, or the file has changed since it was loaded. */
export function readOtherCode(
  file: string,
  code: string,
  mapping: Mapping,
  hash: string | undefined,
): ScriptMap {
  const shifted = shiftedByVitest(file, code);
  if (shifted) return shifted;
  const running = codeInMemory(hash);
  if (!running) return { kind: "map", mapping, positionOf, isUnproven: true };

  // Loaders blank a hashbang and drop a byte-order mark.
  const skipped = /^\ufeff?(#!.*)?/.exec(code)![0];
  const start = running.code.indexOf(code.slice(skipped.length));
  if (start !== -1) {
    const wrapper = running.code.slice(0, skipped.includes("#!") ? 0 : start);
    return { kind: "map", mapping, positionOf: positionAfter(wrapper, running) };
  }
  const headers = moduleHeadersOf(file, running.code);
  return (
    throughInlineMap(file, running, mapping) ??
    (headers && { kind: "map", mapping: mappingOf(file, headers), positionOf }) ?? {
      kind: "map of other code",
      cause: `${quote(file)} and its source map have changed since the running code was loaded`,
      fix: "Restart the process, or add from-root's build plugin, which needs no map.",
    }
  );
}

function throughInlineMap(
  file: string,
  running: CodeInMemory | undefined,
  onDisk?: Mapping,
): ScriptMap | undefined {
  const map = running?.mapUrl?.startsWith("data:") && readMap(running.mapUrl, file);
  if (!running || !map) return undefined;
  const both: SourceMap = {
    sources: [...map.sources, ...(onDisk?.map.sources ?? [])],
    lacksColumns: map.lacksColumns,
    sourceAt(position) {
      const step = map.sourceAt(position);
      // Unless the tool merged the file's own map into its, this has only led back to the file.
      const isFile = step && localPaths(step.source.name, step.source.directory).includes(file);
      return isFile ? onDisk?.map.sourceAt(step.at) : step;
    },
  };
  const mapping = mappingOf(file, both, onDisk?.isMinified ?? isMinified(running.code));
  const wrapper = jestWrapperOf(running.code);
  return {
    kind: "map",
    mapping,
    positionOf: wrapper ? positionAfter(wrapper, running) : positionOf,
  };
}

function positionAfter(
  wrapper: string,
  { startLine, startColumn }: CodeInMemory,
): (frame: StackFrame) => Position | undefined {
  const lines = wrapper.split("\n");
  const added = startLine + lines.length - 1;
  const indent = lines.at(-1)!.length + (lines.length === 1 ? startColumn : 0);
  return (frame) => {
    const at = positionOf(frame);
    return (
      at && { line: at.line - added, column: at.column - (at.line === added + 1 ? indent : 0) }
    );
  };
}

/** What Jest 29 puts before a module's first line, which the module's map knows nothing of. */
function jestWrapperOf(code: string): string {
  return /^\(\{"Object\.<anonymous>":function\([^()]*\)\{/.exec(code)?.[0] ?? "";
}

/**
 * Vitest rewrites import specifiers without noting it in its map. Where code follows an import on
 * the same line, as in a minified bundle, positions then point into the wrong module.
 */
function shiftedByVitest(bundle: string, code: string): ScriptMap | undefined {
  if (!("__vitest_worker__" in globalThis)) return undefined;
  if (!/(^|[;}])import\b[^;\n]*["'];[^\n]{80}/m.test(code)) return undefined;
  return {
    kind: "map of other code",
    cause: `Vitest has compiled the minified bundle ${quote(bundle)} again, and lost its columns`,
    fix: "List it under test.server.deps.external, or test a build that is not minified.",
  };
}
