// The expressions that a call gives to `fs`, or to a library of the table, as paths.
import type { Node } from "@babel/types";
import type { Effect } from "../../../shared/disk/effects.js";
import { isSurelyError } from "../syntax/guards.js";
import {
  bare,
  isCall,
  isFunction,
  isMember,
  keyText,
  lastName,
  literalText,
} from "../syntax/parse.js";
import { referencesTo } from "../syntax/references.js";
import type { Meanings } from "../values/meanings.js";
import { effectOfFs } from "./functions.js";
import { PATH_PARAMETERS, type PathParameter } from "./libraries.js";

export type Call = Node & { callee: Node; arguments: Node[] };

export interface GivenPath {
  readonly node: Node;
  readonly call: Call;
  readonly effect: Effect | "served";
  /** Missing for `fs`. */
  readonly parameter?: PathParameter;
}

/** What is written under some keys of an object, which may be in a variable. */
export function optionAt(
  node: Node | undefined,
  keys: readonly string[],
  meanings: Meanings,
): Node | undefined {
  const [key, ...further] = keys;
  if (key === undefined) return node;
  const [object] = meanings.valueOf(node).filter((each) => each.kind === "object");
  const members = object?.node.type === "ObjectExpression" ? object.node.properties : [];
  const found = members.findLast(
    (each) => "key" in each && keyText(each.key, each.computed) === key,
  );
  if (found?.type === "ObjectMethod") return further.length === 0 ? found : undefined;
  return found && "value" in found ? optionAt(found.value, further, meanings) : undefined;
}

/** What people call the two objects of Express, where nothing else shows what a parameter is. */
const CUSTOMARY_NAMES = { app: /^(app|server)$/, response: /^(res|resp|response)$/ };

/**
 * Whether the object of a method is the library's. Many things have a `download` or a `set`, so the
 * method's name shows nothing. The object has to come from the library, or be a handler's parameter.
 */
export function isLibrarysObject(
  call: Call,
  { library, methodOf }: Pick<PathParameter, "library" | "methodOf">,
  meanings: Meanings,
  has: (library: string) => boolean,
): boolean {
  const name = meanings.nameOf(call.callee);
  if (name !== undefined) return name.startsWith(`${library}.`);
  // `res.status(200)` gives the response again.
  let object = isMember(call.callee) ? bare(call.callee.object) : undefined;
  while (object && isCall(object) && isMember(object.callee)) {
    if (!/^(status|set|type|header|attachment|cookie)$/.test(lastName(object.callee) ?? "")) break;
    object = bare(object.callee.object);
  }
  if (!object || !has(library)) return false;
  const isNamedSo = CUSTOMARY_NAMES[methodOf!].test(lastName(object) ?? "");
  if (object.type !== "Identifier") return methodOf === "app" && isNamedSo && isMember(object);

  const { module } = meanings;
  const [binding] = module.bindingsOf(object.name, object);
  const owner = binding && module.parentOf(binding);
  if (!owner || !isFunction(owner)) {
    // One module makes the application, and the others import it.
    return methodOf === "app" && isNamedSo && meanings.valueOf(object)[0]?.kind !== "object";
  }
  const taker = module.parentOf(owner);
  const takerName = taker && isCall(taker) ? meanings.calleeOf(taker) : undefined;
  if (takerName === undefined) return isNamedSo;
  const isHandler = takerName.startsWith(`${library}.`) && owner.params.indexOf(binding) > 0;
  return methodOf === "response" && isHandler;
}

/** The rows of the table for a call's function. `has` says whether the package uses a library. */
function rowsFor(
  call: Call,
  meanings: Meanings,
  has: (library: string) => boolean,
): PathParameter[] {
  const name = meanings.nameOf(call.callee);
  const [first] = call.arguments;
  return PATH_PARAMETERS.filter((row) => {
    if (row.after !== undefined && (!first || literalText(first) !== row.after)) return false;
    if (!row.methodOf) return row.callee.test(name ?? "");
    return (
      row.callee.test(lastName(call.callee) ?? "") && isLibrarysObject(call, row, meanings, has)
    );
  });
}

