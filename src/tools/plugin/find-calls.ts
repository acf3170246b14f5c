// Which calls of a module the plugin may touch. See "Bound calls" in docs/architecture.md.
import type { Node } from "@babel/types";
import { isLibraryFile } from "../../shared/layout/own-files.js";
import { API, MENTION } from "../../shared/formats/library.js";
import { SITE_PREFIX } from "../../shared/formats/site.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { dependsOnLibrary, manifestIn } from "../../shared/layout/manifest.js";
import { SOURCE_FILE } from "../../shared/layout/suffixes.js";
import { readSource } from "../../shared/text/encoding.js";
import {
  bare,
  Evaluator,
  ImportResolver,
  isCall,
  isFunction,
  isLibrary,
  isMember,
  isSentElsewhere,
  lastName,
  literalText,
  mayUseLibrary,
  moduleOf,
  packageNamedBy,
  reachOf,
  type Alternative,
  type CallNode,
  type Module,
  type Value,
} from "../analysis/index.js";

/** Names that mean our functions in a project's own code, also where it was handed them. */
const HANDED_NAMES = API.fromCaller;
/** Names that mean our functions whatever module they are imported from. */
const OWN_NAMES = [...HANDED_NAMES, "explainRoot"];
/** Names that do so unless the import is seen to lead elsewhere. */
const LIKELY_NAMES = API.aboutCaller.filter((name) => !OWN_NAMES.includes(name));
/** The rest, like the methods of `Path`, count only where the import leads to the library. */
const NAMES = [...OWN_NAMES, ...LIKELY_NAMES, "fromId", ...API.listing];

const SURE_SIGN = new RegExp(`from-root|${OWN_NAMES.join("|")}`);

/** Whether a module is worth parsing. Large packages use the everyday names too. */
export function mayCall(code: string, file: string): boolean {
  if (!MENTION.test(code) || isLibraryFile(file)) return false;
  const installed = installedPackageOf(file);
  return installed === undefined || SURE_SIGN.test(code) || dependsOnLibrary(manifestIn(installed));
}

export interface FoundCall {
  readonly node: CallNode;
  /** The expression that gives the function, which `.call` or `.apply` may follow. */
  readonly callee: Node;
  readonly name: string;
}

/** `read` gets each other file that the answer rests on. */
function evaluatorFor(
  resolver: ImportResolver,
  own: Module,
  read?: (file: string) => void,
): Evaluator {
  const modules = new Map<string, Module | undefined>([[own.file, own]]);
  return new Evaluator({
    skipsFunctions: true,
    follow(specifier, importer, isDeep) {
      const file = isDeep ? resolver.fileOf(specifier, importer) : undefined;
      const isWorthIt =
        file &&
        SOURCE_FILE.test(file) &&
        (installedPackageOf(file) === undefined || mayUseLibrary(file));
      return isWorthIt ? file : undefined;
    },
    moduleAt(file) {
      if (!modules.has(file)) {
        read?.(file);
        try {
          modules.set(file, moduleOf(file, readSource(file)));
        } catch {
          modules.set(file, undefined); // the bundler reports it
        }
      }
      return modules.get(file);
    },
  });
}

/** An earlier build's `function (l) { return [l.thisFile()]; }`, which is bound so that it learns where it was. */
function isProbe(call: CallNode, module: Module): boolean {
  const callee = bare(call.callee);
  if (!isMember(callee) || lastName(callee) !== "thisFile") return false;
  const [list, ...outer] = module.around(call);
  const owner = outer.slice(0, 3).find(isFunction);
  return (
    list?.type === "ArrayExpression" &&
    owner?.params.length === 1 &&
    lastName(callee.object) === lastName(owner.params[0]!) &&
    module.text.includes(SITE_PREFIX)
  );
}

