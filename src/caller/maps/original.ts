import { quote } from "../../shared/printable.js";
import { isFile } from "../../shared/stat.js";
import type { Frame } from "../frame.js";
import { isRecompiled, mapInMemory } from "../hosts/in-memory.js";
import { isTemporaryViteConfig, isViteConfig } from "../hosts/vite.js";
import { refuseShiftedColumns } from "../hosts/vitest.js";
import { callerNotFound } from "../not-found.js";
import type { Script } from "../script.js";
import { followMaps } from "./chain.js";
import type { LazyPosition, Original } from "./source-map.js";

/** The source file of one call in a script that has a map, and whether its position mattered. */
export function findOriginal(
  script: Script,
  frame: Frame,
): { file: string; needsPosition: boolean } {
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
  return { file: source, needsPosition };
}

function firstStep({ running, map, mapInMemory }: Script, at: LazyPosition): Original | undefined {
  if (!mapInMemory) return map?.(at);
  const step = mapInMemory(at);
  // Unless the tool merged the file's own map into its, this has only led back to the file on disk.
  return step?.file === running.file ? map?.(step.at) : step;
}
