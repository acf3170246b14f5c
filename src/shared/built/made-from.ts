// What a built file was made from. The running program asks about one call, and `ship` about the
// whole file. Both go down this one list, so weaker evidence never overrules stronger.
import { unlessLean, unlessUnnamed } from "../formats/lean.js";
import { recordedSource } from "../formats/shipped.js";
import { sourceNamed } from "./around.js";
import { isMisnamed } from "./misnamed.js";
import type { Origin } from "./origin.js";
import type { Section } from "./sections.js";
import { absentTwinOf, presentTwinOf } from "./twin.js";

/** A source, which need not be on disk, and what the evidence calls it. A twin's name is empty. */
export interface BuiltSource {
  readonly source: string;
  readonly name: string;
}

/** Nothing if it has nothing to say. An empty list says that no source is to be had. */
type FoundSources = BuiltSource[] | undefined;

export interface Built {
  readonly file: string;
  readonly code: string;
  /** Whether a tool made it at all. */
  readonly origin: () => Origin;
  /** The line of the call in question, if it is one call in a bundle. */
  readonly line?: number | undefined;
  readonly sections: () => readonly Section[];
  /** The asker reads these, since the code for them is not always loaded. */
  readonly sites?: (() => FoundSources) | undefined;
  readonly mapped?: (() => FoundSources) | undefined;
}

// A lean library is part of a bundle, which has no twin.
const byTwin = /* @__PURE__ */ unlessLean(twin);
const byLayout = /* @__PURE__ */ unlessLean(absentTwin);
const byComment = /* @__PURE__ */ unlessUnnamed(commented);

const EVIDENCE = [
  ["plugin", (built: Built) => built.sites?.()],
  ["map", (built: Built) => built.mapped?.()],
  ["record", recorded],
  ["twin", byTwin],
  ["comment", byComment],
  ["layout", byLayout],
] as const;

export interface Made {
  readonly by: (typeof EVIDENCE)[number][0] | "nothing";
  readonly origins: BuiltSource[];
}

export function madeFrom(built: Built): Made {
  for (const [by, ask] of EVIDENCE) {
    const origins = ask?.(built);
    if (origins) return { by, origins };
  }
  return { by: "nothing", origins: [] };
}

/** The name of the module that a line of a bundle is in. */
export function nameAt(sections: readonly Section[], line: number): string {
  return sections.findLast((each) => each.line <= line)?.path ?? "";
}

/** What `ship` saw, before it left the sources behind. */
function recorded(built: Built): FoundSources {
  const named = (name: string): FoundSources => {
    const source = recordedSource("inferred", built.file, name);
    return source === undefined ? undefined : [{ source, name }];
  };
  return named("") ?? named(nameAt(built.sections(), built.line ?? Infinity));
}

const modulePathsIn = (built: Built): string[] =>
  built.sections().flatMap(({ path }) => path ?? []);

const asTwin = (source: string | undefined): FoundSources =>
  source === undefined ? undefined : [{ source, name: "" }];

function twin(built: Built): FoundSources {
  const origin = built.origin();
  if (origin.kind !== "built") return undefined;
  return asTwin(presentTwinOf(built.file, built.code, origin, modulePathsIn(built)));
}

const isOtherCode = /* @__PURE__ */ unlessLean(isMisnamed);

function commented(built: Built): FoundSources {
  const { file, code, line } = built;
  const count = modulePathsIn(built).length;
  if (count === 0 || (count === 1 && byLayout?.(built))) return undefined;
  const origin = built.origin();
  if (origin.kind !== "built") return undefined;
  const isBuilt = !origin.isByComments;

  const sections = built.sections();
  const asked =
    line === undefined ? undefined : sections.findLastIndex((each) => each.line <= line);
  const origins = sections.flatMap(({ path: name, start }, at): BuiltSource[] => {
    const isAskedFor = asked === undefined || asked === at;
    if (name === undefined || !isAskedFor) return [];
    const source = sourceNamed(name, file);
    if (!source) return [];
    const text = code.slice(start, sections[at + 1]?.start);
    return isOtherCode?.(text, source, { file, sections, isBuilt }) ? [] : [{ source, name }];
  });
  return origins.length > 0 ? origins : undefined;
}

function absentTwin(built: Built): FoundSources {
  const origin = built.origin();
  if (origin.kind !== "built" || modulePathsIn(built).length > 1) return undefined;
  return asTwin(absentTwinOf(built.file, built.code, origin));
}
