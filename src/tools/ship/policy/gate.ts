// The one gate that each file of the project passes, whatever has brought it.
// "What may leave" in docs/deploying.md says the same in words.
import { basename, dirname, sep } from "node:path";
import { entriesOf, realPath, statOfGuess } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { isWithin, withSeparator } from "../../../shared/layout/paths.js";
import { isLfsPointer } from "./peek.js";
import type { Policy } from "./policy.js";
import { yieldsToInclude, type Caution, type LeftOut, type Reason } from "./reasons.js";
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
  /** Databases that may be open. */
  readonly refused: string[];
}

export interface TakeOptions {
  /** Set if code names the path that is taken: as a file, or as a directory. */
  readonly isNamed?: boolean;
  /** Set where no code is sure to need the files, so that only committed ones go. */
  readonly isGuess?: boolean;
  /** Set for what a package manager reads when it installs. */
  readonly isForInstall?: boolean;
  /** Whether a path goes although git ignores it, as built code does. */
  readonly isBuilt?: (path: string) => boolean;
  /** Whether a path is passed over without a word. By default, node_modules is. */
  readonly skips?: (path: string) => boolean;
  /** Set if a link within what is taken is to be given as a link. */
  readonly keepsLinks?: boolean;
}

/** While one of these is beside it, a SQLite file is not the whole database. */
export const JOURNALS = ["-wal", "-journal"];

/** A path that the walk has come to. `real` is where it leads. */
interface Candidate {
  readonly path: string;
  readonly real: string;
  readonly type: { isFile(): boolean; isDirectory(): boolean } | undefined;
  /** Whether the directory that holds it has an entry of this name. */
  readonly hasBeside: (name: string) => boolean;
}

type Verdict = { readonly stays: Reason } | { readonly stays?: never; readonly caution?: Caution };

function candidateAt(path: string): Candidate {
  const type = statOfGuess(path);
  const real = type ? realPath(path) : path;
  const hasBeside = (name: string): boolean =>
    statOfGuess(withSeparator(dirname(real)) + name) !== undefined;
  return { path, real, type, hasBeside };
}

class Walk {
  readonly taken: Taken = { entries: [], leftOut: [], refused: [] };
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

  /** A key goes only where the code asks for it: by its name, or by its directory if it is committed. */
  #mayKeyGo(candidate: Candidate, isIgnored: boolean): boolean {
    const { real } = candidate;
    const { isNamed, isGuess, isBuilt } = this.#manner;
    // Without one of its scripts, the output would not run.
    if (isBuilt?.(real) && holdsKeyInString(real)) return true;
    if (!isNamed || isIgnored) return false;
    if (isGuess) return this.#policy.ignores.tracked().has(real);
    return candidate === this.#start || this.#policy.isCommitted(real);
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

  #judge(candidate: Candidate): Verdict {
    const policy = this.#policy;
    const { path, real, type } = candidate;
    const never = this.#whyNever(candidate);
    if (never) return { stays: never };
    const names = path === real ? [path] : [path, real];
    if (policy.isInstalled(real) || names.some((each) => policy.isIncluded(each))) return {};

    const isFile = type!.isFile();
    const isIgnored = names.some((each) => policy.isIgnored(each, !isFile));
    if (names.some(holdsSecrets)) {
      const isHarmless = this.#manner.isForInstall && !isIgnored && holdsPlainSettings(real);
      if (!isHarmless) return { stays: "secret" };
    }
    const isKey = isFile && names.some(looksLikeKey);
    if (isKey && !this.#mayKeyGo(candidate, isIgnored)) return { stays: "secret" };
    const stays = this.#whyUnasked(candidate, isIgnored);
    if (stays) return { stays };
    if (isFile && isLfsPointer(real)) return { caution: "pointer" };
    return isKey ? { caution: "key" } : {};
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
    const verdict: Verdict = above.includes(real)
      ? { stays: "link in a circle" }
      : this.#judge(candidate);
    const isDirectory = type?.isDirectory() ?? false;
    if (verdict.stays !== undefined) {
      const mayHoldIncluded = isDirectory && yieldsToInclude(verdict.stays);
      if (mayHoldIncluded && this.#policy.holdsIncluded(path)) this.#enter(candidate, above);
      else this.taken.leftOut.push({ about: path, reason: verdict.stays });
    } else if (isDirectory) this.#enter(candidate, above);
    else this.#takeFile(candidate, verdict.caution);
  }

  #takeFile({ path, real, hasBeside }: Candidate, caution: Caution | undefined): void {
    const database = basename(real).replace(/-(wal|shm|journal)$/, "");
    const mayBeOpen = JOURNALS.some((end) => hasBeside(database + end)) && hasBeside(database);
    if (!mayBeOpen) this.taken.entries.push({ path, real, kind: "file", caution });
    else if (this.#manner.isGuess)
      this.taken.leftOut.push({ about: path, reason: "open database" });
    else this.taken.refused.push(withSeparator(dirname(path)) + database);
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
