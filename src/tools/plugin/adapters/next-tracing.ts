// What Next's tracers have to be told for its standalone output: what to add, and what to keep out.
import { basename, dirname, extname, join, parse, relative } from "node:path";
import { entriesOf, isDirectory, isFile, readCode } from "../../../shared/disk/look.js";
import { ancestorsOf, isWithin, toPosix } from "../../../shared/layout/paths.js";
import { HOLE, likelyImportsIn, sourcesIn, type NamedPath } from "../../analysis/index.js";
import { builtPartsOf, Policy, readApplication, tracedIn } from "../../ship/tracers.js";

type Lists = Record<string, string[]>;

export interface Tracing {
  outputFileTracingRoot?: string;
  outputFileTracingIncludes?: Lists;
  outputFileTracingExcludes?: Lists;
}

/** The application's directory, the project's root, and Next's output. */
export interface NextDirectories {
  readonly directory: string;
  readonly root: string;
  readonly output: string;
}

/** Turbopack and webpack escape in different ways, but both know "?". */
const asGlob = (path: string): string => toPosix(path).replace(/[*[\]{}()!\\]/g, "?");

/** With webpack, Next puts the application's directory before an exclusion as it is, and takes "app (copy)" for a pattern too. */
function exclusionOf(path: string, directory: string): string {
  const isPattern = asGlob(directory) !== toPosix(directory) && !process.env.TURBOPACK;
  const from = isPattern ? parse(directory).root : directory;
  return `${toPosix(relative(directory, from)) || "."}/${asGlob(relative(from, path))}`;
}

const added = (lists: Lists | undefined, globs: string[]): Lists => ({
  ...lists,
  "/**": [...(lists?.["/**"] ?? []), ...new Set(globs)],
});

/** The names in the paths that the application imports, or finds without us. */
function namesUsedIn(directory: string): Set<string> {
  const texts = sourcesIn(directory).map((file) => readCode(file) ?? "");
  const paths = texts.flatMap((text) => [
    ...likelyImportsIn(text),
    ...(text.match(
      /(?:process\.cwd\(\)|__dirname|import\.meta\.\w+|\b(?:resolve|URL|readFile\w*|readdir\w*)\(\s*(?=["'`]))[^;)]*/g,
    ) ?? []),
  ]);
  return new Set(paths.flatMap((path) => path.split(/[\\/"'`]/)));
}

/**
 * A tracer takes `join(ours, id + ".md")` for any such file in the application's directory. These globs
 * hold back the ignored ones, but for those that the application uses by itself.
 */
function heldBack(
  joined: NamedPath[],
  { directory, output }: NextDirectories,
  policy: Policy,
  includes: string[],
): string[] {
  if (joined.length === 0) return [];
  const suffixes = new Set(
    joined.map(({ pattern }) => extname(pattern)).map((each) => (each.includes(HOLE) ? "" : each)),
  );
  const used = namesUsedIn(directory);
  const wanted = includes.map((glob) => join(directory, glob.replace(/[^/]*[*?{[].*/s, "")));
  const isUsed = (path: string): boolean =>
    used.has(basename(path)) ||
    wanted.some((each) => isWithin(each, path) || isWithin(path, each)) ||
    ancestorsOf(dirname(path)).some(
      (each) =>
        each !== directory &&
        isWithin(directory, each) &&
        isFile(join(each, "package.json")) &&
        builtPartsOf(each).includes(path),
    );
  const ignoredIn = (parent: string): string[] =>
    entriesOf(parent).flatMap((entry) => {
      const path = join(parent, entry.name);
      if (/^(node_modules|\.git|\.vercel)$/.test(entry.name) || isWithin(path, output)) return [];
      if (policy.isIgnored(path, entry.isDirectory())) return [path];
      return entry.isDirectory() ? ignoredIn(path) : [];
    });
  return ignoredIn(directory)
    .filter((path) => !isUsed(path))
    .flatMap((path) => {
      const glob = exclusionOf(path, directory);
      if (isDirectory(path)) return [...suffixes].map((suffix) => `${glob}/**/*${asGlob(suffix)}`);
      return [...suffixes].some((suffix) => path.endsWith(suffix)) ? [glob] : [];
    });
}

/** The settings to put over those that are `given`, and whether they list a link. */
export function tracingFor(
  given: Tracing,
  hasRoot: boolean,
  places: NextDirectories,
): [Tracing, boolean] {
  const { directory, root, output } = places;
  const policy = new Policy(root, output);
  const traced = tracedIn(readApplication(directory, output), root, policy);
  const files = traced.flatMap(({ files, link }) => (link ? [...files, link] : files));
  const includes = files.map((file) => asGlob(relative(directory, file)));
  const joined = traced.map(({ named }) => named).filter(({ isJoined }) => isJoined);
  const excludes = heldBack(
    joined,
    places,
    policy,
    Object.values(given.outputFileTracingIncludes ?? {}).flat(),
  );
  // Next copies nothing from above its tracing root, which by default may be the application's directory.
  const needsRoot = traced.some(
    ({ named: { base } }) => !isWithin(directory, base.directory) && isWithin(root, base.directory),
  );
  const settings = {
    ...(includes.length > 0 && {
      outputFileTracingIncludes: added(given.outputFileTracingIncludes, includes),
    }),
    ...(excludes.length > 0 && {
      outputFileTracingExcludes: added(given.outputFileTracingExcludes, excludes),
    }),
    ...(needsRoot && !hasRoot && !given.outputFileTracingRoot && { outputFileTracingRoot: root }),
  };
  return [settings, traced.some(({ link }) => link)];
}
