// All that a package names from the working directory. Two paths of which one lies in the other move together, or not at all.
import { relative } from "node:path";
import { isWithin } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import {
  add,
  HOLE,
  isNamedLikeTest,
  isWritten,
  moduleOf,
  placeText,
  type CodePlace,
} from "../analysis/index.js";
import {
  examine,
  IF_OWN_DIRECTORY,
  IF_OWN_FILE,
  knownPartOf,
  pathsOf,
  WHERE_OPENED,
  type Examined,
  type OldPath,
  type Package,
  type Project,
  type Refusal,
} from "../fix/index.js";
import { readSaved } from "./saved.js";

interface CwdPath {
  readonly path: string;
  readonly at: CodePlace;
  /** Missing if it may move. */
  readonly stays?: "written" | "left" | undefined;
}

/** A path that reaches `fs` or a library by a way that no edit can follow. */
export interface Stray {
  readonly at: CodePlace;
  readonly why: string;
  /** For one that is made absolute: it needs no word if that is done in a place which was found. */
  readonly path?: string;
}

/** What is kept of one module. */
export interface Summary {
  readonly paths: readonly CwdPath[];
  readonly strays: readonly Stray[];
  /** What its old paths name. */
  readonly found: readonly string[];
  readonly unread: readonly CodePlace[];
  readonly explained: readonly CodePlace[];
}

function aboveOf(path: string): string[] {
  const names = path.split("/");
  return names.map((_, at) => names.slice(0, at + 1).join("/"));
}

export function summaryOf(examined: Examined, project: Project): Summary {
  const { paths } = examined;
  const { module } = examined.meanings;
  const { flows, unread, explained } = examined.flows();
  const { isApp, directory = project.root } = project.options;
  const own = paths.filter(({ old }) => old.base === "cwd");
  const found = new Set(own.flatMap(({ old }) => pathsOf(old)));
  const isTest = isNamedLikeTest(relative(project.packageOf(module.file).directory, module.file));
  // A string that this module is seen to give has been decided on already. What a test passes is not the program's.
  const strays = flows.filter(
    ({ path, isRelative, use, start }) =>
      isRelative && (use === start ? !found.has(knownPartOf(path)) : !isTest),
  );
  const placeOf = ({ file, line }: CodePlace): string => `${project.shown(file)}:${line}`;
  const absolute = flows
    .filter(({ isRelative, use, start }) => !isRelative && (use === start || !isTest))
    .map(({ path, use, constant }) => ({
      // However many paths are made from a constant, that is the one place to fix.
      at: constant ?? use,
      path: knownPartOf(path),
      why: constant
        ? `it holds the working directory, and other paths are made from it. ${IF_OWN_DIRECTORY}`
        : `its path may be made from the working directory, by way of a value that comes from elsewhere. ${IF_OWN_FILE}`,
    }));
  const isInScope = isWithin(directory, module.file);
  const all: CwdPath[] = [
    ...own.flatMap(({ old, at }) => {
      const advice = examined.adviceOn(old);
      const isWritten = advice.kind === "leave" && advice.cause === "written";
      const isLeft = advice.kind !== "edit" || at.isExcused || !isInScope;
      return pathsOf(old).map((path): CwdPath => {
        if (isWritten) return { path, at, stays: "written" };
        return { path, at, stays: isLeft ? "left" : undefined };
      });
    }),
    ...flows
      .filter(({ isWritten }) => isWritten && !isApp)
      .map(({ path, start }): CwdPath => ({
        path: knownPartOf(path),
        at: start,
        stays: "written",
      })),
    ...strays.map(({ path, start }): CwdPath => ({
      path: knownPartOf(path),
      at: start,
      stays: "left",
    })),
  ];
  return {
    // A test that stays does not keep the program from working elsewhere.
    paths: all.filter(({ path, stays }) => path !== "." && !(isTest && stays === "left")),
    found: [...found],
    unread: isTest ? [] : unread.filter(({ isExcused }) => !isExcused),
    explained,
    strays: [
      ...absolute,
      ...strays.flatMap(({ path, use, start }) => {
        const shown = quote(path.replaceAll(HOLE, "…"));
        if (use === start)
          return {
            at: use,
            why: `it gets the relative path ${shown} from elsewhere. ${WHERE_OPENED}`,
          };
        return [
          {
            at: use,
            why: `it gets the relative path ${shown} from ${placeOf(start)}. Fix it there`,
          },
          {
            at: start,
            why: `${shown} goes on to ${placeOf(use)}, where it is used as a path. ${IF_OWN_FILE}`,
          },
        ];
      }),
    ],
  };
}

