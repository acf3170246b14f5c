import { frameAt, type Frame } from "./frame.js";

/** The place in a file that created an `eval` or `new Function`, however deeply they nest. */
export function evalOriginOf(frame: Frame): Frame | undefined {
  let origin = frame.getEvalOrigin();
  if (!origin) return undefined;
  for (let nested; (nested = /^eval at .*? \((.*)\)$/s.exec(origin));) origin = nested[1]!;
  const [, name, line, column] = /^(.*):(\d+):(\d+)$/s.exec(origin) ?? [];
  return name ? frameAt(name, Number(line), Number(column)) : frameAt(origin);
}
