// Whether from-root/chdir would fix every entry, and how to load it. It is advised only then.
import { dirname, join, relative, resolve } from "node:path";
import { homeOfScript } from "../../../library/root/home.js";
import { projectRootOf } from "../../../library/root/search.js";
import { twinOf } from "../../../shared/built/index.js";
import { statOfGuess } from "../../../shared/disk/look.js";
import { manifestIn } from "../../../shared/layout/manifest.js";
import { programAt } from "../../../shared/process/program.js";
import { fileAt, isEsModule, isNamedLikeTest, packageNamedBy } from "../../analysis/index.js";
import type { Project } from "../../fix/index.js";
import type { Scratch } from "../scratch.js";
import type { Start } from "../records.js";
import { libraryOf } from "../libraries.js";
import { givenPathOf, seenIn, type Adviser } from "./advice.js";
import type { Finding, Findings } from "./findings.js";
import type { Sources } from "./sources.js";

export type ChdirAdvice = {
  /** The source of the script that is started. */
  readonly main: string;
} & (
  | { readonly kind: "import"; readonly line: string }
  /** A preload has read a path before the script could import anything. */
  | { readonly kind: "preload"; readonly before: string }
);

/** A command takes paths from its user, which have to count from where that user stands. */
function isCommand(main: string, home: string): boolean {
  const { bin = {} } = manifestIn(home) ?? {};
  const paths = typeof bin === "string" ? [bin] : Object.values<unknown>({ ...(bin as object) });
  const files = paths.map((path) => fileAt(String(path), home));
  // One that is not built yet may come from any source.
  return files.some((file) => file === undefined || file === main || twinOf(file) === main);
}

/** Whether a path is meant from `home`: the run used it there, or it was missing and only `home` has it. */
function countsFrom(home: string, finding: Finding, scratch: Scratch | undefined): boolean {
  const { cwd, outcome } = seenIn(finding, scratch);
  if (outcome === "used") return cwd === home;
  const path = givenPathOf(finding);
  const hasIt = (directory: string): boolean => statOfGuess(join(directory, path)) !== undefined;
  if (hasIt(home)) return cwd === home || !hasIt(cwd);
  // An optional file that is nowhere stays missing, as it was.
  const besideSource = finding.at && hasIt(dirname(finding.at.file));
  return cwd === home && !besideSource;
}

/** The preload that has made a use, if one has. */
function preloadOf({ use, start }: Finding): string | undefined {
  const files = [...use.stack, ...(use.origin?.stack ?? [])].map(({ file }) => file);
  return start.preloads.find((specifier) => {
    const file = programAt(resolve(use.cwd, specifier));
    const library = packageNamedBy(specifier) ?? (file && libraryOf(file));
    const isOnStack = files.some(
      (each) => each === file || (library && libraryOf(each) === library),
    );
    // The script may import the same library itself.
    return isOnStack && !files.some((each) => start.main && each === programAt(start.main));
  });
}

/** Where the line would lead. It is written in the source, but it runs in the script that was started, which may be built. */
function homeOfRun({ main, start, at }: Finding): string | undefined {
  if (main === undefined) return undefined;
  const home = homeOfScript(programAt(resolve(start.main!))!);
  // A host from outside the project has loaded the user's code. The line has no place in that host.
  const isHost =
    at !== undefined && projectRootOf(dirname(at.file)) !== projectRootOf(dirname(main));
  return isHost || home !== homeOfScript(main) ? undefined : home;
}

/** Whether the line also leads to the same files where the project's images or pm2 start the program. */
function holdsOnceDeployed(
  entries: readonly Finding[],
  { main, home }: { main: string; home: string },
  project: Project,
): boolean {
  const failsInImage = (finding: Finding): boolean => {
    const target = join(home, givenPathOf(finding));
    return (
      project.images().whyFails({ by: "chdir", file: main, home, target, cwd: home }) !== undefined
    );
  };
  return !project.chosenStartOutside(home, main) && !entries.some(failsInImage);
}

/** `starts` are those of the run, in their order. A child or a worker has the directory of the script that started it. */
export function chdirAdviceFor(
  findings: Findings,
  starts: readonly Start[],
  {
    sources,
    scratch,
    adviser,
  }: { sources: Sources; scratch: Scratch | undefined; adviser: Adviser },
): ChdirAdvice | undefined {
  const entries = findings.entries.flatMap((each) => each.uses ?? each);
  const [first] = entries.toSorted((a, b) => starts.indexOf(a.start) - starts.indexOf(b.start));
  const main = first?.main;
  const home = first && homeOfRun(first);
  if (main === undefined || home === undefined || findings.hasTypedPath) return undefined;
  if (isCommand(main, home) || isNamedLikeTest(relative(home, main))) return undefined;
  // In `node a.js && node b.js`, the line in the first script does nothing for the second.
  const { main: script, pid } = first!.start;
  const isReached = ({ start }: Finding): boolean =>
    start.main === script || start.parents.includes(pid);
  if (!entries.every((each) => isReached(each) && countsFrom(home, each, scratch)))
    return undefined;
  if (!holdsOnceDeployed(entries, { main, home }, adviser.projectOf(main))) return undefined;

  const preloads = entries.flatMap((each) => preloadOf(each) ?? []);
  const before = first!.start.preloads.find((each) => preloads.includes(each));
  if (before !== undefined) return { kind: "preload", main, before };
  const module = sources.at(main)?.module;
  const isModule = module ? isEsModule(module) : !main.endsWith(".cjs");
  const line = isModule ? 'import "from-root/chdir";' : 'require("from-root/chdir");';
  return { kind: "import", main, line };
}
