// Gathers what is done with each path across modules, and sums it up as what the code names.
import { join } from "node:path";
import { statOfGuess } from "../../shared/disk/look.js";
import { ancestorsOf, isWithin } from "../../shared/layout/paths.js";
import { expressionOf, pathsNamedBy, wholePartOf, withPlaceholders } from "./patterns.js";
import type { NamedPath, Paths, Unread } from "./reading.js";
import { placeText, type CodePlace, type PlaceInFunctions } from "./syntax/place.js";
import type { Use } from "./table/functions.js";
import { HOLE, type PathValue } from "./values/value.js";

/** One pattern that one expression gives. */
interface Entry {
  path: PathValue;
  readonly uses: Set<Use>;
  readonly sites: Map<string, PlaceInFunctions>;
  hasOutputName: boolean;
}

interface Writes {
  /** The directories that the program makes, and those above them. */
  readonly directories: ReadonlySet<string>;
  /** Whether it writes something that a pattern may name, or something below that. */
  covers(pattern: string): boolean;
}

export class UseLog {
  readonly #entries = new Map<string, Entry>();
  readonly #calls = new Set<string>();
  readonly #unread = new Map<string, Unread>();
  readonly #followed = new Set<string>();
  readonly #escaped = new Set<string>();
  /** Patterns that are written, directories that are made, and by file the patterns that are tested. */
  readonly #written = new Set<string>();
  readonly #made = new Set<string>();
  readonly #tested = new Set<string>();

  readonly #absent = new Map<string, boolean>();
  readonly #joined = new WeakSet<PathValue>();
  /** The files that were not read to their ends. */
  readonly #abandoned = new Map<string, string>();

  /** Notes that some of a file's uses were not seen, so nothing is sure about its paths. */
  abandon(file: string, why: string): void {
    this.#abandoned.set(file, why);
  }

  noteCall(place: CodePlace): void {
    this.#calls.add(placeText(place));
  }

  noteUnread(unread: Unread): void {
    this.#unread.set(placeText(unread.at), unread);
  }

  noteFollowed(owner: string): void {
    this.#followed.add(owner);
  }

  /** Notes that a function may be called where that cannot be seen. */
  noteEscape(owner: string): void {
    this.#escaped.add(owner);
  }

  noteOutputName(path: PathValue): void {
    this.#entryOf(path).hasOutputName = true;
  }

  /** `file` is where the use is. */
  note(path: PathValue, use: Use | undefined, file: string): void {
    const { pattern, mkdirs, from } = path;
    const { uses } = this.#entryOf(path);
    if (use) uses.add(use);
    if (mkdirs) uses.add(mkdirs === "parent" ? "written" : "made");
    if (uses.has("written")) this.#written.add(pattern);
    if (uses.has("made")) this.#made.add(pattern);
    if (use === "tested" || use === "caught") this.#tested.add(`${file}\0${pattern}`);
    if (from && !this.#joined.has(from)) {
      this.#joined.add(from);
      this.note(from, "joined", file);
    }
  }

