// What a file in a build's output is a copy of. A build may copy a whole directory, private files and all.
import { basename, join } from "node:path";
import { isToolsName } from "../../../shared/built/tools.js";
import { entriesOf, realPath, statOfGuess } from "../../../shared/disk/look.js";
import { isShipped } from "../../../shared/formats/shipped.js";
import { SCRIPT_FILE } from "../../../shared/layout/suffixes.js";
import { lazy } from "../../../shared/values/cache.js";
import { add } from "../../analysis/index.js";
import { isSameContent } from "./content.js";
import { LARGEST } from "./peek.js";
import type { Policy } from "./policy.js";
import { holdsCredential, holdsSecrets, isNamedLikeKey, looksLikeKey } from "./secrets.js";

/** An ignored directory with more entries than this is a cache or a store, and holds no settings. */
const MOST_IGNORED_ENTRIES = 1000;

const sizeOf = (file: string): number => statOfGuess(file)?.size ?? 0;

function bySize(files: Iterable<string>): Map<number, string[]> {
  const table = new Map<number, string[]>();
  for (const file of files) add(table, sizeOf(file), file);
  return table;
}

/** The files that may be private, going by their names and by git. Nothing is read yet. */
function candidatesIn(policy: Policy, output: string | undefined): string[] {
  const found: string[] = [];
  const tracked = policy.ignores.tracked();
  const ahead = [policy.root];
  for (const directory of ahead) {
    const entries = entriesOf(directory);
    const isIgnored = policy.isIgnored(directory, true);
    if (isIgnored && (entries.length > MOST_IGNORED_ENTRIES || isToolsName(basename(directory))))
      continue;
    for (const entry of entries) {
      const path = join(directory, entry.name);
      if (entry.isDirectory()) {
        const isSkipped =
          /^(node_modules|\.git)$/.test(entry.name) || path === output || isShipped(path);
        if (!isSkipped) ahead.push(path);
        continue;
      }
      const isLocal = tracked.get(path)?.kind !== "plain" && policy.isIgnored(path, false);
      if (isLocal || holdsSecrets(path) || isNamedLikeKey(path)) found.push(path);
    }
  }
  return found.filter((file) => sizeOf(file) > 0 && sizeOf(file) <= LARGEST);
}

export class Originals {
  readonly #policy: Policy;
  readonly #candidates: () => { bySize: Map<number, string[]>; byName: Map<string, string[]> };
  readonly #committed: () => Map<number, string[]>;

  constructor(policy: Policy, output: string | undefined) {
    this.#policy = policy;
    this.#candidates = lazy(() => {
      const files = candidatesIn(policy, output);
      const byName = new Map<string, string[]>();
      for (const file of files) add(byName, basename(file), file);
      return { bySize: bySize(files), byName };
    });
    this.#committed = lazy(() => bySize(policy.projectFiles()));
  }

  #isPrivate(file: string): boolean {
    if (holdsSecrets(file) || looksLikeKey(file)) return true;
    return this.#policy.isIgnored(file, false) && holdsCredential(file);
  }

  /** Whether a file is the same as another that is committed, and is no secret. */
  isCopyOfCommitted(file: string): boolean {
    const others = this.#committed().get(sizeOf(file)) ?? [];
    const isPublic = (each: string): boolean =>
      each !== file && this.#policy.isCommitted(each) && !this.#isPrivate(each);
    // A committed link says nothing about the file that it leads to.
    return others.some((each) => isSameContent(each, file) && isPublic(realPath(each)));
  }

  /** The settings file, key or ignored file with a credential that a built file is a copy of. */
  privateOriginalOf(file: string): string | undefined {
    const { bySize: sized, byName } = this.#candidates();
    if (byName.size === 0) return undefined;
    const exact = (sized.get(sizeOf(file)) ?? []).filter((each) => isSameContent(each, file));
    // tsc reformats the JSON that it copies, and the original may have changed since the build.
    const namesakes = SCRIPT_FILE.test(file) ? [] : (byName.get(basename(file)) ?? []);
    const changed = namesakes.length > 0 && holdsCredential(file) ? namesakes : [];
    const original = [...exact, ...changed].find((each) => each !== file && this.#isPrivate(each));
    return original !== undefined && !this.isCopyOfCommitted(file) ? original : undefined;
  }
}
