// The one gate that each file of the project passes, whatever has brought it.
// "What may leave" in docs/deploying.md says the same in words.
import { basename, dirname, sep } from "node:path";
import { isGenerated } from "../../../shared/built/tools.js";
import { entriesOf, realPath, statOfGuess } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { isWithin, withSeparator } from "../../../shared/layout/paths.js";
import { SOURCE_FILE } from "../../../shared/layout/suffixes.js";
import { isDatabase, isDump, JOURNALS, withoutJournalSuffix } from "./databases.js";
import type { Originals } from "./originals.js";
import { isLfsPointer } from "./peek.js";
import type { Policy } from "./policy.js";
import {
  LFS_POINTER,
  OPEN_DATABASE,
  yieldsToInclude,
  type Caution,
  type LeftOut,
  type Reason,
  type Undecided,
} from "./reasons.js";
import { holdsKeyInString, holdsPlainSettings, holdsSecrets, looksLikeKey } from "./secrets.js";

/** A file, an empty directory, or a link that was not followed. */
export interface TakenEntry {
  /** The name by which it was reached, and where that leads. */
  readonly path: string;
  readonly real: string;
  readonly kind: "file" | "directory" | "link";
  /** What the gate saw in it. */
  readonly caution?: Caution | undefined;
}

export interface Taken {
  readonly entries: TakenEntry[];
  readonly leftOut: LeftOut[];
  readonly undecided: Undecided[];
  /** What is needed, and cannot be copied as it is. */
  readonly refused: {
    readonly about: string;
    readonly why: string;
    readonly isOfCheckout?: boolean;
  }[];
}

export interface TakeOptions {
  /** Set if code names the path that is taken: as a file, or as a directory. */
  readonly isNamed?: boolean;
  /** Set if it is only a pattern that the code names, which the path happens to match. */
  readonly isMatch?: boolean;
  /** Set where no code is sure to need the files, so that only committed ones go. */
  readonly isGuess?: boolean;
  /** Set for what a package manager reads when it installs. */
  readonly isForInstall?: boolean;
  /** Whether a path goes although git ignores it, as built code does. */
  readonly isBuilt?: (path: string) => boolean;
  /** Tells what such a path may be a copy of. */
  readonly originals?: Originals;
  /** Set for the build's output. It goes whole, so nothing in it has to be committed. */
  readonly isOutput?: boolean;
  /** Whether a path is passed over without a word. By default, node_modules is. */
  readonly skips?: (path: string) => boolean;
  /** Set if a link within what is taken is to be given as a link. */
  readonly keepsLinks?: boolean;
}

/** A path that the walk has come to. `real` is where it leads. */
interface Candidate {
  readonly path: string;
  readonly real: string;
  readonly type: { isFile(): boolean; isDirectory(): boolean } | undefined;
  /** Whether the directory that holds it has an entry of this name. */
  readonly hasBeside: (name: string) => boolean;
}

type Verdict =
  | { readonly kind: "goes"; readonly caution?: Caution }
  | { readonly kind: "stays"; readonly reason: Reason; readonly original?: string }
  | { readonly kind: "undecided"; readonly reason: Undecided["reason"] }
  | { readonly kind: "needed pointer" };

const GOES: Verdict = { kind: "goes" };
const stays = (reason: Reason): Verdict => ({ kind: "stays", reason });

function candidateAt(path: string): Candidate {
  const type = statOfGuess(path);
  const real = type ? realPath(path) : path;
  const hasBeside = (name: string): boolean =>
    statOfGuess(withSeparator(dirname(real)) + name) !== undefined;
  return { path, real, type, hasBeside };
}

/** Whether the user has asked for a private file. A directory will do for one that is only ignored. */
export function mayLeave(policy: Policy, file: string): boolean {
  if (policy.isIncluded(file)) return true;
  return policy.isInIncluded(file) && !holdsSecrets(file) && !looksLikeKey(file);
}

class Walk {
  readonly taken: Taken = { entries: [], leftOut: [], undecided: [], refused: [] };
  readonly #policy: Policy;
  readonly #manner: TakeOptions;
  readonly #start: Candidate;

  constructor(policy: Policy, start: Candidate, manner: TakeOptions) {
    this.#policy = policy;
    this.#start = start;
    this.#manner = manner;
  }

