// The one test, for every host, of whether the call at a place in a text is a call of ours. It is put
// to the place that Bun's stack shows, and to the place that a source map gives.
import { API } from "../../../shared/formats/library.js";
import {
  declaresFunction,
  definesForwardingMethod,
  importsOf,
  isAssignedBound,
  mayBeRebound,
  mayStoreAs,
} from "./bindings.js";
import { callAt, offsetIn, readAt, type CallText } from "./text.js";

export type Callee = "ours" | "other" | "unknown";

/** What the text shows at one place. */
export interface CallAtPosition {
  readonly callee: Callee;
  /** The names that lead to the function, or to the value read. Missing if neither is there. */
  readonly names?: readonly string[];
  readonly args?: CallText["args"];
}

/** What lies beyond the text. */
export interface ImportLookup {
  /** What `keys` lead to in the exports of a module, if that can be found out. */
  imported(specifier: string, keys: readonly string[]): Callee | undefined;
  /** The texts of the other files that use the library. */
  users(): string[];
}

/** `entry` is the name of the function that was called. */
export function readPlace(
  text: string,
  { line, column }: { line: number; column: number },
  entry: string,
  around: ImportLookup,
): CallAtPosition {
  const offset = offsetIn(text, line, column);
  if (offset === undefined) return { callee: "unknown" };
  const call = callAt(text, offset);
  if (call) return { ...judgeCall(text, offset, call, entry, around), names: call.callee };
  const names = readAt(text, offset);
  if (!names || names.at(-1) === entry) return { callee: "unknown" };
  const [from] = importsOf(text, names[0]!);
  const isElsewhere =
    names.length > 1 || (from && around.imported(from.specifier, from.keys) === "other");
  return isElsewhere ? { callee: "other", names } : { callee: "unknown" };
}

function judgeCall(
  text: string,
  offset: number,
  { callee, args }: CallText,
  entry: string,
  around: ImportLookup,
): CallAtPosition {
  const [name = "", ...members] = callee;
  const last = members.at(-1) ?? name;
  // The commonest case: our own name, straight from the library.
  if (
    last === entry &&
    importsOf(text, name)[0]?.specifier.startsWith("from-root") &&
    !text.includes(".bind(")
  )
    return { callee: "unknown", args };
  if ((members.length > 0 && /^(call|apply)$/.test(last)) || isAssignedBound(text, last))
    return { callee: "unknown" };

  // A name that is given a value again may mean anything at this place.
  const isPlainName = name !== "" && !mayBeRebound(text, name, offset);
  const imports = isPlainName ? importsOf(text, name) : [];
  const only = imports.length === 1 ? imports[0] : undefined;
  const imported = only && around.imported(only.specifier, [...only.keys, ...members]);
  if (imported) return { callee: imported };
  if (last === entry) return { callee: "unknown", args };
  const isOther =
    members.length > 0
      ? isForwardingMethod(last, [...around.users(), text])
      : isPlainName && imports.length === 0 && declaresFunction(text, name);
  return { callee: isOther ? "other" : "unknown", args };
}

/** Whether these files know `name` only as a method that ends in a call of ours. */
function isForwardingMethod(name: string, texts: string[]): boolean {
  return (
    !API.ofPath.includes(name) &&
    texts.some((text) => definesForwardingMethod(text, name)) &&
    !texts.some((text) => mayStoreAs(text, name))
  );
}

/** Whether the call at a place evidently passes other arguments than `received`. */
export function hasOtherArguments(
  { args }: Pick<CallAtPosition, "args">,
  received: readonly unknown[],
): boolean {
  return (
    args !== undefined &&
    (args.length !== received.length ||
      args.some((text, at) => text !== undefined && text !== received[at]))
  );
}
