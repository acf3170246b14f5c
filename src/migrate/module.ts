// Migrates one module's text: finds its old paths, decides on each, and makes the edits.
import { posix } from "node:path";
import {
  isSentElsewhere,
  moduleOf,
  placeOf,
  referencesTo,
  type Edit,
  type Module,
} from "../analysis/index.js";
import { whyLeftAlone } from "./decide/alone.js";
import { buildOf } from "./decide/build.js";
import { decide, type Call, type Decision } from "./decide/decide.js";
import { importEdit, importsOurs } from "./edit/import.js";
import { styleOf } from "./edit/style.js";
import { unusedAfter } from "./edit/unused.js";
import { Bases } from "./find/bases.js";
import { oldPathsIn } from "./find/find.js";
import type { OldPath } from "./find/old-path.js";
import { quoted } from "./find/texts.js";
import { fatesOf } from "./find/uses.js";
import type { Project } from "./project.js";

interface Found {
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
  /** Set if it works from one directory only. */
  readonly dependsOnCwd: boolean;
}

export type Moved = Found & { readonly by: Call["by"]; readonly call: string };
export type Left = Found & { readonly why: string };

export interface Migration {
  readonly moved: Moved[];
  readonly left: Left[];
  /** The new text. */
  readonly text: string;
}

const MAY_NAME_PATHS =
  /__dirname|import\.meta|\bcwd\b|app-root-path|["'](node:)?(path|fs)["'/]|["'](fs-extra|graceful-fs)["']/;

/** The arguments keep their number where they can, and a constant keeps its name. */
function codeOf({ by, path, packageName }: Call, { segments }: OldPath, quote: string): string {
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

/** What the edits would take along that is more than a path, if anything. */
function lostBy({ scripts, operations }: Module, edits: readonly Edit[]): string | undefined {
  const isTouched = (part: { start?: number | null; end?: number | null }): boolean =>
    edits.some(({ start, end }) => start < part.end! && part.start! < end);
  if (scripts[0]!.comments.some(isTouched)) return "a comment";
  const assigns = operations.some(
    (each) => each.type === "AssignmentExpression" && isTouched(each.left),
  );
  return assigns ? "an assignment" : undefined;
}

/** Whether the module reads a global of this name, which an import would hide. */
function readsGlobal(name: string, module: Module): boolean {
  const free = module.namesLike(name).find((each) => module.bindingsOf(name, each).length === 0);
  return free?.type === "Identifier" && referencesTo(free, module).length > 0;
}

function applied(text: string, edits: readonly Edit[]): string {
  let [result, done] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = Math.max(done, edit.end);
  }
  return result + text.slice(done);
}

/** Throws a SyntaxError if the text cannot be parsed. With `only`, it moves just the path that starts there. */
export function migrateModule(
  file: string,
  text: string,
  project: Project,
  only?: number,
): Migration {
  const migration: Migration = { moved: [], left: [], text };
  if (!MAY_NAME_PATHS.test(text)) return migration;
  const module = moduleOf(file, text);
  const meanings = new Bases(module);
  const style = styleOf(module);
  const paths = oldPathsIn(meanings, style.quote).filter(
    ({ node }) => (only ?? node.start) === node.start && !placeOf(node, module).isExcused,
  );
  if (paths.length === 0) return migration;

  const own = project.packageOf(file);
  const [alone, build] = [whyLeftAlone(module, own), buildOf(file, own)];
  const decisionOn = (old: OldPath): Decision => {
    if (alone !== undefined) return alone;
    if (isSentElsewhere(old.node, module)) return "its function is sent elsewhere to run";
    const decision = decide(old, { project, own, file, build, fates: fatesOf(old.node, meanings) });
    if (typeof decision === "string") return decision;
    const [declaration] = module.bindingsOf(decision.by, old.node);
    const isOurs =
      importsOurs(decision.by, module) && meanings.valueOf(declaration)[0]?.kind === "ours";
    if (declaration ? !isOurs : readsGlobal(decision.by, module))
      return `the name ${decision.by} means something else here`;
    const lost = lostBy(module, old.edits(""));
    return lost ? `${lost} inside it would be lost` : decision;
  };
  const edits: Edit[] = [];
  for (const old of paths) {
    const { line, column } = placeOf(old.node, module);
    const found = {
      line,
      column,
      start: old.node.start!,
      end: old.node.end!,
      dependsOnCwd: old.base === "cwd",
    };
    const decision = decisionOn(old);
    if (typeof decision === "string") migration.left.push({ ...found, why: decision });
    else {
      const call = codeOf(decision, old, style.quote);
      migration.moved.push({ ...found, by: decision.by, call });
      edits.push(...old.edits(call));
    }
  }
  if (edits.length === 0) return migration;

  const all = unusedAfter(edits, meanings);
  // Evaluated text may use any name.
  const unused =
    lostBy(module, all.edits) || readsGlobal("eval", module)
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
