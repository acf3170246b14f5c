// Finds the map of the code that runs under a file's name. That need not be the code on disk.
import { readCode } from "../../shared/disk.js";
import { lazy } from "../../shared/lazy.js";
import { quote } from "../../shared/printable.js";
import { mappingOf, readMapping, type Mapping } from "../maps/chain.js";
import { isMinified } from "../maps/comment.js";
import { localPaths } from "../maps/local-file.js";
import type { Position } from "../maps/slices.js";
import { readMap, type SourceMap } from "../maps/source-map.js";
import type { Frame } from "../stack/frame.js";
import { codeInMemory, isRunningCode, type CodeInMemory } from "./in-memory.js";
import { jestWrapperOf } from "./jest.js";
import { NO_MAP, positionOf, type Reading } from "./reading.js";
import { moduleHeadersOf } from "./turbopack.js";
import { isTemporaryViteConfig, isViteConfig } from "./vite.js";
import { shiftedByVitest } from "./vitest.js";

/** `hash` is that of the running code, where the engine tells it. */
export function readFile(file: string, hash: string | undefined): Reading {
  const code = readCode(file);
  const mapping = code === undefined ? undefined : readMapping(file, code);
  if (code === undefined || isViteConfig(file)) {
    const reading = throughInlineMap(file, codeInMemory(hash), mapping);
    if (reading) return reading;
    if (code === undefined && isTemporaryViteConfig(file))
      return { kind: "map of other code", cause: `Vite has deleted ${quote(file)}` };
  }
  if (code === undefined || !mapping) return NO_MAP;

  const hasOneSource = mapping.map.sources.length === 1;
  if (hasOneSource && !mapping.isMinified) {
    // The source is the same wherever the call is, so the check waits until a position is wanted.
    const isCurrent = lazy(() => isRunningCode(readCode(file) ?? "", hash));
    return {
      kind: "map",
      mapping,
      positionOf: (frame) => (isCurrent() ? positionOf(frame) : undefined),
    };
  }
  if (isRunningCode(code, hash)) return { kind: "map", mapping, positionOf };
  const reading = readOtherCode(file, code, mapping, codeInMemory(hash));
  return hasOneSource && reading.kind !== "map"
    ? { kind: "map", mapping, positionOf: () => undefined }
    : reading;
}

/** A tool has wrapped the file or compiled it again, or the file has changed since it was loaded. */
function readOtherCode(
  file: string,
  code: string,
  mapping: Mapping,
  running: CodeInMemory | undefined,
): Reading {
  const shifted = shiftedByVitest(file, code);
  if (shifted) return shifted;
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
      mend: "Restart the process, or add from-root's build plugin, which needs no map.",
    }
  );
}

function throughInlineMap(
  file: string,
  running: CodeInMemory | undefined,
  onDisk?: Mapping,
): Reading | undefined {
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
): (frame: Frame) => Position | undefined {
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
