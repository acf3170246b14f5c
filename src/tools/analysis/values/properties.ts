// The properties of objects, classes, lists and modules.
import type { Node } from "@babel/types";
import { presets } from "../../../library/root/presets.js";
import type { Module } from "../syntax/module.js";
import { contains, isMember, keyText } from "../syntax/parse.js";
import type { Barrel, Evaluation } from "./evaluator.js";
import { FILE_URL, isPathModule, textOfGlobal, withoutScheme } from "./texts.js";
import {
  changeable,
  constant,
  elementsOf,
  text,
  union,
  UNKNOWN,
  unsure,
  type Alternative,
  type Context,
  type Value,
  type Written,
} from "./value.js";

/** Also as a bundler's plugins spell it once they have resolved it. */
export function isLibrary(specifier: string): boolean {
  return /^(\0|npm:)?from-root(@[^/]+)?(\/path|\/project)?(\?|$)|[\\/]from-root(-[^\\/]+[\\/]package)?[\\/]dist[\\/](bundler[\\/])?(index|path|project)\.[cm]js(\?|$)/.test(
    specifier,
  );
}

export function imported(specifier: string | undefined, { evaluator, context }: Evaluation): Value {
  if (specifier === undefined) return UNKNOWN;
  if (isLibrary(specifier)) return [{ kind: "library" }];
  if (specifier.startsWith("from-root/")) return constant({}); // the plugins, which are called fromRoot too
  const file = evaluator.host.follow(specifier, context.module.file, evaluator.isDeep);
  return [file === undefined ? { kind: "foreign", specifier, keys: [] } : { kind: "module", file }];
}

/** As `imported`, but a module that is nothing but a text or a path, as with `module.exports = __dirname`, gives that. */
export function required(specifier: string | undefined, step: Evaluation): Value {
  const value = imported(specifier, step);
  const module =
    value[0]?.kind === "module" ? step.evaluator.host.moduleAt(value[0].file) : undefined;
  const whole = module?.exports.has("")
    ? step.evaluator.limited(() => exportOf(module, "", step) ?? UNKNOWN)
    : UNKNOWN;
  return whole.some(({ kind }) => kind === "text" || kind === "path") ? whole : value;
}

/** Without a key, it is any property. */
export function propertyOf(owner: Value, key: string | undefined, step: Evaluation): Value {
  return step.evaluator.limited(() => union(owner.map((each) => propertyOfOne(each, key, step))));
}

function propertyOfOne(owner: Alternative, key: string | undefined, step: Evaluation): Value {
  if (owner.kind === "object") {
    const value = propertyOfObject(owner, key, step) ?? UNKNOWN;
    return step.evaluator.host.isCautious ? changeable(value) : value;
  }
  if (owner.kind === "list" && /^\d*$/.test(key ?? ""))
    return owner.items[Number(key)]?.() ?? elementsOf(owner);
  if (key === undefined) return UNKNOWN;
  switch (owner.kind) {
    case "library":
      if (key === "presets") return constant(presets);
      return key === "Path" || key === "default" ? [owner] : [{ kind: "ours", name: key }];
    case "resolver":
      return [{ kind: "ours", name: key, resolver: owner }];
    case "constant":
      return owner.value ? constant(owner.value === presets ? presets[key as never] : {}) : [];
    case "foreign":
      if (key === "sep" && isPathModule(owner.specifier)) return text("/");
      return key === "default"
        ? [owner]
        : textOfGlobal({ ...owner, keys: [...owner.keys, key] }, step);
    case "module": {
      const module = step.evaluator.host.moduleAt(owner.file);
      return (module && exportOf(module, key, step)) ?? (key === "default" ? [owner] : UNKNOWN);
    }
    case "path":
    case "text":
    case "list": {
      if (owner.kind === "text" && owner.text.startsWith(FILE_URL) && /^(href|pathname)$/.test(key))
        return key === "href" ? [owner] : [{ ...owner, text: withoutScheme(owner.text) }];
      const method = { kind: "method", of: owner, name: key } as const;
      const isGetter = owner.kind === "path" && /^(parent|root|url|href)$/.test(key);
      return (
        (isGetter && step.evaluator.host.call?.(method, { kind: "list", items: [] }, step)) || [
          method,
        ]
      );
    }
    default:
      return UNKNOWN;
  }
}

/** Nothing if the module has no such export. */
export function exportOf(module: Module, key: string, outer: Evaluation): Value | undefined {
  const { evaluator } = outer;
  const step = { ...outer, context: { module } };
  const own = module.exports.get(key);
  const found = own ?? module.exports.get("");
  if (found) {
    const value =
      "type" in found
        ? evaluator.valueOf(found, step.context)
        : found.keys.reduce(
            (whole, each) => propertyOf(whole, each, step),
            imported(found.specifier, step),
          );
    return own || key === "default" ? value : propertyOf(value, key, step);
  }
  if (key === "default" || module.passesOn.length === 0) return undefined;
  const { files, other, hasLibrary } = evaluator.barrelOf(module, () => readBarrel(module, step));
  const file = files.get(key) ?? other;
  // The library comes last, since it seems to have every name.
  if (file === undefined)
    return hasLibrary ? propertyOf([{ kind: "library" }], key, step) : undefined;
  return propertyOf([{ kind: "module", file }], key, step);
}

