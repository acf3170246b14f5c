// The paths that our functions give.
import { join, resolve, sep } from "node:path";
import type { Node } from "@babel/types";
import { originalsIn, sourceAt } from "../../../library/caller/index.js";
import { requireRoot, findRootFor } from "../../../library/resolve/base.js";
import { readCall } from "../../../library/resolve/call.js";
import { packageOf, readPackageName } from "../../../library/resolve/package.js";
import { pathUnder } from "../../../library/resolve/place.js";
import { DEFAULT_CRITERIA } from "../../../library/root/markers.js";
import type { Module } from "../syntax/module.js";
import { isCall } from "../syntax/parse.js";
import { placeOf, siteOf } from "../syntax/place.js";
import type { Evaluation } from "./evaluator.js";
import { isOverridden, optionsIn, takeOptions } from "./options.js";
import { upToDots } from "./texts.js";
import {
  choices,
  HOLE,
  isPath,
  text,
  UNKNOWN,
  type CallBase,
  type List,
  type PathValue,
  type ResolverValue,
  type Value,
} from "./value.js";

/** A path that `step` makes. */
function pathAt(
  { node, context: { module, frame } }: Evaluation,
  fields: Omit<PathValue, "kind" | "made" | "site">,
): PathValue {
  return {
    ...fields,
    kind: "path",
    made: placeOf(node, module),
    site: frame?.site ?? siteOf(node, module),
  };
}

export function unreadAt(step: Evaluation, why: string): PathValue {
  return pathAt(step, { pattern: "", isSure: false, fault: { kind: "unread", why } });
}

export const segmentsOf = ({ items, rest }: List): Value[] => [
  ...items.map((item) => item()),
  ...(rest ? [UNKNOWN] : []),
];

const originals = new WeakMap<Module, ReturnType<typeof originalsIn>>();

/** The file that a call counts as being in, which for compiled code is its source. */
function callingFileOf(module: Module, node: Node): string | undefined {
  // Another plugin may have compiled it in memory, with a map that leads to the file itself.
  if (!module.file.endsWith("js")) return undefined;
  if (!originals.has(module)) originals.set(module, originalsIn(module.file, module.text));
  return originals.get(module)?.(node.loc!.start);
}

/** `standIns` gives, for some files, another from which the root is looked for. */
export function pathsOfCall(
  { name, resolver }: { name: string; resolver?: ResolverValue },
  args: List,
  step: Evaluation,
  standIns: ReadonlyMap<string, string>,
): Value {
  const { module } = (resolver ?? step).context;
  const by = name === "thisFile" ? "fromHere" : (name as CallBase["by"]);
  const standIn = by === "fromHere" ? undefined : standIns.get(module.file);
  const source = callingFileOf(module, (resolver ?? step).node) ?? standIn ?? module.file;
  const segments = name === "thisFile" ? [text(source)] : segmentsOf(args);
  const given = [
    ...(resolver?.options ? [resolver.options()] : []),
    ...takeOptions(segments, step),
  ].map((each) => optionsIn(each, step));
  const fault = given.find((each) => typeof each === "string");
  if (fault !== undefined) return [unreadAt(step, fault)];
  const options = Object.assign({}, ...given) as Record<string, unknown>;
  if (by !== "fromHere" && by !== "fromPackage" && isOverridden(step))
    return [unreadAt(step, "the program overrides its root")];

  // An absolute segment starts afresh.
  const absolute = segments.findLastIndex((each) => each.length > 0 && each.every(isPath));
  if (absolute !== -1) return joined(segments[absolute]!, segments.slice(absolute + 1), step);
  // A number, `null` or `true` is passed on, so that the library's own check refuses it.
  const written = isCall(step.node) && !step.context.frame ? step.node.arguments : [];
  const wrong = segments.map(([only, other], index) =>
    only?.kind === "constant" &&
    !other &&
    written[index] &&
    (typeof only.value === "number" || written[index].type.endsWith("Literal"))
      ? [only.value]
      : [],
  );

  return choices(segments).map(({ texts, isSure }) => {
    if (by === "fromPackage" && texts[0]?.includes(HOLE) && wrong[0]!.length === 0)
      return unreadAt(step, "its package is known only at run time");
    const values = upToDots(texts).flatMap((each, index): unknown[] =>
      wrong[index]!.length > 0 ? wrong[index]! : [each],
    );
    try {
      return pathAt(step, {
        ...resolvedByLibrary(by, values, options, module.file, source),
        isSure,
      });
    } catch (error) {
      // Which application will call a library is not known here.
      if (by === "fromApp" && (error as Error).name === "RootNotFoundError")
        return unreadAt(step, "its application is not known");
      const why = (error as Error).message.split("\n")[0]!;
      if (texts.some((each) => /^([\\/]|\uffff:).*\uffff/.test(each)))
        return unreadAt(step, "it has an absolute segment");
      return pathAt(step, { pattern: "", isSure, fault: { kind: "throws", why } });
    }
  });
}

