// Finds the old paths of one module, and decides on each as if it stood alone.
import type { Node } from "@babel/types";
import {
  isSentElsewhere,
  moduleOf,
  placeOf,
  referencesTo,
  type Edit,
  type Module,
  type CodePlace,
} from "../analysis/index.js";
import { buildOf } from "../shared/built/tools.js";
import { lazy } from "../shared/values/cache.js";
import { whyLeftAlone } from "./decide/alone.js";
import { decide, type Decision } from "./decide/decide.js";
import { importsOurs } from "./edit/import.js";
import { styleOf, type Style } from "./edit/style.js";
import { Bases } from "./find/bases.js";
import { oldPathsIn } from "./find/find.js";
import { flowsIn, type Flow } from "./find/flows.js";
import type { OldPath } from "./find/old-path.js";
import { laterUsesOf } from "./find/uses.js";
import type { Project } from "./project.js";

export interface Decided {
  readonly old: OldPath;
  readonly at: CodePlace;
  readonly decision: Decision;
}

export interface Examined {
  readonly meanings: Bases;
  readonly style: Style;
  readonly paths: Decided[];
  readonly flows: Flow[];
}

/** Gives the function that says what some edits would take along that is more than a path, if anything. */
export function lossFinder({
  scripts,
  operations,
}: Module): (edits: readonly Edit[]) => string | undefined {
  type Range = Pick<Node, "start" | "end">;
  const targets = operations.flatMap((each) =>
    each.type === "AssignmentExpression" ? each.left : [],
  );
  const touches = (parts: readonly Range[], { start, end }: Edit): boolean => {
    let [low, high] = [0, parts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (parts[middle]!.end! <= start) low = middle + 1;
      else high = middle;
    }
    return low < parts.length && parts[low]!.start! < end;
  };
  return (edits) => {
    if (edits.some((each) => touches(scripts[0]!.comments, each))) return "a comment";
    return edits.some((each) => touches(targets, each)) ? "an assignment" : undefined;
  };
}

/** Whether the module reads a global of this name, which an import would hide. */
export function readsGlobal(name: string, module: Module): boolean {
  const free = module.namesLike(name).find((each) => module.bindingsOf(name, each).length === 0);
  return free?.type === "Identifier" && referencesTo(free, module).length > 0;
}

/** Throws a SyntaxError if the text cannot be parsed. */
export function examine(file: string, text: string, project: Project): Examined {
  const module = moduleOf(file, text);
  const own = project.packageOf(file);
  const meanings = new Bases(module, own.has);
  const style = styleOf(module);
  const [alone, build] = [
    lazy(() => whyLeftAlone(module, own)),
    lazy(() => buildOf(file, own.directory)),
  ];
  const lostBy = lossFinder(module);
  const names = new Map<Node | string, boolean>();
  const isFree = (name: string, at: Node): boolean => {
    const [declaration] = module.bindingsOf(name, at);
    const key = declaration ?? name;
    if (!names.has(key))
      names.set(
        key,
        declaration
          ? importsOurs(name, module) && meanings.valueOf(declaration)[0]?.kind === "ours"
          : !readsGlobal(name, module),
      );
    return names.get(key)!;
  };
  const decisionOn = (old: OldPath): Decision => {
    if (alone() !== undefined) return alone()!;
    if (isSentElsewhere(old.node, module)) return "its function is sent elsewhere to run";
    const decision = decide(old, {
      project,
      own,
      file,
      build: build(),
      laterUses: laterUsesOf(old.node, meanings),
    });
    if (typeof decision === "string") return decision;
    if (!isFree(decision.by, old.node)) return `the name ${decision.by} means something else here`;
    const lost = lostBy(old.edits(""));
    return lost ? `${lost} inside it would be lost` : decision;
  };
  const paths = oldPathsIn(meanings, style, own).map((old) => ({
    old,
    at: placeOf(old.node, module),
    decision: decisionOn(old),
  }));
  return { meanings, style, paths, flows: flowsIn(module, own.has, project.modules) };
}
