// Migrates one module's text: takes the decisions on its old paths, and makes the edits.
import { posix } from "node:path";
import { lazy } from "../../shared/values/cache.js";
import { moduleOf, type Edit } from "../analysis/index.js";
import {
  callAsCode,
  describeRefusal,
  examine,
  importEdit,
  lossFinder,
  quoted,
  readsGlobal,
  unusedAfter,
  type NewCall,
  type OldPath,
  type Project,
  type Refusal,
} from "../fix/index.js";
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
export interface Left extends Omit<Found, "start" | "end"> {
  readonly why: string;
  /** Set if `why` ends in a fix. */
  readonly hasFix?: boolean;
}

export interface Migration {
  readonly moved: Moved[];
  readonly left: Left[];
  /** The calls of `fs` whose paths could not be worked out, and that are not among the others. */
  readonly unread: Pick<Found, "line" | "column">[];
  /** The new text. */
  readonly text: string;
}

const MAY_NAME_PATHS = /__dirname|\bimport\b|\brequire\b|\bprocess\.|["'`]\.\.?\//;

/** The arguments keep their number where they can, and a constant keeps its name. */
function codeInPlaceOf({ segments }: OldPath, call: NewCall, quote: string): string {
  const names = call.path === "." ? [] : call.path.split("/");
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
  return callAsCode(call, quote, args);
}

/** Where the old code had an escape such as `\u00e9`, so has the new. The file's encoding may lack the character. */
function withEscapesOf(old: string, code: string): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return code.replace(/[\u0080-\uffff]/g, (each) => (old.includes(each) ? each : escape(each)));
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
  const migration: Migration = { moved: [], left: [], unread: [], text };
  if (!MAY_NAME_PATHS.test(text)) return migration;
  const examined = examine(moduleOf(file, text), project);
  const { meanings, style } = examined;
  const { module } = meanings;
  const survey = lazy(() => surveyWith(examined, project));
  const withApp = lazy(() => migrateModule(file, text, project.asApplication()));
  /** `--app` is advised only for a path that it is seen to move. If it would not, the reason for that is the one to give. */
  const reasonFor = (
    refusal: Refusal,
    place: Omit<Found, "start" | "end">,
    what = "it",
  ): string => {
    if (!place.dependsOnCwd) return refusal.why;
    if (refusal.cause === undefined || project.options.isApp || onlyMoved)
      return describeRefusal(refusal);
    const isSame = ({ line, column }: typeof place): boolean =>
      line === place.line && column === place.column;
    if (withApp().moved.some(isSame))
      return `${refusal.why}. If the program always means its own directory, --app moves ${what}`;
    return withApp().left.find(isSame)?.why ?? describeRefusal(refusal);
  };
  const edits: Edit[] = [];
  for (const { old, at } of examined.paths) {
    const [start, end] = [old.node.start!, old.node.end!];
    if (at.isExcused || (only ?? start) !== start) continue;
    const found = { line: at.line, column: at.column, dependsOnCwd: old.base === "cwd" };
    const advice = examined.adviceOn(old);
    if (advice.kind === "by hand") {
      migration.left.push({ ...found, why: `${advice.why}. ${advice.fix}`, hasFix: true });
      continue;
    }
    if (advice.kind === "leave") {
      migration.left.push({ ...found, why: reasonFor(advice, found) });
      continue;
    }
    const objection = found.dependsOnCwd ? survey().objectionTo(old) : undefined;
    if (objection !== undefined) {
      migration.left.push({ ...found, why: reasonFor(objection, found, "both") });
      continue;
    }
    const spelt = (code: string): string => withEscapesOf(text.slice(start, end), code);
    const call = spelt(codeInPlaceOf(old, advice.call, style.quote));
    migration.moved.push({ ...found, start, end, by: advice.call.by, call });
    edits.push(...old.edits(call).map((edit) => ({ ...edit, text: spelt(edit.text) })));
  }
  const listed = new Set(migration.left.map(({ line }) => line));
  for (const { at, why } of onlyMoved ? [] : survey().straysIn(file))
    if (!at.isExcused && !listed.has(at.line)) {
      listed.add(at.line);
      migration.left.push({ line: at.line, column: at.column, dependsOnCwd: true, why });
    }
  for (const { line, column } of onlyMoved ? [] : survey().unreadIn(file))
    if (!listed.has(line)) migration.unread.push({ line, column });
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
