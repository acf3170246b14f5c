// The options of a call, and whatever else moves its base.
import type { Node } from "@babel/types";
import { isCall, lastName } from "../syntax/parse.js";
import type { Evaluation } from "./evaluator.js";
import { keysOf, propertyOf } from "./properties.js";
import { HOLE, type Value } from "./value.js";

const NOT_CONSTANT = Symbol();

function constantOf(value: Value, step: Evaluation, depth = 0): unknown {
  const [only, other] = value;
  if (!only || other || depth > 3) return NOT_CONSTANT;
  if (only.kind === "constant") return only.value;
  if (only.kind === "text") return only.text.includes(HOLE) ? NOT_CONSTANT : only.text;
  if (only.kind === "list" && !only.rest) {
    const items = only.items.flatMap((item) => constantOf(item(), step, depth + 1));
    return items.includes(NOT_CONSTANT) ? NOT_CONSTANT : items;
  }
  const keys = only.kind === "object" ? keysOf(only, step) : undefined;
  const entries = keys?.map((key) => [
    key,
    constantOf(propertyOf(value, key, step), step, depth + 1),
  ]);
  return entries?.every(([, each]) => each !== NOT_CONSTANT)
    ? Object.fromEntries(entries)
    : NOT_CONSTANT;
}

/** Options as far as they are constant, or why the base is unknown. */
export function optionsIn(value: Value, step: Evaluation): Record<string, unknown> | string {
  const [only, other] = value;
  const keys = only?.kind === "object" && !other ? keysOf(only, step) : undefined;
  if (!keys) return "its options are not written out";
  const options: Record<string, unknown> = {};
  for (const key of keys) {
    const given = propertyOf(value, key, step);
    const option = constantOf(given, step);
    const isRunningFile = given.every(
      (each) =>
        each.kind === "foreign" && /^(import\.meta|__filename|__dirname)$/.test(each.keys[0] ?? ""),
    );
    if (option !== NOT_CONSTANT) options[key] = option;
    else if (key === "mkdirs") options[key] = true;
    else if (key === "from" && isRunningFile) options.sourceMaps = false;
    else if (key !== "confine") return `its option "${key}" is worked out at run time`;
  }
  return options.from !== undefined || options.outerFrames
    ? "it does not start from its source"
    : options;
}

/** Whether the root may be another than the one on disk. */
export function isOverridden({ node, context: { module } }: Evaluation): boolean {
  const isInside = (outer: Node): boolean =>
    isCall(outer) &&
    lastName(outer.callee) === "withRoot" &&
    node.start! > outer.arguments[0]!.end!;
  return [...module.around(node)].some(isInside) || /\bsetRoot\)?\(/.test(module.text);
}

/** Takes the options off the end of `segments`, if they are there. */
export function takeOptions(segments: Value[], { node }: Evaluation): Value[] {
  const last = segments.at(-1) ?? [];
  const written = isCall(node) && node.arguments.at(-1);
  const isNamedSo =
    last[0]?.kind !== "text" && /opt|settings/i.test((written && lastName(written)) || "");
  return isNamedSo || last.some(({ kind }) => kind === "object") ? [segments.pop()!] : [];
}
