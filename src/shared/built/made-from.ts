// What a built file was made from. The running program asks about one call, and `ship` about the
// whole file. Both go down this one list, so weaker evidence never overrules stronger.
import { unlessLean, unlessUnnamed } from "../formats/lean.js";
import { recordedSource } from "../formats/shipped.js";
import { sourceNamed } from "./around.js";
import { isMisnamed } from "./misnamed.js";
import type { Origin } from "./origin.js";
import type { Section } from "./sections.js";
import { absentTwinOf, presentTwinOf } from "./twin.js";

/** A source, which need not be on disk. */
export interface BuiltSource {
  readonly source: string;
  /** What the evidence calls it, or `WHOLE_FILE`. */
  readonly name: string;
}

/** The name of a source that all of a built file was made from. `ship`'s record holds it too. */
const WHOLE_FILE = "";

/** What one kind of evidence says about a built file. */
export type Testimony =
  | { readonly kind: "sources"; readonly origins: BuiltSource[] }
  /** It has nothing to say, so weaker evidence is asked. */
  | { readonly kind: "silent" }
  /** It shows that no source can be trusted, so weaker evidence is not asked. */
  | { readonly kind: "no source" };

const SILENT: Testimony = { kind: "silent" };

export function testimonyFor(origins: BuiltSource[]): Testimony {
  return origins.length > 0 ? { kind: "sources", origins } : SILENT;
}

function naming(source: string | undefined, name = WHOLE_FILE): Testimony {
  return source === undefined ? SILENT : testimonyFor([{ source, name }]);
}

export interface Built {
  readonly file: string;
  readonly code: string;
  /** Whether a tool made it at all. */
  readonly origin: () => Origin;
  /** The line of the call in question, if it is one call in a bundle. */
  readonly line?: number | undefined;
  readonly sections: () => readonly Section[];
  /** The asker reads these, since the code for them is not always loaded. */
  readonly sites?: (() => Testimony) | undefined;
  readonly mapped?: (() => Testimony) | undefined;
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
    const testimony = ask?.(built) ?? SILENT;
    if (testimony.kind === "sources") return { by, origins: testimony.origins };
    if (testimony.kind === "no source") return { by, origins: [] };
  }
  return { by: "nothing", origins: [] };
}

/** The name of the module that a line of a bundle is in. */
export function nameAt(sections: readonly Section[], line: number): string {
  return sections.findLast((each) => each.line <= line)?.path ?? WHOLE_FILE;
}

/** What `ship` saw, before it left the sources behind. */
function recorded({ file, line, sections }: Built): Testimony {
  const whole = recordedSource("inferred", file, WHOLE_FILE);
  if (whole !== undefined) return naming(whole);
  const name =
    line === undefined ? (sections().at(-1)?.path ?? WHOLE_FILE) : nameAt(sections(), line);
  return naming(recordedSource("inferred", file, name), name);
}

const modulePathsIn = (built: Built): string[] =>
  built.sections().flatMap(({ path }) => path ?? []);

function twin(built: Built): Testimony {
  const origin = built.origin();
  if (origin.kind !== "built") return SILENT;
  return naming(presentTwinOf(built.file, built.code, origin, modulePathsIn(built)));
}

const isOtherCode = /* @__PURE__ */ unlessLean(isMisnamed);

function commented(built: Built): Testimony {
  const { file, code, line } = built;
  const count = modulePathsIn(built).length;
  if (count === 0 || (count === 1 && byLayout?.(built).kind === "sources")) return SILENT;
  const origin = built.origin();
  if (origin.kind !== "built") return SILENT;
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
  return testimonyFor(origins);
}

function absentTwin(built: Built): Testimony {
  const origin = built.origin();
  if (origin.kind !== "built" || modulePathsIn(built).length > 1) return SILENT;
  return naming(absentTwinOf(built.file, built.code, origin));
}
