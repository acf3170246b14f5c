// What the user's sources say: which paths they give to which functions, and from what base.
// Two equal strings cannot be told apart as the program runs, so only this shows that one came from `__dirname`.
import path, { dirname, isAbsolute, join, resolve, sep } from "node:path";
import type { Node } from "@babel/types";
import {
  HOLE,
  lastName,
  leavesOf,
  likelyImportsIn,
  literalText,
  Meanings,
  ownModules,
  packageNamedBy,
  text,
  wholePartOf,
  withoutScheme,
  type Host,
} from "../../analysis/index.js";
import { projectRootOf } from "../../root/search.js";
import { readCode } from "../../shared/disk/look.js";
import type { StackLine } from "../records.js";

/** A path that the source gives to a function. */
export interface Argument {
  readonly at: StackLine;
  /** The lines of the call, up to its arguments. */
  readonly lines: readonly [first: number, last: number];
  /** It counts from the working directory unless it is `fixed`. Only its whole names are known. */
  readonly path: string;
  readonly kind: "relative" | "from cwd" | "fixed";
  /** The package whose function gets it. */
  readonly library: string | undefined;
  /** Whether the function is `import`. */
  readonly isImported: boolean;
}

const MOST_MODULES = 3000;
/** Stands for the working directory, deep enough to be climbed out of. */
const CWD = resolve(sep, ...Array<string>(9).fill("\0"));

export class Program {
  readonly #own = ownModules();
  readonly #arguments = new Map<string, Argument[]>();
  readonly #host: Partial<Host> = {
    ...this.#own,
    surroundings: { cwd: CWD, path },
    call(callee, { items }, { context: { module } }) {
      if (callee.kind !== "ours" || !/^from(Root|Here|App|Package)$/.test(callee.name))
        return undefined;
      const here = dirname(module.file);
      const names = items.slice(Number(callee.name === "fromPackage")).flatMap((item) => {
        const [first] = item();
        return first?.kind === "object" ? [] : first?.kind === "text" ? first.text : HOLE;
      });
      return text(
        join(callee.name === "fromHere" ? here : (projectRootOf(here) ?? here), ...names),
      );
    },
  };

  /** With the user's modules that they import. */
  filesFrom(starts: readonly string[]): string[] {
    const files = new Set(starts);
    for (const file of files)
      for (const each of files.size < MOST_MODULES ? likelyImportsIn(readCode(file) ?? "") : [])
        files.add(this.#own.follow(each, file, true) ?? file);
    return [...files];
  }

  /** Where a file imports a package. An import for its effect alone comes first. */
  importsOf(library: string, file: string): (StackLine & { specifier: string })[] {
    const module = readCode(file)?.includes(library) ? this.#own.moduleAt(file) : undefined;
    return (module?.specifiers ?? []).flatMap((node) => {
      const specifier = literalText(node) ?? "";
      return packageNamedBy(specifier) === library ? { file, ...node.loc!.start, specifier } : [];
    });
  }

  /** The package whose function is called on a line. */
  libraryCalledAt({ file, line }: StackLine): string | undefined {
    return this.argumentsIn(file).find(
      (each) => each.library && each.lines[0] <= line && line <= each.lines[1],
    )?.library;
  }

  argumentsIn(file: string): Argument[] {
    return this.#arguments.get(file) ?? this.#arguments.set(file, this.#read(file)).get(file)!;
  }

  #read(file: string): Argument[] {
    const module = this.#own.moduleAt(file);
    if (!module) return [];
    const meanings = new Meanings(module, this.#host);
    const valuesIn = (node: Node, depth = 0): [Node, string][] =>
      meanings.valueOf(node).flatMap((each): [Node, string][] => {
        if (each.kind === "text") return [[node, withoutScheme(each.text)]];
        if (each.kind === "list")
          return each.items
            .flatMap((item) => item())
            .flatMap((one) => (one.kind === "text" ? [[node, one.text] as [Node, string]] : []));
        const isOwn =
          each.kind === "object" && each.context.module === module && each.node !== node;
        return isOwn && depth < 3
          ? leavesOf(each.node)
              .filter((part) => part !== each.node)
              .flatMap((part) => valuesIn(part, depth + 1))
          : [];
      });
    return module.operations.flatMap((operation) => {
      const isImported = operation.type === "ImportExpression";
      const call = isImported
        ? { loc: operation.loc, callee: operation, arguments: [operation.source] }
        : operation;
      if (
        !("arguments" in call) ||
        /^(log|info|warn|error|debug)$/.test(lastName(call.callee) ?? "")
      )
        return [];
      const [callee] = meanings.valueOf(call.callee);
      const library = callee?.kind === "foreign" ? packageNamedBy(callee.specifier) : undefined;
      const lines = [call.loc!.start.line, call.callee.loc!.end.line] as const;
      const values = call.arguments.flatMap(leavesOf).flatMap((node) => valuesIn(node));
      return values.flatMap(([node, value]): Argument | [] => {
        if (value === "" || value.startsWith(HOLE) || value.includes("\n")) return [];
        const whole = wholePartOf(value.replace(/[*{]/, HOLE));
        const kind = !isAbsolute(value) ? "relative" : value.includes("\0") ? "from cwd" : "fixed";
        // A route such as "/" is no base of a path.
        if (
          kind === "fixed" &&
          literalText(node) !== undefined &&
          dirname(whole) === dirname(dirname(whole))
        )
          return [];
        return {
          at: { file, ...node.loc!.start },
          lines,
          kind,
          library,
          isImported,
          path: kind === "from cwd" ? path.relative(CWD, whole) || "." : whole,
        };
      });
    });
  }
}