/** Asks the library itself, and so throws as the call would. */
function resolvedByLibrary(
  by: CallBase["by"],
  values: unknown[],
  options: object,
  origin: string,
  source: string,
): Pick<PathValue, "pattern" | "base" | "isBare" | "mkdirs"> {
  const packageName = by === "fromPackage" ? readPackageName(values.shift()) : undefined;
  const call = readCall(resolvedByLibrary, [...values, options]);
  const start = sourceAt(source, source, "given");
  const found =
    by === "fromHere" || packageName !== undefined ? undefined : findRootFor(call, start);
  let { directory } = start;
  if (found) directory = requireRoot(call, found);
  if (packageName !== undefined) directory = packageOf(call, start, packageName);
  const { markers = DEFAULT_CRITERIA, mkdirs, confine, sourceMaps } = call.settings;
  return {
    pattern: pathUnder(directory, { segments: call.segments, settings: { confine } }),
    isBare: values.length === 0,
    mkdirs,
    base: {
      directory,
      by,
      origin,
      source,
      packageName,
      isRunning: by === "fromHere" && sourceMaps === false,
      markers:
        found && markers !== DEFAULT_CRITERIA
          ? (markers.find(({ name }) => name === found.marker)?.files ?? [])
          : undefined,
    },
  };
}

/**
 * Each path in `value`, changed by each choice of texts. What has a fault stays as it is.
 * `change` sees and may give a slash at the end.
 */
export function derived(
  value: Value,
  parts: readonly Value[],
  step: Evaluation,
  change: (pattern: string, texts: string[]) => string | undefined,
): Value {
  const paths = value.filter(isPath);
  const rows = choices(parts);
  const results = paths.flatMap((from): Value =>
    from.fault
      ? [from]
      : rows.flatMap(({ texts, isSure }): Value => {
          const pattern = change(from.pattern + (from.endsInSlash ? sep : ""), texts);
          const isFree = paths.length === 1 || rows.length === 1;
          return pattern === undefined
            ? UNKNOWN
            : [
                pathAt(step, {
                  pattern: pattern.endsWith(sep) ? resolve(pattern) : pattern,
                  endsInSlash: pattern.endsWith(sep),
                  base: from.base!,
                  from,
                  depth: (from.depth ?? 0) + 1,
                  isSure: isSure && isFree && from.isSure,
                }),
              ];
        }),
  );
  return paths.length < value.length ? [...results, ...UNKNOWN] : results;
}

/** As `path.join` does, it keeps a slash at the end. */
export function joinPattern(pattern: string, texts: readonly string[]): string {
  return join(...upToDots([pattern, ...texts]));
}

export function joined(value: Value, parts: readonly Value[], step: Evaluation): Value {
  if (parts.length === 0) return value;
  return derived(value, parts, step, (pattern, texts) => joinPattern(pattern, [...texts, "."]));
}
