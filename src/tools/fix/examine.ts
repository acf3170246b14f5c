// Finds the old paths of one module, and decides on each as if it stood alone.
import type { Node } from "@babel/types";
import { buildOf } from "../../shared/built/tools.js";
import { lazy } from "../../shared/values/cache.js";
import {
  isSentElsewhere,
  placeOf,
  referencesTo,
  type Edit,
  type Module,
  type CodePlace,
} from "../analysis/index.js";
import { isDevelopmentConfig, whyLeftAlone, whyNotInProject } from "./alone.js";
import { advise, leave, type Advice } from "./decide.js";
import { importsOurs } from "./edit/import.js";
import { styleOf, type Style } from "./edit/style.js";
import { Bases } from "./find/bases.js";
import { oldPathsIn } from "./find/find.js";
import { flowsIn, type Flows } from "./find/flows.js";
import type { OldPath } from "./find/old-path.js";
import { laterUsesOf } from "./find/uses.js";
import type { Project } from "./project.js";
import { WITHOUT_LIBRARY } from "./refusal.js";
import type { Seen } from "./situation.js";

export interface FoundPath {
  readonly old: OldPath;
  readonly at: CodePlace;
}

export interface Examined {
  readonly meanings: Bases;
  readonly style: Style;
  readonly paths: FoundPath[];
  /** The advice on a path of this module. `seen` is what a run has shown of it. */
  adviceOn(old: OldPath, seen?: Seen): Advice;
  flows(): Flows;
}

const NO_FLOWS: Flows = { flows: [], unread: [], explained: [] };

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

export function examine(module: Module, project: Project): Examined {
  const { file } = module;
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
  const adviceOn = (old: OldPath, seen?: Seen): Advice => {
    // A run has shown which package is meant, whatever the workspace says.
    const outside = seen ? undefined : whyNotInProject(own);
    if (outside) return leave(outside);
    const isSent = (): boolean => isSentElsewhere(old.node, module);
    const why = alone() ?? (isSent() ? "its function is sent elsewhere to run" : undefined);
    if (why !== undefined) return leave({ why, remedy: WITHOUT_LIBRARY });
    const laterUses = laterUsesOf(old.node, meanings);
    const isFromCwd = old.base === "cwd";
    const advice = advise(old, { project, own, file, build: build(), isFromCwd, laterUses, seen });
    // The rest bears only on an edit that no person makes.
    if (advice.kind !== "edit" || seen) return advice;
    const { by } = advice.call;
    if (!isFree(by, old.node))
      return leave({
        why: `the name ${by} means something else here`,
        remedy: "Rename that, and run this again",
      });
    const lost = lostBy(old.edits(""));
    return lost
      ? leave({
          why: `${lost} inside it would be lost`,
          remedy: "Move that out of the path, and run this again",
        })
      : advice;
  };
  const isSound = isDevelopmentConfig(file);
  const found = oldPathsIn(meanings, style, own).filter(({ base }) => !isSound || base !== "cwd");
  return {
    meanings,
    style,
    paths: found.map((old) => ({ old, at: placeOf(old.node, module) })),
    adviceOn,
    flows: lazy(() => (isSound ? NO_FLOWS : flowsIn(module, own, project.modules))),
  };
}
