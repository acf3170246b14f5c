// The value of a name: whatever its declaration and its assignments give it.
import type { Function as FunctionNode, Identifier, Node } from "@babel/types";
import type { Module } from "../syntax/module.js";
import {
  bare,
  contains,
  isCall,
  isFunction,
  isMember,
  keyText,
  lastName,
  literalText,
} from "../syntax/parse.js";
import { isOnlyRead } from "../syntax/references.js";
import type { Evaluation } from "./evaluator.js";
import { imported, propertyOf } from "./properties.js";
import { textOfGlobal } from "./texts.js";
import {
  changeable,
  constant,
  HOLE,
  isPath,
  text,
  orElse,
  union,
  UNKNOWN,
  unsure,
  type Alternative,
  type List,
  type Value,
} from "./value.js";

/** A variable that grows in more places than this stands for anything below its first value. */
const MOST_ASSIGNMENTS = 12;

/** Whether an assignment to a name uses that name's earlier value. */
function isBuiltOn(binding: Identifier, module: Module): boolean {
  const assignment = module.parentOf(binding);
  if (assignment?.type !== "AssignmentExpression") return false;
  const words = module.text.slice(assignment.right.start!, assignment.end!).split(/[^\w$]+/);
  return assignment.operator === "+=" || words.includes(binding.name);
}

function valueOfGlobal(name: string, step: Evaluation): Value {
  const {
    evaluator,
    context: { module },
  } = step;
  if (name === "exports") return [{ kind: "module", file: module.file }];
  if (name === "undefined") return constant(undefined);
  // CommonJS lets a module give these another value, as in `__dirname = path.resolve()`.
  const assigned = /^__(dir|file)name$/.test(name) ? module.assignedGlobal(name) : [];
  const context = { module };
  const others = assigned.map((node) =>
    evaluator.once(node.loc!, context, () => givenTo({ evaluator, node, context })),
  );
  return union([textOfGlobal({ kind: "foreign", specifier: "", keys: [name] }, step), ...others]);
}

export function valueOfName(name: string, step: Evaluation): Value {
  const { evaluator, node, context } = step;
  const { module } = context;
  const bindings = module.bindingsOf(name, node);
  if (bindings.length === 0) return valueOfGlobal(name, step);
  // What is declared outside a function does not depend on its arguments.
  let { frame } = context;
  while (frame && !contains(frame.owner, bindings[0]!)) frame = frame.outer;
  const inner = { module, frame };
  const valueAt = (binding: Node): Value =>
    // The key differs from the name itself, which an export evaluates as a reference.
    evaluator.once(binding.loc!, inner, () => {
      const value = givenTo({ evaluator, node: binding, context: inner });
      const isOpen = evaluator.host.isCautious && changeable(value) !== value;
      return isOpen && !isOnlyRead(bindings[0]!, module) ? changeable(value) : value;
    });
  if (
    bindings.length > MOST_ASSIGNMENTS &&
    bindings.slice(1).every((each) => isBuiltOn(each, module))
  ) {
    const first = valueAt(bindings[0]!).filter(isPath);
    const below =
      first.length > 0 && evaluator.host.concatenate?.([() => first, () => text(`/${HOLE}`)], step);
    return below || UNKNOWN;
  }
  const values = bindings.map(valueAt);
  const given = values
    .filter((value) => value.length > 0)
    .map((value) => (module.isAddedTo(name) ? value.flatMap(opened) : value));
  if (given.length <= 1) return given[0] ?? UNKNOWN;
  const isCounter = given
    .flat()
    .some((each) => each.kind === "constant" && typeof each.value === "number");
  return isCounter ? UNKNOWN : unsure(union(given));
}

/** An array or an object that may hold more than is written in it. */
function opened(each: Alternative): Value {
  if (each.kind === "list") return [{ ...each, rest: () => UNKNOWN }];
  return each.kind === "object" ? [each, ...UNKNOWN] : [each];
}

/** The value that a name or a pattern is given where it stands. None for a bare `let a`. */
function givenTo(step: Evaluation): Value {
  const { evaluator, node, context } = step;
  const { module } = context;
  const parent = module.parentOf(node)!;
  const of = (inner: Node): Value => evaluator.valueOf(inner, context);
  const givenToOuter = (outer: Node): Value => givenTo({ ...step, node: outer });
  if (isFunction(parent) && (parent.params as Node[]).includes(node))
    return argumentOf(parent, step);
  switch (parent.type) {
    case "VariableDeclarator": {
      const loop = module.parentOf(module.parentOf(parent)!);
      if (parent.init) return of(parent.init);
      if (loop?.type === "ForOfStatement") return propertyOf(of(loop.right), undefined, step);
      return loop?.type === "ForInStatement" ? UNKNOWN : [];
    }
    case "AssignmentExpression":
      return of(parent);
    case "ForOfStatement":
      return propertyOf(of(parent.right), undefined, step);
    case "AssignmentPattern":
      return orElse(givenToOuter(parent), () => of(parent.right));
    case "TSParameterProperty":
      return givenToOuter(parent);
    case "ObjectProperty":
      return propertyOf(
        givenToOuter(module.parentOf(parent)!),
        keyText(parent.key, parent.computed),
        step,
      );
    case "ArrayPattern":
      return node.type === "RestElement"
        ? UNKNOWN
        : propertyOf(givenToOuter(parent), String((parent.elements as Node[]).indexOf(node)), step);
    case "RestElement":
    case "ObjectPattern":
      return givenToOuter(parent);
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier": {
      const { source } = module.parentOf(parent) as Node & { source: Node };
      const whole = imported(literalText(source), step);
      if (parent.type === "ImportNamespaceSpecifier") return whole;
      return propertyOf(whole, "imported" in parent ? keyText(parent.imported) : "default", step);
    }
    case "TSImportEqualsDeclaration":
      return "expression" in parent.moduleReference
        ? imported(literalText(parent.moduleReference.expression), step)
        : UNKNOWN;
    default:
      return /^(Function|Class|TSEnum)/.test(parent.type) ? of(parent) : UNKNOWN;
  }
}

/** The methods of an array that call a function with each element. */
export const FOR_EACH = /^(map|flatMap|forEach|filter|find|findLast|some|every)$/;

function argumentOf(owner: FunctionNode, step: Evaluation): Value {
  const { evaluator, node, context } = step;
  const index = (owner.params as Node[]).indexOf(node);
  if (context.frame?.owner === owner) {
    const { args } = context.frame;
    const further: List = { ...args, items: args.items.slice(index) };
    return node.type === "RestElement"
      ? [further]
      : ((args.items[index] ?? args.rest)?.() ?? constant(undefined));
  }
  // A callback that is written where it is passed.
  const call = context.module.parentOf(owner);
  const isCallback = index === 0 && call && isCall(call) && call.arguments[0] === owner;
  const callee = isCallback && bare(call.callee);
  if (!callee || !isMember(callee)) return UNKNOWN;
  const name = lastName(callee) ?? "";
  if (name !== "then" && !FOR_EACH.test(name)) return UNKNOWN;
  const receiver = evaluator.valueOf(callee.object, context);
  return name === "then" ? receiver : propertyOf(receiver, undefined, step);
}