  /** What nothing overrules. */
  #whyNever({ path, real, type }: Candidate): Reason | undefined {
    const { root, output, ignores } = this.#policy;
    if (!type?.isDirectory() && !type?.isFile()) return "no file";
    if (type.isDirectory() && installedPackageOf(path) === undefined && isWithin(real, root))
      return "whole root";
    const isGits = (each: string): boolean => {
      const inside = isWithin(ignores.top, each) ? each.slice(ignores.top.length) : each;
      return `${inside}${sep}`.includes(`${sep}.git${sep}`);
    };
    if (isGits(path) || isGits(real)) return "git's own";
    return output !== undefined && isWithin(output, real) ? "in the output" : undefined;
  }

  /** Whether the code names this very file, and not a directory or a pattern that has it. */
  #isAskedFor(candidate: Candidate): boolean {
    return candidate === this.#start && !this.#manner.isMatch;
  }

  /** A key goes only where the code asks for it: by its name, or by its directory if it is committed. */
  #mayKeyGo(candidate: Candidate, isIgnored: boolean): boolean {
    const { real } = candidate;
    const { isNamed, isGuess, isBuilt } = this.#manner;
    // Without one of its scripts, the output would not run.
    if (isBuilt?.(real) && holdsKeyInString(real)) return true;
    if (!isNamed || isIgnored) return false;
    if (isGuess) return this.#policy.ignores.tracked().has(real);
    return this.#isAskedFor(candidate) || this.#policy.isCommitted(real);
  }

  /** What `--include` overrules, also for a directory around it. */
  #whyUnasked({ path, real, type }: Candidate, isIgnored: boolean): Reason | undefined {
    const policy = this.#policy;
    const { isBuilt, isGuess } = this.#manner;
    const isDirectory = type!.isDirectory();
    if (policy.isInIncluded(path) || policy.isInIncluded(real)) return undefined;
    // A link that the build has made goes by what it leads to.
    const isMadeLink = real !== path && isBuilt?.(path) && !policy.isIgnored(real, isDirectory);
    if (policy.isOverlooked(real) && !isBuilt?.(real)) return "overlooked";
    if (isIgnored && !isBuilt?.(real) && !isMadeLink) return "ignored";
    const mustBeCommitted = isGuess && !isDirectory && isWithin(policy.root, real);
    if (mustBeCommitted && !policy.isCommitted(real) && !isBuilt?.(real)) return "uncommitted";
    // A linked package may be anywhere, but a link in the project is not followed out of it.
    const leadsOut = real !== path && !isWithin(policy.ignores.top, real);
    const isForeign = leadsOut && !isBuilt?.(real) && installedPackageOf(real) === undefined;
    return isForeign ? "link out of the project" : undefined;
  }

  /** For a file that nothing else keeps back. It may hold people's records, or be somebody's scratch file. */
  #weighRecords(candidate: Candidate, isIgnored: boolean): Verdict | undefined {
    const policy = this.#policy;
    const { path, real } = candidate;
    const { isBuilt, isGuess, isNamed, isOutput, originals } = this.#manner;
    if (policy.isInIncluded(path) || policy.isInIncluded(real)) return undefined;
    if (isIgnored) {
      const isLeftByRun =
        !SOURCE_FILE.test(real) && isDatabase(real) && !originals?.isCopyOfCommitted(real);
      return isLeftByRun ? { kind: "undecided", reason: "database in the output" } : undefined;
    }
    if (this.#isAskedFor(candidate) && (isNamed || !isGuess)) return undefined;
    if (!policy.knowsCommits())
      return isDatabase(real) || isDump(real) ? stays("database without git") : undefined;

    const isOwn = isWithin(policy.ignores.top, policy.originalOf(real));
    if (!isOwn || isOutput || policy.isCommitted(real) || isBuilt?.(real)) return undefined;
    const isMade = SOURCE_FILE.test(real) && isGenerated(real);
    return isMade ? undefined : { kind: "undecided", reason: "uncommitted" };
  }

  #judge(candidate: Candidate): Verdict {
    const policy = this.#policy;
    const { path, real, type } = candidate;
    const { isBuilt, isGuess, isForInstall, isOutput, originals } = this.#manner;
    const never = this.#whyNever(candidate);
    if (never) return stays(never);
    const names = path === real ? [path] : [path, real];
    if (policy.isInstalled(real) || names.some((each) => policy.isIncluded(each))) return GOES;

    const isFile = type!.isFile();
    const isIgnored = names.some((each) => policy.isIgnored(each, !isFile));
    const mayBeCopy =
      isFile && (isIgnored ? isBuilt?.(real) : isOutput && !policy.ignores.tracked().has(real));
    const original = mayBeCopy ? originals?.privateOriginalOf(real) : undefined;
    if (original !== undefined && mayLeave(policy, original)) return GOES;
    if (names.some(holdsSecrets)) {
      const isHarmless = isForInstall && !isIgnored && holdsPlainSettings(real);
      if (!isHarmless) return stays("secret");
    }
    const isKey = isFile && names.some(looksLikeKey);
    if (isKey && !this.#mayKeyGo(candidate, isIgnored)) return stays("secret");
    if (original !== undefined)
      return { kind: "stays", reason: "copy of a private file", original };
    const unasked = this.#whyUnasked(candidate, isIgnored);
    if (unasked) return stays(unasked);
    if (!isFile) return GOES;
    if (isLfsPointer(real))
      return isGuess ? { kind: "goes", caution: "pointer" } : { kind: "needed pointer" };
    return (
      this.#weighRecords(candidate, isIgnored) ?? (isKey ? { kind: "goes", caution: "key" } : GOES)
    );
  }

  /** `--exclude` holds where no code is sure to need a path. Nor can any name a path that is not UTF-8. */
  #isExcluded({ path, type }: Candidate): boolean {
    if (!this.#manner.isGuess && !path.includes("\ufffd")) return false;
    return type?.isDirectory() ? this.#policy.isExcludedWhole(path) : this.#policy.isExcluded(path);
  }

  /** `above` are the real directories on the way here. */
  visit(candidate: Candidate, above: readonly string[] = []): void {
    const { path, real, type } = candidate;
    if (this.#isExcluded(candidate)) return;
    const verdict = above.includes(real) ? stays("link in a circle") : this.#judge(candidate);
    const isDirectory = type?.isDirectory() ?? false;
    if (verdict.kind === "stays") {
      const { reason, original } = verdict;
      const mayHoldIncluded = isDirectory && yieldsToInclude(reason);
      if (mayHoldIncluded && this.#policy.holdsIncluded(path)) this.#enter(candidate, above);
      else this.taken.leftOut.push({ about: path, reason, ...(original && { path: original }) });
    } else if (isDirectory) this.#enter(candidate, above);
    else this.#takeFile(candidate, verdict);
  }

  #takeFile(candidate: Candidate, verdict: Verdict): void {
    const { path, real, hasBeside } = candidate;
    const { entries, leftOut, undecided, refused } = this.taken;
    const policy = this.#policy;
    // `--exclude` settles what would stop `ship`, unless the code cannot do without that very file.
    const isExcluded = (): boolean =>
      [path, real].some((each) => policy.isExcluded(withoutJournalSuffix(policy.originalOf(each))));
    if (verdict.kind !== "goes" && !this.#isAskedFor(candidate) && isExcluded()) {
      leftOut.push({ about: path, reason: "excluded" });
      return;
    }

    const database = withoutJournalSuffix(basename(real));
    const mayBeOpen = JOURNALS.some((end) => hasBeside(database + end)) && hasBeside(database);
    if (mayBeOpen && this.#manner.isGuess) leftOut.push({ about: path, reason: "open database" });
    else if (mayBeOpen)
      refused.push({ about: withSeparator(dirname(path)) + database, why: OPEN_DATABASE });
    else if (verdict.kind === "needed pointer")
      refused.push({ about: path, why: LFS_POINTER, isOfCheckout: true });
    else if (verdict.kind === "undecided") undecided.push({ about: real, reason: verdict.reason });
    else if (verdict.kind === "goes")
      entries.push({ path, real, kind: "file", caution: verdict.caution });
  }

  #enter({ path, real }: Candidate, above: readonly string[]): void {
    const { skips = (each) => basename(each) === "node_modules", keepsLinks } = this.#manner;
    const listed = entriesOf(path);
    const names = new Set(listed.map(({ name }) => name));
    const hasBeside = (name: string): boolean => names.has(name);
    const inside = listed.filter(({ name }) => !skips(withSeparator(path) + name));
    if (inside.length === 0) this.taken.entries.push({ path, real, kind: "directory" });
    const onTheWay = [...above, real];
    for (const entry of inside) {
      const each = withSeparator(path) + entry.name;
      if (!entry.isSymbolicLink()) {
        const inner = withSeparator(real) + entry.name;
        this.visit({ path: each, real: inner, type: entry, hasBeside }, onTheWay);
        continue;
      }
      const target = candidateAt(each);
      if (target.type && keepsLinks && isWithin(this.#start.real, target.real))
        this.taken.entries.push({ path: each, real: target.real, kind: "link" });
      else this.visit(target, onTheWay);
    }
  }
}

/** All that is at or below `start`, which exists: what may leave, and what stays and why. */
export function take(policy: Policy, start: string, manner: TakeOptions = {}): Taken {
  const candidate = candidateAt(start);
  const walk = new Walk(policy, candidate, manner);
  walk.visit(candidate);
  return walk.taken;
}
