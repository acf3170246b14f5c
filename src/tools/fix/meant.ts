// Which directory a path from the working directory is meant to count from.
import { dirname, join, posix, relative } from "node:path";
import { entriesOf, statOfGuess } from "../../shared/disk/look.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import { HOLE, isNamedLikeTest } from "../analysis/index.js";
import { isInHouse } from "./alone.js";
import type { OldPath } from "./find/old-path.js";
import { IF_OWN_FILE, isRefusal, type Refusal } from "./refusal.js";
import type { Seen, Situation } from "./situation.js";
import type { Start } from "./starts.js";

/** The directory, or the fact that leaves it unknown. */
export type Meant = { readonly directory: string } | Refusal;

const unsure = (why: string, cause?: Refusal["cause"]): Refusal => ({
  why,
  remedy: IF_OWN_FILE,
  cause,
});

const RUNTIME = String.raw`(node|nodemon|tsx|ts-node|bun)\b`;
const CHANGES_DIRECTORY = new RegExp(
  [
    String.raw`\bchdir\b(?! \w)`,
    // A shell library's.
    String.raw`(?<![\w-])(cd|pushd)\(|\$\.cwd\s*=[^=]`,
    // A test may replace process.cwd, and a command may go elsewhere first.
    String.raw`\bprocess\.cwd\s*=[^=]|\(\s*process\s*,\s*["'\x60]cwd\b`,
    String.raw`\(\s*["\x27\x60]cd \S+ ?(&&|;) ?(\w+=\S* )*${RUNTIME}`,
  ].join("|"),
);
/** A file that starts a script, and gives some child a directory. */
const STARTS_ELSEWHERE = new RegExp(
  String.raw`^(?=[^]*?\bcwd\s*(:(?!\s*process\.cwd\(\)\s*[,}])|[,}]))[^]*?\b((fork|execaNode)\(|(spawn|exec)\w*\(\s*(["'\x60](\$\{)?)?(process\.(execPath|argv)|${RUNTIME}))`,
);

function shownDirectory(directory: string, { project }: Situation): string {
  return isWithin(project.root, directory) ? project.shown(directory) || "the root" : directory;
}

