import loadParser from "inlined:error-stack-parser";
import { isFile } from "../../../shared/disk/look.js";
import { withoutStubs } from "../../../shared/disk/real-fs.js";
import { unlessLean } from "../../../shared/formats/lean.js";
import { isOutOfSight } from "../late.js";
import { absolutePathOf } from "../names.js";
import { frameAt, type StackFrame } from "./frame.js";

let parser: ReturnType<typeof loadParser> | undefined;

/** The first `count` frames of a stack's text, or nothing unless each names a file on disk. */
function parse(stack: unknown, count: number): StackFrame[] | undefined {
  if (typeof stack !== "string") return undefined;
  try {
    parser ??= withoutStubs(loadParser);
  } catch (error) {
    if (isOutOfSight(error)) return undefined; // there is another way to the frames
    throw error;
  }
  // Line by line, because the parser skips frames without a position, which shifts the rest.
  const frames = stack
    .split("\n")
    .slice(1, count + 1)
    .map(parseLine);
  return frames.length === count && frames.every((frame) => frame !== undefined)
    ? frames
    : undefined;
}

export const parseStackText = /* @__PURE__ */ unlessLean(parse);

function parseLine(line: string): StackFrame | undefined {
  if (!/^\s+at .*:\d+:\d+\)?$/.test(line) || line.includes("(eval at ")) return undefined;
  const { lineNumber, columnNumber } = parser!.parse({ stack: line } as Error)[0] ?? {};

  // The parser's fileName has lost its parentheses, so the name is cut from the line itself. Any
  // " (" may be the one that ends the function's name: the disk tells which.
  const head = line.slice(0, line.lastIndexOf(`:${lineNumber}:${columnNumber}`));
  const opening = line.endsWith(")") ? / \(/g : /^\s+at (async )?/g;
  const name = [...head.matchAll(opening)]
    .map((match) => head.slice(match.index + match[0].length))
    .find((candidate) => isFile(absolutePathOf(candidate) ?? ""));
  return name ? frameAt(name, lineNumber, columnNumber, /^\s+at async /.test(line)) : undefined;
}
