// What node:path, `Path`, strings and arrays make of our paths.
import { basename, dirname, extname, isAbsolute, join, sep } from "node:path";
import { API } from "../../../shared/formats/library.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { lastName } from "../syntax/parse.js";
import { FOR_EACH } from "./bindings.js";
import type { Evaluation } from "./evaluator.js";
import { resultOf } from "./expressions.js";
import { derived, joined, joinPattern, pathsOfCall, segmentsOf, unreadAt } from "./paths.js";
import { propertyOf } from "./properties.js";
import { replacerOf } from "./replace.js";
import { isPathModule } from "./texts.js";
import {
  choices,
  concatenated,
  elementsOf,
  HOLE,
  isPath,
  text,
  union,
  UNKNOWN,
  unsure,
  type Alternative,
  type Foreign,
  type Lazy,
  type List,
  type PathValue,
  type Value,
} from "./value.js";

/** Nothing if the result is not known. */
export function operate(
  callee: Alternative,
  args: List,
  step: Evaluation,
  standIns: ReadonlyMap<string, string>,
): Value | undefined {
  const { evaluator } = step;
  if (callee.kind === "ours" && (API.paths.includes(callee.name) || callee.name === "thisFile"))
    return evaluator.deeply(() => pathsOfCall(callee, args, step, standIns));
  if (callee.kind === "ours" && /^(fromId|listFiles(Sync)?)$/.test(callee.name)) {
    const hasOwnRoot = propertyOf(args.items[0]?.() ?? [], "root", step).some(
      ({ kind }) => kind !== "unknown" && kind !== "method",
    );
    return hasOwnRoot ? undefined : [unreadAt(step, "it may lead to any file of the project")];
  }
  if (callee.kind === "library") return joinedList(args, step, true); // new Path(…)
  if (callee.kind === "foreign") return ofForeign(callee, args, step);
  if (callee.kind !== "method") return undefined;
  const { of, name } = callee;
  if (of.kind === "path") return evaluator.deeply(() => ofPath(of, name, args, step));
  return of.kind === "list" ? ofList(of, name, args, step) : undefined;
}

/** A path with something after it is a path, unless it reads like a sentence or a command. */
export function concatenate(parts: readonly Lazy[], step: Evaluation): Value {
  const first = parts[0]!();
  // Text matters only on its way into a path.
  if (!first.some(isPath))
    return step.evaluator.isDeep ? concatenated(parts.map((part) => part())) : UNKNOWN;
  if (parts.length === 1) return first;
  const rest = step.evaluator.deeply(() => concatenated(parts.slice(1).map((part) => part())));
  const endings = rest.map((each) => ({
    ...each,
    isSure: each.isSure && !/\s|[.:!]$/.test(each.text),
  }));
  return derived(first, [endings], step, (pattern, [ending = ""]) => {
    if (/^[\\/]/.test(ending)) return joinPattern(pattern, [ending.replaceAll("\\", "/")]);
    if (pattern.endsWith(sep)) return joinPattern(pattern, [ending]);
    return /^[._-]?[\w\uffff]/.test(ending) ? pattern + ending : undefined;
  });
}

/** With `resolves`, an absolute segment starts afresh. */
function joinedList(args: List, step: Evaluation, resolves: boolean): Value | undefined {
  const first = resolves ? args.items.findLastIndex((item) => item().some(isPath)) : 0;
  const start = args.items[first]?.() ?? [];
  if (!start.some(isPath)) return undefined;
  const parts = step.evaluator.deeply(() =>
    segmentsOf({ ...args, items: args.items.slice(first + 1) }),
  );
  if (parts.length === 0) return start;
  return derived(start, parts, step, (pattern, texts) =>
    resolves && texts.some((each) => each.startsWith("/"))
      ? undefined
      : joinPattern(pattern, resolves ? [...texts, "."] : texts),
  );
}

const parentOf = (pattern: string): string =>
  basename(pattern).includes(HOLE) ? join(dirname(pattern), HOLE) : dirname(pattern);