function readBarrel(barrel: Module, step: Evaluation): Barrel {
  const files = new Map<string, string>();
  const reached = new Set([barrel.file]);
  let hasLibrary = false;
  for (const file of reached) {
    const module = step.evaluator.host.moduleAt(file) ?? barrel;
    for (const name of module.exports.keys()) if (!files.has(name)) files.set(name, file);
    for (const each of module.passesOn.flatMap((at) =>
      imported(at, { ...step, context: { module } }),
    ))
      if (each.kind === "module") reached.add(each.file);
      else hasLibrary ||= each.kind === "library";
  }
  return { files, other: files.get(""), hasLibrary };
}

function membersOf(node: Node): readonly Node[] {
  if (node.type === "ObjectExpression") return node.properties;
  if (node.type === "TSEnumDeclaration") return node.members;
  return node.type === "ClassDeclaration" || node.type === "ClassExpression" ? node.body.body : [];
}

function memberKey(member: Node): string | undefined {
  if (member.type === "TSEnumMember") return keyText(member.id);
  return "key" in member ? keyText(member.key, "computed" in member && member.computed) : undefined;
}

function valueOfMember(
  member: Node,
  context: Context,
  { evaluator }: Evaluation,
): Value | undefined {
  if ("kind" in member && member.kind === "get") return evaluator.resultOf(member, context);
  if ("params" in member) return evaluator.valueOf(member, context);
  const node = "initializer" in member ? member.initializer : "value" in member && member.value;
  return node ? evaluator.valueOf(node as Node, context) : undefined;
}

/** The object that a member spreads, if that is known. */
function spreadBy(
  member: Node,
  owner: Written<"object">,
  step: Evaluation,
): Written<"object"> | undefined {
  const [spread, other] =
    "argument" in member && member.argument
      ? step.evaluator.valueOf(member.argument, owner.context)
      : [];
  const isOwn =
    spread?.kind === "object" &&
    !other &&
    !(spread.context.module === owner.context.module && spread.node.end! > owner.node.start!);
  return isOwn ? spread : undefined;
}

/** An object's keys, unless a spread or a computed key hides some. */
export function keysOf(
  owner: Written<"object">,
  step: Evaluation,
  depth = 0,
): string[] | undefined {
  const keys = membersOf(owner.node).flatMap((member) => {
    const spread = depth < 4 && spreadBy(member, owner, step);
    return spread ? (keysOf(spread, step, depth + 1) ?? [undefined]) : [memberKey(member)];
  });
  return keys.includes(undefined) ? undefined : [...new Set(keys as string[])];
}

/** The keys that are written out in an object. */
export function ownKeysOf({ node }: Written<"object">): string[] {
  return membersOf(node).flatMap((member) => memberKey(member) ?? []);
}

function propertyOfObject(
  owner: Written<"object">,
  key: string | undefined,
  step: Evaluation,
): Value | undefined {
  const { node, context } = owner;
  if (key === undefined) {
    const keys = keysOf(owner, step);
    const values = (keys ?? ownKeysOf(owner)).map((each) => propertyOf([owner], each, step));
    return keys?.length ? union(values) : union([...values, UNKNOWN]);
  }
  const values = context.module
    .assignmentsTo(key)
    .filter(
      (each) =>
        isMember(each.left) &&
        (each.left.object.type === "ThisExpression"
          ? contains(node, each)
          : node.type === "ObjectExpression" &&
            !/exports$/.test(
              context.module.text.slice(each.left.object.start!, each.left.object.end!),
            )),
    )
    .map((each) => step.evaluator.valueOf(each, { module: context.module }));
  const assigned = values.length;
  for (const member of membersOf(node).toReversed()) {
    let value: Value | undefined;
    if (member.type === "SpreadElement") {
      const spread = spreadBy(member, owner, step);
      if (!spread) values.push(UNKNOWN);
      else if (keysOf(spread, step)?.includes(key) ?? true) value = propertyOf([spread], key, step);
    } else if (memberKey(member) === key) value = valueOfMember(member, context, step);
    if (!value) continue;
    // A subclass may give it another text.
    const isOpen =
      "accessibility" in member &&
      member.accessibility === "protected" &&
      value[0]?.kind === "text";
    values.push(isOpen ? [...unsure(value), ...UNKNOWN] : value);
    break;
  }
  if (values.length === 0)
    return "superClass" in node && node.superClass
      ? propertyOf(step.evaluator.valueOf(node.superClass, context), key, step)
      : undefined;
  return assigned > 0 && values.length > 1 ? unsure(union(values)) : union(values);
}
