// The one rewrite. `fromHere("x")` becomes `bind(fromHere, 0)("x")`, and `lib.fromHere("x")` becomes
// `bindIn(lib, "fromHere", 0).fromHere("x")`. Both helpers give back any function that is not ours.
import { dirname, resolve } from "node:path";
import type { Node } from "@babel/types";
import { originalsIn } from "../../library/caller/index.js";
import { readCode } from "../../shared/disk/look.js";
import { BIND } from "../../shared/formats/library.js";
import { encodeSite } from "../../shared/formats/site.js";
import { isTypeScript } from "../../shared/layout/suffixes.js";
import { mapUrlIn } from "../../shared/text/map-comment.js";
import { bare, isMember, keyText, moduleOf, type Module } from "../analysis/index.js";
import { edit, type Edited } from "./edit.js";
import { findCalls, mayCall, type FoundCall } from "./find-calls.js";
import type { SiteMaker } from "./layout.js";
import { leanForm, unboundWarning } from "./lean.js";
import { unboundIn } from "./unbound.js";

export interface Stage {
  /** Is told of each other file that a rewrite rests on, which need not exist. */
  readonly watch?: (file: string) => void;
  /** Set if the compilers have run. */
  readonly isCompiled?: boolean;
  /** Set for a lean build. It is told of each call that is seen and cannot be bound. */
  readonly warnIfLean?: ((message: string) => void) | undefined;
  /** Set if the bundler writes each module's path in a comment, and keeps no other such comment. */
  readonly namesModules?: boolean;
}

/** In old syntax and with no global's name, since they are added to any module at any stage. */
function helpers(bind: string, sites: string[]): string {
  const key = JSON.stringify(BIND);
  return `
;function ${bind}(f, n) { return typeof f == "function" && {}.hasOwnProperty.call(f, ${key}) && f[${key}](f, ${JSON.stringify(sites)}[n], ${bind}Probe) || f; }
function ${bind}In(o, k, n) { if (o == null) return o; var f = o[k], b = ${bind}(f, n), r = {}; r[k] = b === f && typeof f == "function" ? ${bind}.bind.call(f, o) : b; return r; }
function ${bind}Keep(v) { return v; }
function ${bind}Probe(l) { return [l.thisFile()]; }
`;
}

/** Whether a `?.` in an expression can skip what follows it, which a helper around it would end. */
function shortCircuits(node: Node): boolean {
  if (node.extra?.parenthesized) return false;
  if (node.type === "TSNonNullExpression") return shortCircuits(node.expression);
  if (node.type === "MemberExpression") return shortCircuits(node.object);
  return node.type === "CallExpression"
    ? shortCircuits(node.callee)
    : node.type.startsWith("Optional");
}

function isBindable({ node, callee }: FoundCall): boolean {
  if (!isMember(callee)) return true;
  if (callee.object.type === "Super") return false;
  return isMethodCall(node.callee, callee)
    ? callee.optional === true || !shortCircuits(callee.object)
    : !shortCircuits(callee);
}

/** Whether `callee` gets its object as `this`, which `(0, a.f)()` and `a.f.call()` do not give it. */
function isMethodCall(whole: Node, callee: Node): boolean {
  return (
    whole === callee ||
    (whole.type.startsWith("TS") &&
      isMethodCall((whole as { expression: Node }).expression, callee))
  );
}

/** Whether an expression is a name or a chain of names, which holds no other call. */
function isSimple(node: Node): boolean {
  return node.type === "Identifier" || (node.type === "MemberExpression" && isSimple(node.object));
}

interface Found {
  readonly module: Module;
  readonly calls: FoundCall[];
  /** The calls of `callerFile`. It reads the stack, so it is only taken out of tail position, for Bun's sake. */
  readonly kept: FoundCall[];
}

