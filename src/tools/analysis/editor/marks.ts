// `check`'s findings in a text that need not be saved, each with the argument to mark and a fix.
import { dirname, relative, sep } from "node:path";
import type { Node } from "@babel/types";
import { projectRootOf } from "../../../library/root/search.js";
import { isFile } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { readSource } from "../../../shared/text/encoding.js";
import { describeFault, type Fault } from "../fault.js";
import { isWritten } from "../sources.js";
import { moduleOf, type Module } from "../syntax/module.js";
import { isCall, visit } from "../syntax/parse.js";
import type { CodePlace } from "../syntax/place.js";
import { Workspace } from "./workspace.js";

/** Replaces the text between two offsets. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Mark {
  readonly start: number;
  readonly end: number;
  readonly message: string;
  /** Puts in the nearest name that exists. */
  readonly fix?: { readonly name: string; readonly edits: Edit[] } | undefined;
}

const workspaces = new Map<string, Workspace>();

/** The edits that turn the names in some literals into the nearest path's. None unless each typo is written there. */
function editsFor({ path, nearest }: Fault, literals: readonly Node[], { text }: Module): Edit[] {
  const [given = [], found = []] = [path, nearest].map((each) => each?.split(sep));
  const written = literals.flatMap(({ start, end }) =>
    [...text.slice(start!, end!).matchAll(/[^/"']+/g)].map(({ 0: name, index }) => ({
      name,
      start: start! + index,
    })),
  );
  const edits: Edit[] = [];
  // From the end, since the start of the path is its base's.
  for (const [at, name] of [...given.entries()].reverse()) {
    const index = written.findLastIndex((each) => each.name === name);
    const [own] = index === -1 ? [] : written.splice(index);
    const right = found[at] ?? name;
    if (right === name) continue;
    // A name that would need an escape is not offered.
    if (!own || /["'`\\$\n]/.test(right)) return [];
    edits.unshift({ start: own.start, end: own.start + name.length, text: right });
  }
  return edits;
}

function markAt(module: Module, { line, column }: CodePlace, fault: Fault): Omit<Mark, "message"> {
  const starting = module.operations.filter(
    ({ loc }) => loc!.start.line === line && loc!.start.column === column - 1,
  );
  const literalsIn = (node: Node): Node[] => {
    const found: Node[] = [];
    visit([{ statements: [node as never], comments: [], start: 0, end: 0 }], (each) => {
      if (each.type === "StringLiteral" || each.type === "TemplateElement") found.push(each);
    });
    return found;
  };
  const whole = starting.toSorted((a, b) => b.end! - a.end!)[0];
  const literals = whole ? literalsIn(whole) : [];
  const edits = editsFor(fault, literals, module);
  const args = starting.filter(isCall).flatMap((call) => call.arguments);
  const [first] = edits;
  const marked =
    args.find((each) => first && each.start! <= first.start && first.end <= each.end!) ??
    args.findLast((each) => each.type !== "ObjectExpression" && literalsIn(each).length > 0) ??
    args[0] ??
    whole;
  return {
    start: marked?.start ?? 0,
    end: marked?.end ?? 0,
    fix: first ? { name: edits.map(({ text }) => text).join("/"), edits } : undefined,
  };
}

/** `file` is a real path. None if the text cannot be parsed, or `check` would not read it. */
export function marksIn(file: string, text: string): Mark[] {
  const root = installedPackageOf(file) === undefined ? projectRootOf(dirname(file)) : undefined;
  if (root === undefined) return [];
  const workspace = workspaces.get(root) ?? workspaces.set(root, new Workspace(root)).get(root)!;
  try {
    const findings = workspace.findingsIn(file, text, isFile(file) && readSource(file) === text);
    if (findings.length === 0 || !isWritten(file, text)) return [];
    const module = moduleOf(file, text);
    return findings.map((each) => ({
      ...markAt(module, each, each.fault),
      message: describeFault(each.fault, (path) => relative(root, path)),
    }));
  } catch (error) {
    if (error instanceof SyntaxError) return [];
    throw error;
  }
}
