// The files that an application's calls name, for a tool that copies what it is told to.
import { dirname, join } from "node:path";
import { findPackage } from "../../library/root/package.js";
import { entriesOf, isFile, readCode, realPath } from "../../shared/disk/look.js";
import { dependenciesOf, manifestIn } from "../../shared/layout/manifest.js";
import { isWithin } from "../../shared/layout/paths.js";
import {
  expressionOf,
  forApplication,
  HOLE,
  ImportResolver,
  isWritten,
  likelyImportsIn,
  lookUpPackage,
  packageNamedBy,
  pathsToCopy,
  readPaths,
  sourcesIn,
  withoutTests,
  type NamedPath,
  type ProjectPaths,
} from "../analysis/index.js";
import { take } from "./policy/gate.js";
import type { Policy } from "./policy/policy.js";
import { mayCallUs } from "./read/sources.js";

/** The packages that use the library, among one and all that it depends on. */
function usersBehind(
  name: string,
  directory: string,
  needsOf: (user: string) => string[],
): string[] {
  const first = name === "from-root" ? undefined : findPackage(name, directory);
  if (first === undefined) return [];
  const all = new Set([first]);
  for (const each of all) for (const next of needsOf(each)) all.add(next);
  const entry = new ImportResolver().fileOf(name, join(directory, "index.js"));
  const isUser = (each: string): boolean =>
    mayCallUs(each) || (each === first && /["']from-root["'/]/.test(readCode(entry ?? "") ?? ""));
  return [...all].filter((each) => isUser(each) && !isWithin(each, directory));
}

/** The sources of the packages behind some code's imports that use the library. `known` saves work between calls. */
export function sourcesOfPackages(
  code: string,
  directory: string,
  known: Map<string, string[]>,
): string[] {
  const once = (key: string, find: () => string[]): string[] =>
    known.get(key) ?? known.set(key, find()).get(key)!;
  const needsOf = (user: string): string[] =>
    once(`needs ${user}`, () =>
      dependenciesOf(manifestIn(user))
        .flatMap((name) => lookUpPackage(name, user) ?? [])
        .map(realPath),
    );
  const names = new Set(likelyImportsIn(code).flatMap((each) => packageNamedBy(each) ?? []));
  return [...names]
    .flatMap((name) => once(name, () => usersBehind(name, directory, needsOf)))
    .flatMap((user) => once(user, () => withoutTests(sourcesIn(user, []), user)));
}

/** Reads the application in `directory` and its dependencies, but not its tests or its output. */
export function readApplication(directory: string, output?: string): ProjectPaths {
  const own = withoutTests(
    sourcesIn(directory).filter((file) => output === undefined || !isWithin(output, file)),
    directory,
  );
  const known = new Map<string, string[]>();
  const theirs = new Set(
    own.flatMap((file) => sourcesOfPackages(readCode(file) ?? "", directory, known)),
  );
  return readPaths([...new Set([...own, ...theirs])], {
    isWanted: (file, text) => theirs.has(file) || isWritten(file, text),
  });
}

/** What a call needs: the files that it names and that may leave, and those by which it finds its base. */
export interface TracedFiles {
  readonly named: NamedPath;
  readonly files: string[];
  /** The link by which its package is found. */
  readonly link: string | undefined;
}

export function tracedIn(
  { named, unread }: ProjectPaths,
  root: string,
  policy: Policy,
): TracedFiles[] {
  // A build cannot stop to ask, and runs long before a commit. So a new file in a named directory counts.
  const filesAt = (path: string, isNamed: boolean): string[] => {
    const { entries, undecided } = take(policy, path, { isNamed });
    const files = entries.flatMap((each) => (each.kind === "file" ? each.path : []));
    return [...files, ...undecided.map(({ about }) => about)];
  };
  const known = new Map<string, string[]>();
  const filesNamedBy = (path: string): string[] => {
    if (!known.has(path)) known.set(path, filesAt(path, true));
    return known.get(path)!;
  };
  const forBase = ({ base }: NamedPath): string[] => {
    const marker = base.by === "fromPackage" ? "package.json" : ".project-root";
    const names = base.markers ?? (base.by === "fromHere" ? [] : [marker]);
    // A marker may be any file, such as `.env`.
    const files = names.map((name) => join(base.directory, name)).filter(isFile);
    return files.filter((file) => take(policy, file, { isBuilt: () => true }).entries.length > 0);
  };
  // Of a path such as `${name}.sql`, the end is still known.
  const byEnding = ({ pattern, path, at }: NamedPath): string[] => {
    if (!pattern.includes(HOLE) || pattern.endsWith(HOLE) || at.isExcused) return [];
    const expression = expressionOf(pattern);
    return entriesOf(path)
      .filter(({ name }) => name !== "node_modules")
      .flatMap(({ name }) => filesAt(join(path, name), false))
      .filter((file) => expression.test(file));
  };
  const traced =
    (filesOf: (named: NamedPath) => string[]) =>
    (given: NamedPath): TracedFiles => {
      const each = forApplication(given, root);
      const { packageName, source, directory } = each.base;
      const found = packageName && lookUpPackage(packageName, dirname(source));
      return {
        named: each,
        link: found !== directory ? found : undefined,
        files: [...(each.base.isRunning ? [] : filesOf(each)), ...forBase(each)],
      };
    };
  return [
    ...named.map(traced((each) => pathsToCopy(each).flatMap(filesNamedBy))),
    ...unread.flatMap((each) => each.named ?? []).map(traced(byEnding)),
  ];
}