function bindableCalls(code: string, file: string, stage: Stage): Found | undefined {
  let module;
  try {
    module = moduleOf(file, code, stage.isCompiled);
  } catch {
    return undefined; // the bundler reports it
  }
  const all = findCalls(module, stage.watch);
  const calls = all.filter((each) => each.name !== "callerFile" && isBindable(each));
  for (const [place, why] of stage.warnIfLean ? unboundIn(module, all, calls) : [])
    stage.warnIfLean!(unboundWarning(place, why));
  return {
    module,
    calls,
    kept: all.filter(
      ({ name, node, callee }) =>
        name === "callerFile" &&
        node.type === "CallExpression" &&
        node.arguments.length === 0 &&
        isSimple(callee),
    ),
  };
}

/** The modules that were bound since the last output, so that tracing need not parse them again. */
let parsed = new Map<string, Module>();
/** How many more characters of code may be kept. It is 0 until tracing asks, by calling `forgetParsed`. */
let room = 0;
const MOST_PARSED = 200_000;

export const parsedModules = (): ReadonlyMap<string, Module> => parsed;

export function forgetParsed(): void {
  parsed = new Map();
  room = MOST_PARSED;
}

/** The source of each call. Earlier plugins may have moved the calls, but keep their order. */
function sourcesOf(calls: FoundCall[], code: string, file: string, stage: Stage): string[] {
  const onDisk = file.endsWith("js") ? readCode(file) : undefined;
  const url = mapUrlIn(onDisk ?? "");
  if (url !== undefined && !url.includes(":")) stage.watch?.(resolve(dirname(file), url));
  const originalAt = onDisk === undefined ? undefined : originalsIn(file, onDisk);
  if (!originalAt) return calls.map(() => file);
  const there =
    onDisk === code
      ? calls
      : bindableCalls(onDisk!, file, { ...stage, warnIfLean: undefined })?.calls;
  return calls.map((_, index) => {
    const callee = there?.length === calls.length ? there[index]!.callee : undefined;
    const source = originalAt(callee && (isMember(callee) ? callee.property : callee).loc!.start);
    if (source !== file) stage.watch?.(source);
    return source;
  });
}

/** Binds the calls in `code`, which is the module `file` at some stage of a build. Nothing if it has none. */
export function rewrite(
  code: string,
  file: string,
  siteOf: SiteMaker,
  stage: Stage = {},
): Edited | undefined {
  const lean = stage.warnIfLean && leanForm(code, file, stage.namesModules);
  if (lean) return lean;
  // The plugin may be listed twice.
  const isBound = (): boolean =>
    /^function __fromRoot_*\d+Probe/m.test(code) && !readCode(file)?.includes(BIND);
  const found = mayCall(code, file) && !isBound() ? bindableCalls(code, file, stage) : undefined;
  if (!found || found.calls.length + found.kept.length === 0) return undefined;
  const { scripts } = found.module;
  const isWhole = isTypeScript(file) || (room > 0 && code === readCode(file));
  if (isWhole) room -= code.length;
  if (isWhole && room > 0) parsed.set(file, found.module);
  const sites = sourcesOf(found.calls, code, file, stage).map((source) =>
    encodeSite(siteOf(source, file)),
  );
  const distinct = [...new Set(sites)];

  let prefix = "__fromRoot";
  while (code.includes(prefix)) prefix += "_";
  const [text, done] = edit(code, file);
  const used = new Set<number>();
  const wrap = ({ start, end }: Node, helper: string, after: string): void => {
    const script = scripts.findIndex((each) => start! < each.end);
    used.add(script);
    // Outer calls come first, so each opening goes after those so far, and each closing before.
    const space = /[\w$]/.test(code[start! - 1] ?? "") ? " " : "";
    text.appendRight(start!, space + prefix + script + helper).prependLeft(end!, after);
  };
  for (const [index, { node, callee }] of found.calls.entries()) {
    const site = distinct.indexOf(sites[index]!);
    if (isMember(callee) && isMethodCall(node.callee, callee)) {
      const key = JSON.stringify(keyText(bare(callee.property), callee.computed));
      wrap(callee.object, "In((", `), ${key}, ${site})`);
    } else {
      wrap(callee, "(", `, ${site})`);
    }
  }
  for (const { node } of found.kept) wrap(node, "Keep(", ")");
  for (const script of used)
    text.appendLeft(scripts[script]!.end, helpers(prefix + script, distinct));
  return done();
}