/** Whether a call has the option that the row's path counts from, or has options that are not known. */
function mayHaveBase({ base }: PathParameter, call: Call, meanings: Meanings): boolean {
  if (!base) return false;
  return base.in.some((at) => {
    const options = call.arguments[at];
    if (!options) return false;
    if (optionAt(options, [base.key], meanings)) return true;
    if (options.type === "ObjectExpression")
      return at > 0 && options.properties.some(({ type }) => type === "SpreadElement");
    const isKnown = meanings
      .valueOf(options)
      .every(({ kind }) => kind !== "unknown" && kind !== "foreign");
    return at > 0 && !isKnown && /opt|config|settings/i.test(lastName(options) ?? "");
  });
}

/** The options by which libraries are told where their other paths count from. */
const BASE_OPTIONS = ["root", "cwd"];

/**
 * The arguments of a call that may count from the working directory. Beside a `root` or a `cwd`
 * option, only the options do: `send(context, "a.txt", { root: "public" })` opens `public/a.txt`.
 */
export function argumentsFromCwd(call: Call, meanings: Meanings): Node[] {
  const hasBase = (options: Node): boolean =>
    BASE_OPTIONS.some((key) => {
      const value = optionAt(options, [key], meanings);
      return value !== undefined && value.type !== "BooleanLiteral";
    });
  const optionsWithBase = call.arguments.slice(1).filter(hasBase);
  if (optionsWithBase.length > 0) return optionsWithBase;
  // It takes an absolute path, or one from a root that may be set elsewhere.
  const isSendFile = lastName(call.callee) === "sendFile" && call.arguments.length > 1;
  return isSendFile ? call.arguments.slice(1) : call.arguments;
}

/** The rows of the table whose paths count from the working directory in this call. */
export function parametersOf(
  node: Node,
  meanings: Meanings,
  has: (library: string) => boolean,
): PathParameter[] {
  if (!("arguments" in node)) return [];
  const call = node as Call;
  return rowsFor(call, meanings, has).filter((row) => !mayHaveBase(row, call, meanings));
}

/** The paths that a function hands to its last parameter, as in `(request, file, done) => done(null, "uploads")`. */
function pathsHandedOnBy(given: Node, meanings: Meanings): Node[] | undefined {
  const [value] = meanings.valueOf(given);
  const callback = isFunction(given) ? given : value?.kind === "function" && value.node;
  const last = callback ? callback.params.at(-1) : undefined;
  if (last?.type !== "Identifier" || !meanings.module.parentOf(last)) return undefined;
  return referencesTo(last, meanings.module).flatMap((use) => {
    const call = meanings.module.parentOf(use);
    if (!call || !isCall(call) || call.callee !== use) return [];
    const [error, path] = call.arguments;
    // Beside an error there may be any text, since the library does not use it.
    return error && path && !isSurelyError(bare(error), meanings.module) ? [path] : [];
  });
}

export function pathsGivenBy(
  node: Node,
  meanings: Meanings,
  has: (library: string) => boolean,
): GivenPath[] {
  if (!("arguments" in node)) return [];
  const call = node as Call;
  const name = meanings.nameOf(call.callee) ?? "";
  if (name.startsWith("fs."))
    return call.arguments.slice(0, 2).flatMap((each, at) => {
      const effect = effectOfFs(name, at, call.arguments);
      return effect ? { node: bare(each), call, effect } : [];
    });
  return parametersOf(call, meanings, has).flatMap((parameter) => {
    const [at, ...keys] = parameter.at;
    const given = optionAt(call.arguments[at], keys, meanings);
    const handedOn = given && parameter.mayBeCallback && pathsHandedOnBy(given, meanings);
    const all = handedOn || (given?.type === "ArrayExpression" ? given.elements : [given]);
    return all.flatMap((each) =>
      each ? { node: bare(each), call, effect: parameter.effect, parameter } : [],
    );
  });
}
