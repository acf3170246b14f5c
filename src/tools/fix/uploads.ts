// multer puts its destination into each upload's `path` and `destination`. An absolute one must not
// reach a response or a database, so it may move only if every use of an upload is known to be harmless.
import type { Node } from "@babel/types";
import { readCode } from "../../shared/disk/look.js";
import {
  isCall,
  isExported,
  isFunction,
  isMember,
  isTypeWrapper,
  keyText,
  lastName,
  Meanings,
  placeOf,
  referencesTo,
  type CodePlace,
  type Module,
  type OwnModules,
} from "../analysis/index.js";

/** What an upload, or a list of uploads, has besides its place on disk. */
const HARMLESS_KEY =
  /^(fieldname|originalname|encoding|mimetype|size|filename|buffer|length|location|key|url)$/;
const PLACE_KEY = /^(path|destination)$/;
/** The methods of a list that hand each item to a function, and give none of the items back. */
const VISITS_ITEMS = /^(map|flatMap|forEach|some|every)$/;
const TESTS_IT = /^(If|While|Expression)Statement$|^UnaryExpression$/;

const isUploadsKey = (key: string | undefined): boolean => key === "file" || key === "files";

/** Follows the uploads of one module. Each method gives the first use that is not known to be harmless. */
class UploadUses {
  readonly #module: Module;
  readonly #meanings: Meanings;
  readonly #followed = new Set<Node>();

  constructor(module: Module) {
    this.#module = module;
    this.#meanings = new Meanings(module, {});
  }

  #firstAmong(nodes: readonly Node[], judge: (node: Node) => Node | undefined): Node | undefined {
    return nodes.map(judge).find((each) => each !== undefined);
  }

  /** For a variable, a parameter or a pattern that is given an upload. */
  #inTarget(target: Node): Node | undefined {
    if (this.#followed.has(target)) return undefined;
    this.#followed.add(target);
    if (target.type === "AssignmentPattern") return this.#inTarget(target.left);
    if (target.type === "ArrayPattern")
      return this.#firstAmong(
        target.elements.filter((each) => each !== null),
        (each) => this.#inTarget(each),
      );
    if (target.type === "ObjectPattern")
      return this.#firstAmong(target.properties, (property) => {
        if (property.type !== "ObjectProperty") return property;
        const key = keyText(property.key, property.computed);
        if (key === undefined || PLACE_KEY.test(key)) return property;
        return HARMLESS_KEY.test(key) ? undefined : this.#inTarget(property.value);
      });
    if (target.type !== "Identifier" || isExported(target, this.#module)) return target;
    return this.#firstAmong(referencesTo(target, this.#module), (use) => this.#inUse(use));
  }

  /** For a property of an upload, of a list of them, or of the object that holds a list for each field. */
  #inMember(member: Node): Node | undefined {
    const key = lastName(member) ?? "";
    const outer = this.#module.parentOf(member)!;
    if (isCall(outer) && outer.callee === member) {
      const [visitor] = outer.arguments;
      if (!VISITS_ITEMS.test(key) || !visitor || !isFunction(visitor)) return outer;
      return visitor.params[0] && this.#inTarget(visitor.params[0]);
    }
    if (HARMLESS_KEY.test(key)) return undefined;
    if (!PLACE_KEY.test(key)) return this.#inUse(member);
    const isOpened = /^fs\.(readFile|unlink|rm|rename|copyFile|stat)(Sync)?$/.test(
      this.#meanings.calleeOf(outer) ?? "",
    );
    return isOpened && isCall(outer) && outer.arguments[0] === member ? undefined : member;
  }

  /** For an expression whose value is an upload. */
  #inUse(use: Node): Node | undefined {
    const outer = this.#module.parentOf(use)!;
    if (isTypeWrapper(outer)) return this.#inUse(outer);
    if (isMember(outer) && outer.object === use) return this.#inMember(outer);
    if (TESTS_IT.test(outer.type)) return undefined;
    switch (outer.type) {
      case "BinaryExpression":
        return outer.operator === "+" ? use : undefined;
      case "LogicalExpression":
        return outer.operator === "&&" && outer.left === use ? undefined : this.#inUse(outer);
      case "ConditionalExpression":
        return outer.test === use ? undefined : this.#inUse(outer);
      case "VariableDeclarator":
        return this.#inTarget(outer.id);
      case "ForOfStatement":
        return outer.left.type === "VariableDeclaration"
          ? this.#inTarget(outer.left.declarations[0]!.id)
          : use;
      default:
        return this.#meanings.calleeOf(outer) === "Array.isArray" ? undefined : use;
    }
  }

  /** Any object that is not known to be something else may be a request. */
  #mayBeRequest(node: Node): boolean {
    const isNamedSo = /^(req|request|ctx)$/.test(lastName(node) ?? "");
    return isNamedSo || this.#meanings.valueOf(node).some(({ kind }) => kind === "unknown");
  }

  /** For a name or a string that is spelt `file` or `files`. */
  #atKey(key: Node): Node | undefined {
    const outer = this.#module.parentOf(key)!;
    if (isMember(outer) && outer.property === key)
      return this.#mayBeRequest(outer.object) ? this.#inUse(outer) : undefined;
    const isInPattern = this.#module.parentOf(outer)?.type === "ObjectPattern";
    return isInPattern && outer.type === "ObjectProperty" && outer.key === key
      ? this.#inTarget(outer.value)
      : undefined;
  }

  firstUnknown(): Node | undefined {
    const module = this.#module;
    const keys = [...module.namesLike("file"), ...module.namesLike("files")];
    const indexed = ["req", "request"]
      .flatMap((name) => module.namesLike(name))
      .map((name) => module.parentOf(name)!)
      .filter((outer) => isMember(outer) && outer.computed && isUploadsKey(lastName(outer)));
    // Nest hands an upload to the parameter that has its decorator.
    const parameters = ["UploadedFile", "UploadedFiles"]
      .flatMap((name) => module.namesLike(name))
      .flatMap((name) => [...module.around(name)].find(({ type }) => type === "Decorator") ?? [])
      .map((decorator) => module.parentOf(decorator)!);
    return (
      this.#firstAmong(keys, (key) => this.#atKey(key)) ??
      this.#firstAmong(indexed, (member) => this.#inUse(member)) ??
      this.#firstAmong(parameters, (parameter) => this.#inTarget(parameter))
    );
  }
}

/** The first place in some sources that may keep or send where an upload lies. */
export function firstUnknownUseOfUpload(
  sources: readonly string[],
  modules: OwnModules,
): Pick<CodePlace, "file" | "line"> | undefined {
  for (const file of sources) {
    if (!/\bfiles?\b|UploadedFile/.test(readCode(file) ?? "")) continue;
    const module = modules.moduleAt(file);
    if (!module) return { file, line: 1 };
    const use = new UploadUses(module).firstUnknown();
    if (use) return placeOf(use, module);
  }
  return undefined;
}