/** Others run a command or a library in their own directories, which is then what its paths mean. */
function whyUsersDirectory({ own, file, project }: Situation): string | undefined {
  const { bin } = own.manifest;
  if (bin ? project.options.isApp : !own.isLibrary) return undefined;
  const inside = toPosix(relative(own.directory, file));
  if (isNamedLikeTest(inside))
    return "it is in a test of a package that others run in their own directories";
  if (!bin && /^(scripts?|tools|bench\w*|examples?)\//.test(inside))
    return "it is in a script that comes with a library, and may be run for another project";
  return bin
    ? "its package has a bin, so the user's directory may be meant"
    : "its package is a library, so the directory of the project that uses it may be meant";
}

function describeStart({ by, cwd, isChosen }: Start, situation: Situation): string {
  const name = situation.project.shown(by);
  return isChosen || cwd === dirname(by)
    ? `${name} starts it in ${shownDirectory(cwd, situation)}, so that directory may be meant`
    : `a script of ${name} goes elsewhere to run it, as chdir does`;
}

/** What speaks for the file running in another directory than its package's. */
function whyRunsElsewhere(situation: Situation): string | undefined {
  const { own, file, project } = situation;
  const changer = own.fileWith(CHANGES_DIRECTORY);
  if (changer)
    return `${project.shown(changer)} changes the working directory, as chdir does, so another may be meant`;
  const starter = own.fileWith(STARTS_ELSEWHERE);
  if (starter)
    return `${project.shown(starter)} starts a script with a cwd of its own, so another directory may be meant`;
  const start = project.startElsewhereOf(file);
  if (start) return describeStart(start, situation);
  const importer = project.importerElsewhereOf(file);
  return (
    importer && `${project.shown(importer)} imports it, so that package's directory may be meant`
  );
}

/** Those of the directories that a path may be meant from, which have it. */
function holdersOf(path: string, { own, file, project }: Situation, main?: string): string[] {
  const started = main === undefined ? [] : [project.packageOf(main).directory];
  const directories = new Set([dirname(file), own.directory, ...started, project.root]);
  return [...directories].filter((directory) => statOfGuess(join(directory, path)));
}

/** Whether another directory has more of a path than the package does. A file that is yet to be written shows by its directory. */
function whyInOtherDirectory(path: string, situation: Situation): string | undefined {
  for (let part = path; part !== posix.dirname(part); part = posix.dirname(part)) {
    const holders = holdersOf(part, situation);
    if (holders.includes(situation.own.directory)) return undefined;
    if (holders[0] !== undefined)
      return `${quote(part)} is not in the package, but in ${shownDirectory(holders[0], situation)}`;
  }
  return undefined;
}

/** With nothing but the source to go by, it is the file's own package, unless anything speaks for another place. */
function meantBySource(
  { byHand, parameters = [] }: OldPath,
  path: string,
  situation: Situation,
): Meant {
  const { own, laterUses, project } = situation;
  const { isApp } = project.options;
  const usersDirectory = whyUsersDirectory(situation);
  if (usersDirectory) return unsure(usersDirectory, "user's directory");
  const runsElsewhere = whyRunsElsewhere(situation);
  if (runsElsewhere) return unsure(runsElsewhere);
  if (path.startsWith(HOLE)) return unsure("what follows the directory is known only at run time");
  if (path === "." && !isApp)
    return unsure("it names the working directory itself", "user's directory");
  const [first = ""] = path.split("/");
  if (first === "..") return unsure("it leads out of the working directory");
  const elsewhere = whyInOtherDirectory(path, situation);
  if (elsewhere) return unsure(elsewhere);

  const meant = { directory: own.directory };
  if (isApp) return meant;
  if (laterUses.has("written"))
    return unsure(
      "the program writes there, and may be started in another directory on purpose",
      "written",
    );
  // `.env.` and a hole stands for `.env.test`, and goes with the default `.env`.
  const [stem = ""] = first.split(HOLE);
  const isOptional =
    !!byHand ||
    parameters.some(
      (each) => each.isOptional && [stem, stem.slice(0, -1)].includes(each.fallback!),
    );
  const isThere = first.includes(HOLE)
    ? entriesOf(own.directory).some(({ name }) => name.startsWith(stem))
    : statOfGuess(join(own.directory, first));
  if (isOptional || isThere) return meant;
  const shown = quote(first.replaceAll(HOLE, "…"));
  return unsure(`${shown} is not in the package, so the user's directory may be meant`, "absent");
}

/** A run shows which file was used. A missing one is known if exactly one likely directory has it. */
function meantInRun({ cwd, outcome, main }: Seen, path: string, situation: Situation): Meant {
  const { own, file, project } = situation;
  const holders = outcome === "used" ? [] : holdersOf(path, situation, main);
  const [only] = holders.length === 1 ? holders : [];

  // A test or a script is run by the package's own people, and a library that misses its own file has lost it.
  const hasLostItsFile = !own.manifest.bin && only !== undefined && only !== project.root;
  const doubt =
    isInHouse(file, own.directory) || hasLostItsFile ? undefined : whyUsersDirectory(situation);
  if (doubt) return unsure(doubt);
  const start = project.chosenStartOutside(only ?? cwd, file);
  if (start) return unsure(describeStart(start, situation));

  if (only !== undefined) return { directory: only };
  if (outcome === "missing" && path !== "." && holders.length === 0)
    return unsure("it is not beside the source, in its package or in the root either", "absent");
  if (outcome === "missing" && path !== ".") {
    const places = holders.map((each) => shownDirectory(each, situation));
    const remedy = "Name the one that you mean with fromHere or fromRoot";
    return { why: `it may be meant from ${places.join(" or from ")}`, remedy };
  }
  return isWithin(project.root, join(cwd, path))
    ? { directory: cwd }
    : unsure("it lies outside the project");
}

/** `path` has `/`, and counts from the working directory. */
export function directoryMeant(old: OldPath, path: string, situation: Situation): Meant {
  const { seen } = situation;
  const answers = (path === "." ? (old.choices ?? [path]) : [path]).map((each) =>
    seen ? meantInRun(seen, each, situation) : meantBySource(old, each, situation),
  );
  // Of several files, such as `.env` and `.env.test`, some may be absent. The others have to agree.
  const telling = answers.filter((each) => !isRefusal(each) || each.cause !== "absent");
  const [first = answers[0]!] = telling;
  const refusal = telling.find(isRefusal);
  if (refusal) return refusal;
  const directories = new Set(telling.flatMap((each) => (isRefusal(each) ? [] : each.directory)));
  return directories.size > 1 ? unsure("its files lie in several directories") : first;
}
