// Migrates one module's text: takes the decisions on its old paths, and makes the edits.
import { posix } from "node:path";
import { moduleOf, type Edit } from "../analysis/index.js";
import { lazy } from "../shared/values/cache.js";
import type { NewCall } from "./decide/decide.js";
import { importEdit } from "./edit/import.js";
import { unusedAfter } from "./edit/unused.js";
import { examine, lossFinder, readsGlobal } from "./examine.js";
import type { OldPath } from "./find/old-path.js";
import { quoted } from "./find/texts.js";
import type { Project } from "./project.js";
import { surveyWith } from "./survey.js";

interface Found {
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
  /** Set if it works from one directory only. */
  readonly dependsOnCwd: boolean;
}

export type Moved = Found & { readonly by: NewCall["by"]; readonly call: string };
export type Left = Omit<Found, "start" | "end"> & { readonly why: string };

export interface Migration {
  readonly moved: Moved[];
  readonly left: Left[];
  /** The new text. */
  readonly text: string;
}

const MAY_NAME_PATHS = /__dirname|\bimport\b|\brequire\b|\bprocess\.|["'`]\.\.?\//;

/** The arguments keep their number where they can, and a constant keeps its name. */
function codeOf({ by, path, packageName }: NewCall, { segments }: OldPath, quote: string): string {
  const names = path === "." ? [] : path.split("/");
  const args: string[] = [];
  for (const { text, code } of segments.toReversed()) {
    const own = posix
      .normalize(text)
      .split("/")
      .filter((name) => name !== "" && name !== ".");
    if (own.length === 0) continue;
    if (own.includes("..") || names.slice(-own.length).join("/") !== own.join("/")) break;
    names.splice(-own.length);
    args.unshift(code ?? quoted(own.join("/"), quote));
  }
  if (names.length > 0) args.unshift(quoted(names.join("/"), quote));
  if (packageName !== undefined) args.unshift(quoted(packageName, quote));
  if (by === "fromApp") args.push(`{ markers: ${quoted("node_modules", quote)} }`);
  return `${by}(${args.join(", ")})`;
}

function applied(text: string, edits: readonly Edit[]): string {
  let [result, done] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = Math.max(done, edit.end);
  }
  return result + text.slice(done);
}

export interface Limits {
  /** Only the path that starts there moves. */
  readonly only?: number | undefined;
  /** Set if what is left is of no interest, which may spare reading the other modules. */
  readonly onlyMoved?: boolean;
}

/** Throws a SyntaxError if the text cannot be parsed. */
export function migrateModule(
  file: string,
  text: string,
  project: Project,
  { only, onlyMoved }: Limits = {},
): Migration {
  const migration: Migration = { moved: [], left: [], text };
  if (!MAY_NAME_PATHS.test(text)) return migration;
  const examined = examine(file, text, project);
  const { meanings, style } = examined;
  const { module } = meanings;
  const survey = lazy(() => surveyWith(examined, project));
  const edits: Edit[] = [];
  for (const { old, at, decision: alone } of examined.paths) {
    const { start, end } = old.node;
    if (at.isExcused || (only ?? start) !== start) continue;
    const found = { line: at.line, column: at.column, dependsOnCwd: old.base === "cwd" };
    const decision =
      (typeof alone !== "string" && found.dependsOnCwd && survey().objectionTo(old)) || alone;
    if (typeof decision === "string") migration.left.push({ ...found, why: decision });
    else {
      const call = codeOf(decision, old, style.quote);
      migration.moved.push({ ...found, start: start!, end: end!, by: decision.by, call });
      edits.push(...old.edits(call));
    }
  }
  const listed = new Set(migration.left.map(({ line }) => line));
  for (const { at, why } of onlyMoved ? [] : survey().straysIn(file))
    if (!at.isExcused && !listed.has(at.line) && listed.add(at.line))
      migration.left.push({ line: at.line, column: at.column, dependsOnCwd: true, why });
  migration.left.sort((a, b) => a.line - b.line);
  if (edits.length === 0) return migration;

  const all = unusedAfter(edits, meanings);
  // Evaluated text may use any name.
  const unused =
    lossFinder(module)(all.edits) || readsGlobal("eval", module)
      ? { edits: [], statements: new Set<never>() }
      : all;
  const names = [...new Set(migration.moved.map(({ by }) => by))];
  const added = importEdit(names, module, style, migration.moved[0]!.start, unused.statements);
  const result = tidied(text, [...edits, ...unused.edits, ...added]);
  moduleOf(file, result); // nothing that cannot be parsed is ever written
  return { ...migration, text: result };
}

/** Where a whole paragraph has gone, one of the empty lines around it goes too. */
function tidied(text: string, edits: readonly Edit[]): string {
  const GAP = "\uffff";
  if (text.includes(GAP)) return applied(text, edits);
  const marked = edits.map((edit) => (edit.text === "" ? { ...edit, text: GAP } : edit));
  return applied(text, marked)
    .replace(/(^|\n\uffff*\r?\n)\uffff+\r?\n/g, "$1")
    .replaceAll(GAP, "");
}
