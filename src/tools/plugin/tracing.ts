// Shows file tracers, such as @vercel/nft, what the calls in a build's output name. They follow
// `__dirname + "/x"` even in a function that is never called.
import { dirname, join, relative } from "node:path";
import { isFile } from "../../shared/disk/look.js";
import { anyOf, API, mentionsFromApp } from "../../shared/formats/library.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { JS_FILE } from "../../shared/layout/suffixes.js";
import { builtin } from "../../shared/process/runtime.js";
import { messageOf } from "../../shared/text/printable.js";
import { lazy } from "../../shared/values/cache.js";
import { readPaths } from "../analysis/index.js";
import {
  packageWithinRoot,
  Policy,
  readApplication,
  sourceOfSite,
  sourcesAround,
  sourcesOfPackages,
  tracedIn,
  writtenSitesIn,
} from "../ship/tracers.js";
import { physical, type Layout } from "./layout.js";
import { forgetParsed, parsedModules } from "./rewrite.js";

/** A file of output. */
export interface Chunk {
  readonly file: string;
  readonly code: string;
  /** Modules in it whose calls were not bound, and so have no site. */
  readonly unbound?: readonly string[];
  replace(code: string): void;
}

export const isScript = (file: string): boolean => JS_FILE.test(file);

const NAMES_FROM_CALLER = new RegExp(`\\b${anyOf(API.fromCaller)}\\b`);

const OPENING = "\n/* from-root: files to deploy */";

/** It goes before the comments that end the code. Nothing sets the global, but no later tool can know that and drop the line. */
function withPaths(code: string, expressions: string[]): string {
  let end = code.trimEnd().length;
  for (const comment of ["\n//# sourceMappingURL=", "\n//# debugId=", OPENING]) {
    const last = code.lastIndexOf("\n", end - 1);
    if (last !== -1 && code.startsWith(comment, last)) end = last;
  }
  const body = expressions.map((each) => `f(${each});`).join("");
  return `${code.slice(0, end)}${OPENING};globalThis.__fromRootFiles&&globalThis.__fromRootFiles(function(f){${body}});${code.slice(end).replace(/^\n\/\* from-root.*/, "")}`;
}

/** For each chunk, the expressions that name its files. */
function trace<Each extends Omit<Chunk, "replace">>(
  chunks: readonly Each[],
  { root, start }: Layout["facts"],
  mayMove: boolean,
): Map<Each, string[]> {
  const found = new Map<Each, string[]>();
  const parsed = parsedModules();
  const known = new Map<string, string[]>();
  const sourcesOf = ({ code, unbound = [] }: Each): string[] => [
    ...unbound,
    ...writtenSitesIn(code)
      .map((site) => sourceOfSite(site, join(root, "index.js")))
      .filter(isFile),
    ...sourcesOfPackages(code, start, known),
  ];
  // From outside the root, a path would spell out the build machine's directories.
  const inside = chunks.filter(({ file }) => isWithin(root, physical(file)));
  const sources = new Map(inside.map((chunk) => [chunk, new Set(sourcesOf(chunk))]));
  const all = [...new Set([...sources.values()].flatMap((each) => [...each]))];
  // fromApp is never bound, so no site shows where it is called.
  const ofApplication = inside.filter(({ code }) => mentionsFromApp(code));
  if (all.length + ofApplication.length === 0) return found;

  const output = dirname(physical(inside[0]!.file));
  const around = lazy(() =>
    sourcesAround(
      [join(start, "index.js"), ...all],
      root,
      isWithin(output, start) ? undefined : output,
    ),
  );
  const own = new Set(all);
  const files = ofApplication.length > 0 ? [...new Set([...all, ...around()])] : all;
  const reading = readPaths(files, {
    parsed,
    others: around,
    ignoresUses: true,
    isWanted: (file, text) =>
      own.has(file) || !NAMES_FROM_CALLER.test(text) || mentionsFromApp(text),
  });
  const traced = tracedIn(reading, root, new Policy(root));
  const marker = [join(root, ".project-root")].filter(isFile);
  const cwd = physical(process.cwd());

  for (const [chunk, held] of sources) {
    const needed = traced.filter(
      ({ named: { base } }) =>
        held.has(base.origin) || (base.by === "fromApp" && ofApplication.includes(chunk)),
    );
    const paths = [
      ...new Set([
        ...(held.size + needed.length > 0 ? marker : []),
        ...needed.flatMap(({ files, link }) =>
          link ? [...files, join(link, "package.json")] : files,
        ),
      ]),
    ].filter((each) => isWithin(root, each));
    const from = (base: string, directory: string): string[] =>
      paths.map((path) => `${base}+${JSON.stringify(`/${toPosix(relative(directory, path))}`)}`);
    const expressions = [
      ...from("__dirname", dirname(physical(chunk.file))),
      ...(mayMove && isWithin(root, cwd) ? from("process.cwd()", cwd) : []),
    ];
    if (expressions.length > 0) found.set(chunk, expressions);
  }
  return found;
}

/** A failure is reported when the line itself is written. */
function digestOfResult(find: () => unknown): string {
  try {
    return builtin("node:crypto").createHash("sha256").update(JSON.stringify(find())).digest("hex");
  } catch {
    return "";
  }
}

// The line is written after a tool has named its files. So that one name means one content, these go into the hash.

/** For a tool that shows its chunks before it names them. */
export function digestOfChunks(chunks: Omit<Chunk, "replace">[], { facts }: Layout): string {
  return digestOfResult(() => [...trace(chunks, facts, true).values()].map(String).sort());
}

/** For a tool that does not. It covers what the whole package names. */
export function digestOfPackage({ facts: { root, start, common } }: Layout): string {
  const output = common.out ? join(root, common.out) : undefined;
  return digestOfResult(() => [
    isFile(join(root, ".project-root")),
    tracedIn(
      readApplication(packageWithinRoot(start, root), output),
      root,
      new Policy(root),
    ).flatMap(({ files }) => files.map((file) => relative(root, file))),
  ]);
}

/** `mayMove` is for frameworks that move their output before they trace it. */
export function showToTracers(
  chunks: readonly Chunk[],
  layout: Layout,
  warn: (message: string) => void,
  mayMove = false,
): void {
  try {
    for (const [chunk, expressions] of trace(chunks, layout.facts, mayMove))
      chunk.replace(withPaths(chunk.code, expressions));
  } catch (error) {
    warn(`File tracers will not see the files that from-root's calls name: ${messageOf(error)}`);
  }
  forgetParsed();
}