export class Survey {
  readonly #project: Project;
  /** By the outermost path of each group, the member that keeps it where it is. */
  readonly #staying = new Map<string, CwdPath>();
  readonly #all: ReadonlySet<string>;
  readonly #strays = new Map<string, Stray[]>();
  readonly #unread = new Map<string, CodePlace[]>();

  constructor(summaries: readonly Summary[], project: Project) {
    this.#project = project;
    const paths = summaries.flatMap((each) => each.paths);
    this.#all = new Set(paths.map(({ path }) => path));
    for (const each of paths) {
      const group = this.#groupOf(each.path);
      // --app cannot move a group that something else keeps.
      if (each.stays && this.#staying.get(group)?.stays !== "left") this.#staying.set(group, each);
    }
    const found = new Set(summaries.flatMap((each) => each.found));
    for (const stray of summaries.flatMap((each) => each.strays)) {
      if (stray.path !== undefined && aboveOf(stray.path).some((each) => found.has(each))) continue;
      add(this.#strays, stray.at.file, stray);
    }
    const explained = new Set(summaries.flatMap((each) => each.explained.map(placeText)));
    for (const place of summaries.flatMap((each) => each.unread))
      if (!explained.has(placeText(place))) add(this.#unread, place.file, place);
  }

  #groupOf(path: string): string {
    return aboveOf(path).find((each) => this.#all.has(each)) ?? path;
  }

  /** Why a path that could move has to stay. */
  objectionTo(old: OldPath): Refusal | undefined {
    const groups = old.base === "cwd" ? pathsOf(old).map((path) => this.#groupOf(path)) : [];
    const [other] = groups.flatMap((group) => this.#staying.get(group) ?? []);
    if (!other) return undefined;
    const place = `${this.#project.shown(other.at.file)}:${other.at.line}`;
    const remedy = "Move both or neither";
    return other.stays === "written"
      ? {
          why: `it goes with ${quote(other.path)}, which ${place} writes`,
          remedy,
          cause: "written",
        }
      : { why: `it goes with ${quote(other.path)} at ${place}, which is left`, remedy };
  }

  /** The calls of `fs` in a file whose paths could not be worked out. */
  unreadIn(file: string): readonly CodePlace[] {
    return this.#unread.get(file) ?? [];
  }

  straysIn(file: string): readonly Stray[] {
    return this.#strays.get(file) ?? [];
  }
}

interface OnDisk {
  readonly summaries: ReadonlyMap<string, Summary>;
  readonly survey: Survey;
}

const known = new WeakMap<Package, OnDisk>();

function readPackage(own: Package, project: Project): OnDisk {
  const summaries = new Map<string, Summary>();
  for (const file of own.sources().filter((each) => project.packageOf(each) === own))
    try {
      const { text } = readSaved(file);
      if (isWritten(file, text))
        summaries.set(file, summaryOf(examine(moduleOf(file, text), project), project));
    } catch {
      // It is reported when its own turn comes.
    }
  return { summaries, survey: new Survey([...summaries.values()], project) };
}

/** The survey of a module's package, with this module as it was examined, saved or not. */
export function surveyWith(examined: Examined, project: Project): Survey {
  const { file } = examined.meanings.module;
  const own = project.packageOf(file);
  const { summaries, survey } =
    known.get(own) ?? known.set(own, readPackage(own, project)).get(own)!;
  const summary = summaryOf(examined, project);
  if (JSON.stringify(summary) === JSON.stringify(summaries.get(file))) return survey;
  return new Survey([...new Map(summaries).set(file, summary).values()], project);
}
