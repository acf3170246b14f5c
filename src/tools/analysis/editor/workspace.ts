// What `check` knows of a project, kept for an editor that asks about one file at a time, for hours.
import { ignoreTestFor } from "../../../library/project/ignored.js";
import { statOfGuess } from "../../../shared/disk/look.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { clearCache, lazy } from "../../../shared/values/cache.js";
import { judged, type CheckMessage } from "../check.js";
import { LocalCopies } from "../copies.js";
import { readPaths } from "../read.js";
import type { Paths, ProjectPaths } from "../reading.js";
import { ImportResolver } from "../resolver.js";
import { isWritten, sourcesIn } from "../sources.js";
import { moduleOf } from "../syntax/module.js";
import { add } from "../syntax/scope.js";
import { PathChecker } from "../verdict.js";

/** A project of up to this many sources is looked over for each file that is asked about again. */
const FEW_SOURCES = 200;
/** A larger one is looked over no more often than keeps that to a fiftieth of the time. */
const PATIENCE = 50;
/** Past this many changed files, all is read again. */
const MOST_CHANGED = 40;

const stampOf = (file: string): string => {
  const stats = statOfGuess(file);
  return `${stats?.ctimeMs} ${stats?.size}`;
};

/** One reading of the whole project. */
class Snapshot {
  readonly stamps: ReadonlyMap<string, string>;
  readonly reading: ProjectPaths;
  readonly namedIn = new Map<string, ProjectPaths["named"]>();
  readonly importersOf = lazy(() => {
    const [resolver, all] = [new ImportResolver(), new Map<string | undefined, string[]>()];
    for (const [file, specifiers] of this.reading.read)
      for (const each of specifiers) add(all, resolver.fileOf(each, file), file);
    return all;
  });
  readonly written = lazy(() => this.reading.named.filter(({ use }) => use === "written"));

  constructor(stamps: ReadonlyMap<string, string>) {
    this.stamps = stamps;
    this.reading = readPaths([...stamps.keys()], { isWanted: isWritten });
    for (const each of this.reading.named)
      for (const file of new Set([each.at.file, each.cause?.at.file ?? each.at.file]))
        add(this.namedIn, file, each);
  }
}

export class Workspace {
  readonly #root: string;
  readonly #asked = new Set<string>();
  #snapshot: Snapshot | undefined;
  /** The sources that were made, changed or removed since the snapshot. */
  #changed: string[] = [];
  #checker: () => PathChecker = () => new PathChecker(this.#root);
  #nextLook = 0;

  constructor(root: string) {
    this.#root = root;
  }

  #lookOver(isAgain: boolean): Snapshot {
    const known = this.#snapshot;
    const isDue =
      performance.now() > this.#nextLook || (isAgain && known!.stamps.size <= FEW_SOURCES);
    if (known && !isDue) return known;
    const start = performance.now();
    const stamps = new Map(sourcesIn(this.#root).map((file) => [file, stampOf(file)]));
    const cost = performance.now() - start;
    const all = new Set([...stamps.keys(), ...(known?.stamps.keys() ?? [])]);
    this.#changed = [...all].filter((file) => known?.stamps.get(file) !== stamps.get(file));
    if (!known || this.#changed.length > MOST_CHANGED)
      [this.#snapshot, this.#changed] = [new Snapshot(stamps), []];
    // These cost more in a larger project, so they are kept as long. A judge's listings are not.
    const [ignores, copies] = [ignoreTestFor(this.#root), new LocalCopies(this.#root)];
    this.#checker = () => new PathChecker(this.#root, { ignores, copies });
    this.#nextLook = performance.now() + PATIENCE * cost;
    return this.#snapshot!;
  }

  /** `check`'s findings in one file, if that had `text`. */
  findingsIn(file: string, text: string, isSaved: boolean): CheckMessage[] {
    const isAgain = this.#asked.has(file);
    this.#asked.add(file);
    if (isAgain) clearCache();
    const snapshot = this.#lookOver(isAgain);
    const here = (paths: Omit<Paths, "calls">): ReturnType<typeof judged> => {
      const { findings, notes } = judged({ ...paths, unread: [] }, this.#checker());
      const isHere = (each: CheckMessage): boolean => each.file === file;
      return { findings: findings.filter(isHere), notes: notes.filter(isHere), unread: [] };
    };
    const { reading, namedIn, stamps } = snapshot;
    if (isSaved && !isAgain && this.#changed.length === 0 && stamps.get(file) === stampOf(file))
      return reading.read.has(file)
        ? here({ ...reading, named: namedIn.get(file) ?? [] }).findings
        : [];
    if (!stamps.has(file) && this.#checker().ignores.isIgnored(file, false)) return [];

    // Other modules can only excuse a path, or make it surer, so they are read only for one that is at fault.
    const alone = here(this.#read(snapshot, file, text, []));
    const faulty = [...alone.findings, ...alone.notes].flatMap(({ fault }) => fault.path ?? []);
    if (faulty.length === 0) return alone.findings;
    return here(this.#read(snapshot, file, text, this.#bearingOn(snapshot, file, faulty))).findings;
  }

  #read({ reading }: Snapshot, file: string, text: string, others: string[]): ProjectPaths {
    const parsed = new Map([[file, moduleOf(file, text)]]);
    const isWanted = (each: string, code: string): boolean =>
      each === file || isWritten(each, code);
    const files = [...new Set([file, ...others.filter(statOfGuess)])];
    const isOffering = (each: string): boolean =>
      reading.offering.has(each) || this.#changed.includes(each);
    return readPaths(files, { parsed, isWanted, isOffering });
  }

  /** The files that may write one of these paths, or use a path of `file`'s. */
  #bearingOn({ importersOf, written, reading }: Snapshot, file: string, paths: string[]): string[] {
    const users = new Set([file]);
    for (const each of users)
      if (reading.offering.has(each))
        for (const importer of importersOf().get(each) ?? []) users.add(importer);
    const writes = written().filter((each) =>
      paths.some((path) => isWithin(each.path, path) || isWithin(path, each.path)),
    );
    const writers = writes.flatMap(({ at, made }) => [at.file, made.file]);
    // What a module exports may be written by one that imports it.
    const theirUsers = writers.flatMap(
      (each) => (reading.offering.has(each) && importersOf().get(each)) || [],
    );
    return [...users, ...writers, ...theirUsers, ...this.#changed];
  }
}