export function findCalls(module: Module, read?: (file: string) => void): FoundCall[] {
  const resolver = new ImportResolver();
  const evaluator = evaluatorFor(resolver, module, read);
  const valueOf = (node: Node): Value => evaluator.valueOf(node, { module });
  const ownName = (each: Alternative): string | undefined =>
    each.kind === "ours" && !each.resolver && NAMES.includes(each.name) ? each.name : undefined;

  const nameOf = (node: Node): string | undefined =>
    valueOf(node)
      .map((each) => {
        if (each.kind !== "foreign") return ownName(each);
        const { specifier, keys } = each;
        const name = keys.at(-1) ?? "";
        if (specifier === "" || !NAMES.includes(name)) return undefined;
        if (keys.length === 1 && OWN_NAMES.includes(name)) return name;
        const isHidden =
          !specifier.startsWith(".") &&
          packageNamedBy(specifier) === undefined &&
          !resolver.fileOf(specifier, module.file);
        if (keys.length === 1 && LIKELY_NAMES.includes(name) && isHidden) return name;
        return evaluator
          .deeply(() => valueOf(node))
          .map(ownName)
          .find(Boolean);
      })
      .find(Boolean);

  const sources = [
    ...NAMES.flatMap((name) => module.namesLike(name)),
    ...module.specifiers.filter((each) => isLibrary(literalText(each) ?? "")),
  ];
  const reached = reachOf(module, sources);
  const all = module.operations.filter(isCall);
  const calls = all.filter((each) => reached.has(each));
  /** The parameters that one of our functions is passed to. */
  const given = new Map<Node | undefined, string>();
  for (const { callee, arguments: args } of calls)
    for (const [index, argument] of args.entries()) {
      const name = reached.has(argument) && lastName(argument) ? nameOf(argument) : undefined;
      for (const each of name ? valueOf(callee) : [])
        if (each.kind === "function") given.set(each.node.params[index], name!);
    }

  const nameCalled = (callee: Node): string | undefined => {
    if (callee.type === "Identifier")
      return (
        nameOf(callee) ??
        (given.size > 0
          ? given.get(module.bindingsOf(callee.name, callee)[0] ?? callee)
          : undefined)
      );
    if (isCall(callee))
      return /^_?unref$/.test(lastName(callee.callee) ?? "") ? nameOf(callee) : undefined;
    if (!isMember(callee)) return nameOf(callee);
    const name = lastName(callee);
    // Vue compiles a template apart from its script, and hands it the script's names.
    const isTemplates =
      module.file.endsWith(".vue") && /^(\$setup|_ctx)$/.test(lastName(callee.object) ?? "");
    if (isTemplates && name)
      return OWN_NAMES.includes(name) ? name : nameOf({ ...callee, type: "Identifier", name });
    return name && nameOf(callee);
  };
  /** For a parameter or a global under one of our names, or such a member of what the code was given. */
  const nameHanded = (callee: Node): string | undefined => {
    const name = lastName(callee) ?? "";
    if (!HANDED_NAMES.includes(name) || installedPackageOf(module.file) !== undefined)
      return undefined;
    const isUnseen = (each: Alternative): boolean =>
      each.kind === "unknown" ||
      (each.kind === "foreign" &&
        each.specifier === "" &&
        (each.keys.length === 1 || /^global(This)?$/.test(each.keys[0]!)));
    const isInFunction = [...module.around(callee)].some(isFunction);
    const isHanded =
      valueOf(callee).some(isUnseen) &&
      (isInFunction || !isMember(callee) || callee.object.type !== "ThisExpression");
    return isHanded && !isSentElsewhere(callee, module) ? name : undefined;
  };
  return (given.size > 0 ? all : calls.filter(({ callee }) => reached.has(callee))).flatMap(
    (node): FoundCall[] => {
      const whole = bare(node.callee);
      const callee =
        isMember(whole) && /^(call|apply)$/.test(lastName(whole) ?? "")
          ? bare(whole.object)
          : whole;
      const name = isProbe(node, module) ? "thisFile" : (nameCalled(callee) ?? nameHanded(callee));
      return name ? [{ node, callee, name }] : [];
    },
  );
}
