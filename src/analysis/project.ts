// Reads the calls in a set of source files.
import { join } from "node:path";
import type { Node } from "@babel/types";
import { originalsIn } from "../caller/index.js";
import { scan } from "../project/scan.js";
import { runSync } from "../shared/disk/io.js";
import { MENTION } from "../shared/formats/library.js";
import { readSource } from "../shared/text/encoding.js";
import { escaped, messageOf } from "../shared/text/printable.js";
import { findCalls } from "./calls.js";
import { moduleOf, type Module } from "./module.js";
import { meaningOf, type Meaning } from "./named.js";
import { SOURCE_FILE } from "./parse.js";
import { Evaluator } from "./values.js";

export interface ReadCall {
  readonly file: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly meaning: Meaning;
  /** Whether it follows a `from-root-ignore` comment. */
  readonly isExcused: boolean;
}

export interface Unparsed {
  readonly file: string;
  readonly why: string;
}

const PATH_FUNCTIONS = ["fromRoot", "fromHere", "fromApp", "fromPackage"];

/** The source files below a directory, without those in node_modules. */
export function sourcesIn(directory: string, ignoreFiles = [".gitignore"]): string[] {
  return runSync(scan(directory, ["node_modules/"], ignoreFiles))
    .filter((name) => SOURCE_FILE.test(name))
    .map((name) => join(directory, name));
}

/** Whether a path, relative to its project or output, is that of a test. */
export function isTest(path: string): boolean {
  return /(^|[\\/])(__tests__|__mocks__)[\\/]|^(src[\\/])?(tests?|e2e)[\\/]|[.-](test|spec)\.\w+$/.test(
    path,
  );
}

export class Reader {
  readonly unparsed: Unparsed[] = [];
  readonly #modules = new Map<string, Module | undefined>();
  readonly #evaluator = new Evaluator((file) =>
    SOURCE_FILE.test(file) ? this.#moduleAt(file) : undefined,
  );
  readonly #originals = new Map<Module, ReturnType<typeof originalsIn>>();

  readonly #standIns: ReadonlyMap<string, string>;

  /** `standIns` gives, for some files, another whose place counts instead. */
  constructor(standIns: ReadonlyMap<string, string> = new Map()) {
    this.#standIns = standIns;
  }

  #orUnparsed<Result>(file: string, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      this.unparsed.push({ file, why: messageOf(error) });
      this.#modules.set(file, undefined);
      return undefined;
    }
  }

  #moduleAt(file: string, text?: string): Module | undefined {
    if (!this.#modules.has(file))
      this.#modules.set(
        file,
        this.#orUnparsed(file, () => moduleOf(file, text ?? readSource(file))),
      );
    return this.#modules.get(file);
  }

  /** The file that a call counts as being in, which for compiled code is its source. */
  readonly #sourceOf = (module: Module, node: Node): string => {
    if (!this.#originals.has(module))
      this.#originals.set(module, originalsIn(module.file, module.text));
    return (
      this.#originals.get(module)?.(node.loc!.start) ??
      this.#standIns.get(module.file) ??
      module.file
    );
  };

  /** Only files that hold one of our names, or a name under which another exports ours, are parsed. */
  callsIn(
    files: readonly string[],
    isWanted: (file: string, text: string) => boolean = () => true,
  ): ReadCall[] {
    const names = new Set(PATH_FUNCTIONS);
    const modules: Module[] = [];
    let waiting = files;
    for (let mention = MENTION, known = 0; known < names.size;) {
      known = names.size;
      waiting = waiting.filter((file) => {
        const text = this.#modules.has(file)
          ? this.#modules.get(file)?.text
          : this.#orUnparsed(file, () => readSource(file));
        if (text === undefined || !mention.test(text)) return text !== undefined;
        const module = isWanted(file, text) ? this.#moduleAt(file, text) : undefined;
        if (module) modules.push(module);
        return false;
      });
      for (const name of modules.flatMap((module) => this.#aliasesExportedBy(module)))
        names.add(name);
      mention = new RegExp(
        [...names].map((name) => String.raw`(?<![\w$])${escaped(name)}(?![\w$])`).join("|"),
      );
    }
    return modules.flatMap((module) => this.#callsOf(module, names));
  }

  #aliasesExportedBy(module: Module): string[] {
    return [...module.exports].flatMap(([name, declaration]) => {
      // Only these can be ours without a look into other files.
      const isNear =
        declaration.specifier === undefined || declaration.specifier.startsWith("from-root");
      const value =
        isNear && /^[\w$]+$/.test(name) && name !== "default"
          ? this.#evaluator.declared(declaration, module)
          : undefined;
      return value?.kind === "function" && PATH_FUNCTIONS.includes(value.name) ? [name] : [];
    });
  }

  #callsOf(module: Module, names: Set<string>): ReadCall[] {
    const lines = module.text.split(/\r\n?|[\n\u2028\u2029]/);
    return findCalls(module.scripts, names).flatMap((found) => {
      const meaning = meaningOf(found, module, this.#evaluator, this.#sourceOf);
      const { line, column } = found.node.loc!.start;
      const isExcused = /(\/\/|\/\*)\s*from-root-ignore\b/.test(lines[line - 2] ?? "");
      return meaning ? [{ file: module.file, line, column: column + 1, meaning, isExcused }] : [];
    });
  }
}
