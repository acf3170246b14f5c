// What has to be put into a directory, and what cannot.
import { dirname } from "node:path";
import type { Sources } from "../../shared/formats/shipped.js";
import { isWithin } from "../../shared/layout/paths.js";
import type { NamedPath } from "../analysis/index.js";
import type { Taken } from "./policy/gate.js";
import type { Caution, LeftOut, Undecided } from "./policy/reasons.js";

/** A path, or a call's place, and what is to be said of it. */
export interface PlanNote {
  readonly about: string;
  readonly why: string;
  /** What several notes have in common, where their words differ. The report gives them one line. */
  readonly cause?: string | undefined;
  /** What it says of the path `about`. It is dropped if the final plan does otherwise. */
  readonly says?: "goes" | "stays";
  /** Set for a problem that git has to settle. */
  readonly isOfCheckout?: boolean;
}

/** `group` is the destination of the named path or the package that brought it in. */
export type Item = { readonly group: string } & (
  | { readonly kind: "file"; readonly from: string }
  | { readonly kind: "directory"; readonly from: string }
  | { readonly kind: "link"; readonly to: string }
  | { readonly kind: "text"; readonly text: string }
);

/** Paths are absolute and real. */
export interface Order {
  readonly root: string;
  readonly output: string;
  readonly included: readonly string[];
  /** gitignore patterns. */
  readonly excluded: readonly string[];
  readonly withPackages: boolean;
  /** Where a mirror of the project goes. Without it, the output is shipped in place. */
  readonly release: string | undefined;
}

/** The directory that the output was built in. Output outside the project, as CDK's is, counts as the root's. */
export function builtIn({ root, output }: Order): string {
  return isWithin(root, output) ? dirname(output) : root;
}

/** A place where a call will look for what the project has at `from`. */
export interface Claim {
  readonly from: string;
  readonly to: string;
  readonly named: NamedPath;
  /** Set if other files may be there too, as built ones are beside a compiled module. */
  readonly isShared: boolean;
}

export const USE_TO = "Use --to";

export class Plan {
  /** The directory that becomes the root. */
  readonly top: string;
  /** By destination. */
  readonly items = new Map<string, Item>();
  /** The original of each group that is a package. */
  readonly packages = new Map<string, string>();
  /** Those originals that are the project's own. */
  readonly localPackages = new Set<string>();
  readonly claims = new Map<string, Claim>();
  /** For the record that the running program reads. */
  readonly leftBehind: Sources = {};
  readonly inferred: Sources = {};

  /** What goes only because it is committed: each file or directory at the package's top, with the size of those files. */
  readonly committed = new Map<string, number>();
  /** The destinations of those that have nothing else in them. */
  readonly onlyCommitted = new Set<string>();
  /** In place, the committed data that stays. */
  readonly behind: string[] = [];

  leftOut: LeftOut[] = [];
  /** The originals of the files that go and are worth a word, by the reason. */
  readonly cautions = new Map<Caution, Set<string>>();
  /** Of what is left out, the paths that the program is seen to need. `--include` takes them. */
  readonly lacking = new Set<string>();
  readonly unread: (PlanNote & { readonly isEditable?: boolean })[] = [];
  notes: PlanNote[] = [];
  /** What stops `ship` until `--include`, `--exclude` or a commit settles it. */
  undecided: Undecided[] = [];
  /** What will fail at run time. */
  problems: PlanNote[] = [];

  constructor(top: string) {
    this.top = top;
  }

  /** Whether `ship` has to end with status 1. */
  get hasFailed(): boolean {
    return this.problems.length > 0 || this.undecided.length > 0;
  }

  /** Output that is shipped in place is filled as far as it can be, unless the choice of files itself is in doubt. */
  get mustWriteNothing(): boolean {
    return this.undecided.length > 0 || this.problems.some(({ isOfCheckout }) => isOfCheckout);
  }

  /** A file of ours. A copy to the same place wins. */
  make(to: string, text: string): void {
    if (!this.items.has(to)) this.items.set(to, { kind: "text", text, group: to });
  }

  /** An empty directory, unless something else goes there. */
  keepDirectory(from: string, to: string): void {
    if (to !== this.top && !this.items.has(to))
      this.items.set(to, { kind: "directory", from, group: to });
  }

  claim(claim: Claim): void {
    const key = [claim.from, claim.to, claim.named.use, claim.named.reader].join("\0");
    if (claim.to !== this.top) this.claims.set(key, claim);
  }

  /** Notes what the gate did not let through. */
  noteLacks({ leftOut, undecided, refused }: Taken): void {
    for (const each of leftOut) this.leftOut.push(each);
    for (const each of undecided) this.undecided.push(each);
    for (const each of refused) this.problems.push(each);
  }

  caution(caution: Caution, file: string): void {
    this.cautions.set(caution, (this.cautions.get(caution) ?? new Set<string>()).add(file));
  }
}