function ofForeign({ specifier, keys }: Foreign, args: List, step: Evaluation): Value | undefined {
  const name = keys.at(-1) ?? "";
  const first = args.items[0] ?? (() => UNKNOWN);
  if (isPathModule(specifier)) {
    if (name === "join" || name === "resolve") return joinedList(args, step, name === "resolve");
    if (name === "dirname") return derived(first(), [], step, parentOf);
    return name === "normalize" ? first() : undefined;
  }
  if (
    /^(String|pathToFileURL|fileURLToPath|slash|normalizePath|promisify)$/.test(name) ||
    keys.join(".") === "Bun.file"
  )
    return first();
  if (keys.join(".") !== "Object.values") return undefined;
  return [{ kind: "list", items: [], rest: () => propertyOf(first(), undefined, step) }];
}

function ofPath(path: PathValue, name: string, args: List, step: Evaluation): Value | undefined {
  const renamed = (rename: (name: string, given: string) => string): Value =>
    derived([path], segmentsOf(args), step, (pattern, [given = ""]) =>
      join(dirname(pattern), rename(basename(pattern), given)),
    );
  switch (name) {
    case "join":
      return joined([path], segmentsOf(args), step);
    case "concat":
      return concatenate([() => [path], ...args.items], step);
    case "parent":
      return derived([path], [], step, parentOf);
    case "root":
      return path.base?.by === "fromRoot"
        ? derived([path], [], step, () => path.base!.directory).map((each) => ({
            ...each,
            isBare: true,
          }))
        : [unreadAt(step, "it goes back to the root")];
    case "replace":
    case "replaceAll":
      return replaced(path, name, args, step);
    case "withName":
      return renamed((_, given) => given);
    case "withStem":
      return renamed((old, given) => given + extname(old));
    case "withSuffix":
      return renamed((old, given) => basename(old, extname(old)) + given);
    default:
      return /^(toString|toJSON|valueOf|url|href)$/.test(name) ? [path] : undefined;
  }
}

function ofList(list: List, name: string, args: List, step: Evaluation): Value | undefined {
  const any = (rest: Lazy): Value => [
    { kind: "list", items: [], rest: () => step.evaluator.limited(rest) },
  ];
  const [given] = args.items;
  if (name === "join") {
    const [separator, other] = given?.() ?? text(",");
    if (separator?.kind !== "text" || other || list.rest || list.items.length === 0)
      return undefined;
    return concatenate(list.items.flatMap((item) => [() => [separator], item]).slice(1), step);
  }
  if (!FOR_EACH.test(name) || !given) return undefined;
  if (name === "filter") return any(() => unsure(elementsOf(list)));
  if (name.startsWith("find")) return unsure(elementsOf(list));
  if (name !== "map") return undefined;
  const isInline = "arguments" in step.node && lastName(step.node.arguments[0]!) === undefined;
  return any(() =>
    union(
      given().map((each) =>
        each.kind === "function" && isInline
          ? step.evaluator.resultOf(each.node, each.context)
          : resultOf(each, { kind: "list", items: [() => elementsOf(list)] }, step),
      ),
    ),
  );
}

/** Nothing if the result is not known, or is no longer below the path's base. */
function replaced(path: PathValue, name: string, args: List, step: Evaluation): Value | undefined {
  const { base, pattern } = path;
  const replace = replacerOf(name, args, step.node);
  if (!replace || !base) return undefined;
  const edit = (whole: string, [by = ""]: string[]): string => replace(whole, by);
  const parts = [args.items[1]!()];
  const results = choices(parts).map(({ texts }) => join(edit(pattern, texts)));
  // As when it only turns backslashes into slashes.
  if (!path.endsInSlash && results.every((each) => each === pattern)) return [path];
  const value = derived([path], parts, step, (whole, texts) => joinPattern(edit(whole, texts), []));
  return value.every(
    (each) => isPath(each) && isAbsolute(each.pattern) && isWithin(base.directory, each.pattern),
  )
    ? value.map((each) => ({ ...each, isEdited: true }))
    : undefined;
}
