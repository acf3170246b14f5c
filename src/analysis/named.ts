// What one call names: the path made of its leading literal segments.
import { dirname, join, relative } from "node:path";
import type { Node } from "@babel/types";
import { sourceAt } from "../caller/index.js";
import { requireRoot, search } from "../resolve/base.js";
import { readCall } from "../resolve/call.js";
import { packageOf, readPackageName } from "../resolve/package.js";
import { place } from "../resolve/place.js";
import { DEFAULT_CRITERIA } from "../root/markers.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { isMember, type FoundCall } from "./calls.js";
import type { Module } from "./module.js";
import { bare, keyText, literalText } from "./parse.js";
import type { Evaluator, Value } from "./values.js";

/** A path that a call names, and how the call comes by its base. */
export interface NamedPath {
  readonly kind: "path";
  readonly path: string;
  readonly base: string;
  readonly by: "fromHere" | "fromRoot" | "fromApp" | "fromPackage";
  /** The file whose place counts: the calling one, or the one that made the resolver. */
  readonly origin: string;
  /** The files in `base` that may have made it the root, unless the default markers did. */
  readonly markers?: readonly string[] | undefined;
  readonly packageName?: string | undefined;
  /** Whether the call makes the path, so that it need not be there. */
  readonly creates: boolean;
}

export type Meaning = NamedPath | { readonly kind: "unread" | "throws"; readonly why: string };

const NAMES_PATHS = /^from(Root|Here|App|Package)$/;
const unread = (why: string): Meaning => ({ kind: "unread", why });

/** Options as far as they are constant, or why the base is unknown. */
function optionsIn(
  value: Value,
  by: string,
  evaluator: Evaluator,
): Record<string, unknown> | string {
  const entries = value.kind === "object" ? evaluator.entriesOf(value) : undefined;
  if (!entries) return "its options are not written out";
  const options: Record<string, unknown> = {};
  for (const [key, evaluate] of entries) {
    const option = evaluate();
    if (option.kind === "constant") options[key] = option.value;
    else if (key === "mkdirs") options[key] = true;
    else if (key !== "confine") return `its option "${key}" is worked out at run time`;
  }
  const isElsewhere =
    options.from !== undefined ||
    options.outerFrames ||
    (by === "fromHere" && options.sourceMaps === false);
  return isElsewhere ? "it does not start from its source" : options;
}

/** Whether the root may be another than the one on disk. */
function isOverridden(node: Node, module: Module): boolean {
  for (let outer = module.parentOf(node); outer; outer = module.parentOf(outer)) {
    const callee =
      outer.type === "CallExpression" && module.text.slice(outer.callee.start!, outer.callee.end!);
    if (
      callee &&
      /\bwithRoot\)?$/.test(callee) &&
      node.start! > (outer as { arguments: Node[] }).arguments[0]!.end!
    )
      return true;
  }
  return /\bsetRoot\)?\(/.test(module.text);
}

/** Whether the result is a `Path` that is at once written to. */
function isWrittenTo(node: Node, module: Module): boolean {
  const parent = module.parentOf(node);
  const method =
    parent && isMember(parent) && parent.object === node
      ? keyText(parent.property, parent.computed)
      : undefined;
  return /^(write|append|mkdir|touch|symlinkTo|exists)/.test(method ?? "");
}

/** Nothing for a namesake, or for a function of ours that names no path. `sourceOf` gives the file that a call counts as being in. */
export function meaningOf(
  { node, callee, through }: FoundCall,
  module: Module,
  evaluator: Evaluator,
  sourceOf: (module: Module, node: Node) => string,
): Meaning | undefined {
  const value = evaluator.valueOf(callee, module);
  if (value.kind === "unknown") {
    const name = isMember(callee) ? keyText(callee.property, callee.computed) : keyText(callee);
    return NAMES_PATHS.test(name ?? "")
      ? unread("it is not known whose function this is")
      : undefined;
  }
  if (value.kind !== "function" || !NAMES_PATHS.test(value.name)) return undefined;
  const by = value.name as NamedPath["by"];
  if (through === "apply") return unread("it names no literal segment");

  const args = node.arguments.slice(through ? 1 : 0).map(bare);
  const last = args.at(-1);
  const lastValue = last && evaluator.valueOf(last, module);
  const mayBeOptions =
    lastValue?.kind === "object" ||
    (lastValue?.kind === "unknown" && /opt|settings/i.test(keyText(last!) ?? ""));
  const { resolver } = value;
  const given = [
    ...(resolver?.call.arguments
      .slice(0, 1)
      .map((each) => evaluator.valueOf(each, resolver.module)) ?? []),
    ...(mayBeOptions ? [evaluator.valueOf(args.pop()!, module)] : []),
  ].map((each) => optionsIn(each, by, evaluator));
  const fault = given.find((each) => typeof each === "string");
  if (fault !== undefined) return unread(fault);
  const options = Object.assign({}, ...given) as Record<string, unknown>;
  if (by !== "fromHere" && by !== "fromPackage" && isOverridden(node, module))
    return unread("the program overrides its root");

  // A number, `null` or `true` is passed on, so that the library's own check refuses it.
  const literals = args.map(
    (each) =>
      literalText(each) ??
      (/^(Numeric|Null|Boolean)Literal$/.test(each.type)
        ? ((each as { value?: unknown }).value ?? null)
        : undefined),
  );
  const leading = literals.includes(undefined)
    ? literals.slice(0, literals.indexOf(undefined))
    : literals;
  if (by === "fromPackage" && leading.length === 0 && args.length > 0)
    return unread("its package is not a literal");
  const source = resolver ? sourceOf(resolver.module, resolver.call) : sourceOf(module, node);
  try {
    const packageName = by === "fromPackage" ? readPackageName(leading.shift()) : undefined;
    const call = readCall(meaningOf, [...leading, options]);
    const start = sourceAt(source, source, "given");
    const found = by === "fromHere" || packageName !== undefined ? undefined : search(call, start);
    const base = found
      ? requireRoot(call, found)
      : packageName === undefined
        ? start.directory
        : packageOf(call, start, packageName);
    if (leading.length === 0) return unread("it names no literal segment");
    const { markers = DEFAULT_CRITERIA, mkdirs, confine } = call.settings;
    return {
      kind: "path",
      path: place(base, { segments: call.segments, settings: { confine } }),
      base,
      by,
      origin: (resolver?.module ?? module).file,
      markers:
        found && markers !== DEFAULT_CRITERIA
          ? (markers.find(({ name }) => name === found.marker)?.files ?? [])
          : undefined,
      packageName,
      creates: Boolean(mkdirs) || isWrittenTo(node, module),
    };
  } catch (error) {
    // Which application will call a library is not known here.
    if (by === "fromApp" && (error as Error).name === "RootNotFoundError")
      return unread("its application is not known");
    return { kind: "throws", why: (error as Error).message.split("\n")[0]! };
  }
}

/** A library's `fromApp` means the project that is being deployed, whose root is `root`. */
export function forApplication(named: NamedPath, file: string, root: string): NamedPath {
  if (named.by !== "fromApp" || installedPackageOf(dirname(file)) === undefined) return named;
  return {
    ...named,
    base: root,
    path: join(root, relative(named.base, named.path)),
    markers: undefined,
  };
}