  #entryOf(path: PathValue): Entry {
    const key = `${placeText(path.made)}\0${path.pattern}\0${path.fault?.why}`;
    const entry = this.#entries.get(key) ?? {
      path,
      uses: new Set(),
      sites: new Map(),
      hasOutputName: false,
    };
    this.#entries.set(key, entry);
    entry.sites.set(placeText(path.site.place), path.site);
    if (path.isSure && !entry.path.isSure) entry.path = path;
    return entry;
  }

  /** Whether some call names no more than its base, so that only its users can tell more. */
  hasOpenEnds(): boolean {
    return [...this.#entries.values()].some(
      ({ path }) => !path.base || isWithin(wholePartOf(path.pattern), path.base.directory),
    );
  }

  /** Where to report an entry. Nowhere if every call of its function was followed, and those fill its holes. */
  #placesOf({ path: { pattern, fault, made }, sites }: Entry): CodePlace[] {
    const isOpen = pattern.includes(HOLE) || fault?.kind === "unread";
    const isCovered = (owner: string): boolean =>
      isOpen && this.#followed.has(owner) && !this.#escaped.has(owner);
    const places = [...sites.values()]
      .filter(({ within }) => !within.some(isCovered))
      .map(({ place }) => place);
    if (places.some((each) => placeText(each) === placeText(made))) return [made];
    return places.map((each) => ({ ...each, isExcused: each.isExcused || made.isExcused }));
  }

  finish(): Paths {
    const reading: Paths = {
      calls: this.#calls.size,
      named: [],
      unread: [...this.#unread.values()],
      throwing: [],
    };
    const writes = this.#writes();
    for (const entry of this.#entries.values()) {
      const { path, uses } = entry;
      const { pattern, base, fault, made } = path;
      const hasOnly = (...some: Use[]): boolean => [...uses].every((use) => some.includes(use));
      if (pattern === base?.source && hasOnly("joined", "shown", "harmless")) continue; // thisFile()
      const places = this.#placesOf(entry);
      const isPart =
        places.length === 0 ||
        (uses.has("joined") && hasOnly("joined", "shown", "harmless")) ||
        (!!path.isBare &&
          uses.size > 0 &&
          hasOnly("joined", "shown", "harmless", "tested", "made"));
      if (base && isPart)
        reading.named.push({ ...this.#namedBy(entry, made, writes), use: "part" });
      for (const at of base && isPart ? [] : places) {
        const named = base && this.#namedBy(entry, at, writes);
        const why = named ? (this.#abandoned.get(at.file) ?? whyUnread(path, named)) : fault!.why;
        if (why === undefined) reading.named.push(named!);
        else if (fault?.kind === "throws")
          reading.throwing.push({ at, why, isSure: path.isSure && !uses.has("caught") });
        else reading.unread.push({ at, made, why, named, call: callOf(path, at) });
      }
    }
    return { ...reading, named: withAlternatives(reading.named) };
  }

  #namedBy({ path, uses, hasOutputName }: Entry, at: CodePlace, writes: Writes): NamedPath {
    const { pattern } = path;
    const has = (...some: Use[]): boolean => some.some((use) => uses.has(use));
    const meant = uses.has("opened") ? pattern : withPlaceholders(pattern, path.base!.directory);
    const whole = wholePartOf(meant);
    const isAbsent = (each: string): boolean =>
      this.#absent.get(each) ?? this.#absent.set(each, !statOfGuess(each)).get(each)!;
    const above = ancestorsOf(whole).filter(
      (each) => each !== path.base!.directory && isWithin(path.base!.directory, each),
    );
    const isTested = (each: string): boolean => this.#tested.has(`${at.file}\0${each}`);
    const isOptional =
      has("tested", "caught") ||
      isTested(pattern) ||
      above.some((each) => isTested(each) && isAbsent(each)) ||
      (has("harmless") && !has("opened", "loaded", "passed"));
    const isOutput =
      this.#written.has(pattern) ||
      this.#made.has(pattern) ||
      writes.covers(pattern) ||
      above.some((each) => (this.#made.has(each) || this.#written.has(each)) && isAbsent(each));
    const mayBeOutput = uses.has("perhaps written") || hasOutputName || path.isEdited;
    let first = path;
    while (
      first.from &&
      isAbsent(wholePartOf(first.from.pattern)) &&
      isWithin(wholePartOf(first.from.pattern), whole)
    )
      first = first.from;
    let isExcused = at.isExcused;
    for (let each = path.from; each; each = each.from)
      isExcused ||= each.made.isExcused && !each.isBare;
    return {
      at: { ...at, isExcused },
      pattern: meant,
      path: whole,
      base: path.base!,
      use: isOutput ? "written" : isOptional ? "optional" : "read",
      reader: uses.has("opened") ? "file" : uses.has("loaded") ? "module" : undefined,
      isSure: path.isSure && (uses.has("opened") || !mayBeOutput),
      isHandedOn: has("passed", "shown") && !has("opened", "loaded"),
      isOnlyWritten:
        has("written", "made") && !has("opened", "loaded", "passed", "caught", "perhaps written"),
      isDirectoryForFile: path.mkdirs === true && has("as a file"),
      isJoined: path.from !== undefined,
      isInOutput: above.some((each) => this.#made.has(each)),
      makesParent: uses.has("written")
        ? path.mkdirs === "parent" || above.slice(1, 2).some((each) => writes.directories.has(each))
        : undefined,
      cause:
        first === path ? undefined : { at: first.site.place, path: wholePartOf(first.pattern) },
      made: path.made,
      call: callOf(path, at),
    };
  }

  #writes(): Writes {
    const absent = new Set(
      [...this.#written, ...this.#made]
        .flatMap((each) => ancestorsOf(wholePartOf(each)))
        .filter((each) => !statOfGuess(each)),
    );
    const made = new Set([...this.#made].flatMap((each) => ancestorsOf(wholePartOf(each))));
    const bases = new Set(
      [...this.#entries.values()].map(({ path }) => path.base && join(path.base.directory, HOLE)),
    );
    const open = [...this.#written]
      .filter((each) => each.includes(HOLE) && !bases.has(each))
      .map(expressionOf);
    const covers = (pattern: string): boolean =>
      absent.has(wholePartOf(pattern)) || open.some((each) => each.test(pattern));
    return { directories: made, covers };
  }
}

function callOf(path: PathValue, at: CodePlace): CodePlace {
  let first = path;
  while (first.from) first = first.from;
  return first === path ? at : first.site.place;
}

function whyUnread({ isBare }: PathValue, named: NamedPath): string | undefined {
  if (isBare) return "it names no segment";
  const isOpen = named.pattern.includes(HOLE) && isWithin(named.path, named.base.directory);
  return isOpen && pathsNamedBy(named).every((each) => each === named.path)
    ? "its first segment is known only at run time"
    : undefined;
}

/** A function may choose among paths by its arguments, so one that is there excuses the others. */
function withAlternatives(named: NamedPath[]): NamedPath[] {
  const isFollowed = ({ at, made, use }: NamedPath): boolean =>
    placeText(at) !== placeText(made) && use !== "part";
  const satisfied = new Set(
    named
      .filter((each) => isFollowed(each) && statOfGuess(each.pattern))
      .map(({ at }) => placeText(at)),
  );
  return named.map((each) =>
    isFollowed(each) && satisfied.has(placeText(each.at)) ? { ...each, isSure: false } : each,
  );
}
