// What a recorded stack says of who was at work.
import type { StackLine } from "../records.js";
import { isNodes, isTool, isUsers, libraryOf } from "../libraries.js";

/** These only pass a call on. */
const GO_BETWEEN = /^(graceful-fs|jest-mock|sinon|tinyspy|@vitest\/spy)$/;

/** Node's loader, or a test runner's own. Code that it has called is a module which is being loaded. */
const isLoader = ({ file }: StackLine): boolean =>
  file.startsWith("node:internal/modules") || libraryOf(file) === "jest-runtime";

export interface Stack {
  /** The libraries above the user's nearest frame, the outermost first. */
  readonly libraries: readonly string[];
  /** The user's frames, the nearest first. */
  readonly users: readonly StackLine[];
  /** Set if the libraries were being imported. */
  readonly isLoading: boolean;
  /** Set if it is a tool's own work, also by way of its helpers. */
  readonly isTools: boolean;
}

export function readStack(lines: readonly StackLine[] = []): Stack {
  const first = lines.findIndex(({ file }) => !isNodes(file));
  const frames = lines.slice(Math.max(0, first));
  const end = frames.findIndex((each, at) => isUsers(each.file) || (at > 0 && isLoader(each)));
  const inner = frames.slice(0, end === -1 ? undefined : end);
  const all = [...new Set(inner.flatMap(({ file }) => libraryOf(file) ?? []))].reverse();
  const working = all.filter((name) => !GO_BETWEEN.test(name));
  const isLoading = end !== -1 && isLoader(frames[end]!);
  const isLoadersOwn = isLoading && working.length === 0 && !isNodes(frames[end]!.file);
  return {
    libraries: working,
    users: frames.filter(({ file }) => isUsers(file)),
    isLoading,
    isTools: isLoadersOwn || working.some(isTool),
  };
}
