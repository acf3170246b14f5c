// What to say of a finding. The call, and whether it is safe, come from the adviser in fix/.
import { dirname, relative, resolve } from "node:path";
import { signOfBuild } from "../../../shared/built/index.js";
import { statOfGuess } from "../../../shared/disk/look.js";
import { toPosix } from "../../../shared/layout/paths.js";
import { DEFAULT_PLACES, HOLE, PATH_PARAMETERS, type Module } from "../../analysis/index.js";
import {
  callAsCode,
  describeRefusal,
  examine,
  IF_OWN_FILE,
  knownPartOf,
  ON_CONDITION,
  pathOf,
  Project,
  WHERE_OPENED,
  type Examined,
  type OldPath,
  type Refusal,
  type Seen,
} from "../../fix/index.js";
import type { Scratch } from "../scratch.js";
import { isUsers } from "../libraries.js";
import type { Finding } from "./findings.js";
import type { Argument, Sources } from "./sources.js";

/** A longer built file is a bundle, in which no line is worth an edit. */
const LONGEST_BUILT_FILE = 50_000;

export interface Verdict {
  /** Sentences, of which the last says what the user can do. */
  readonly text: string;
  /** Set if it gives a call of `fromRoot`, which needs a marker. */
  readonly usesRoot?: boolean;
}

function withoutCall(refusal: Refusal): Verdict {
  const text = describeRefusal({ remedy: IF_OWN_FILE, ...refusal });
  return { text: `${text[0]!.toUpperCase()}${text.slice(1)}.` };
}

/** The directory that a use counts from. For one in the scratch directory, the same place from where the user stands. */
export function outsideScratch(directory: string, scratch: Scratch | undefined): string {
  return scratch ? resolve(relative(scratch.cwd, directory)) : directory;
}

/** The path that the program gave, from the working directory. */
export function givenPathOf({ argument, use }: Finding): string {
  if (argument) return knownPartOf(argument.path);
  const isMade = use.origin !== undefined && use.origin.by !== "asking";
  return toPosix(relative(use.cwd, isMade ? use.origin.path : use.path)) || ".";
}

export function seenIn(finding: Finding, scratch: Scratch | undefined): Seen {
  const { use, main } = finding;
  const cwd = outsideScratch(use.cwd, scratch);
  if (scratch)
    return { cwd, main, outcome: use.action === "wrote" ? "written elsewhere" : "missing" };
  // A file may be missing in a directory that is there.
  const isUsed = use.action === "wrote" || statOfGuess(resolve(cwd, givenPathOf(finding)));
  return { cwd, main, outcome: isUsed ? "used" : "missing" };
}

/** A path to ask the adviser about, and how to word its call. */
interface Question {
  readonly old: OldPath;
  readonly wording: (call: string) => string;
}

const asOldPath = (node: OldPath["node"], path: string, more?: Partial<OldPath>): OldPath => ({
  node,
  base: "cwd",
  segments: [{ text: path }],
  edits: () => [],
  ...more,
});

/** For a path that the source gives. What `migrate` has against its text or its library holds here too. */
function questionOn(argument: Argument, { paths, meanings }: Examined): Question {
  const { node, text, path, isOnlyValue } = argument;
  const overlaps = (other: OldPath["node"]): boolean =>
    other.start! < node.end! && node.start! < other.end!;
  const same = paths
    .map(({ old }) => old)
    .filter((old) => old.base === "cwd" && !old.isGuess && old.segments.length > 0)
    .filter((old) => pathOf(old) === knownPartOf(path));
  const found = same.find((old) => overlaps(old.node));
  const given = [...meanings.given().values()].filter((each) => overlaps(each.node));
  const parameters = [
    ...(found?.parameters ?? []),
    ...given.flatMap((each) => each.parameter ?? []),
  ];
  // The choice comes after the working directory, so only that has to change.
  const chosen = paths.find(({ old }) => old.base === "cwd" && old.choices && overlaps(old.node));
  if (chosen && argument.kind === "from cwd" && !text.includes(HOLE))
    return {
      old: { ...chosen.old, choices: [text] },
      wording: (call) => `Start its path from ${call}`,
    };
  const objection = found?.why === undefined && !isOnlyValue ? ON_CONDITION : found;

  const isWhole = !text.includes(HOLE);
  const old = asOldPath(found?.node ?? given[0]?.node ?? node, isWhole ? text : path, {
    why: objection?.why,
    remedy: objection?.remedy,
    parameters,
  });
  const option = path === "." ? parameters[0]?.at.at(-1) : undefined;
  if (typeof option === "string") return { old, wording: (call) => `Pass { ${option}: ${call} }` };
  return { old, wording: (call) => (isWhole ? `Write ${call}` : `Start its path from ${call}`) };
}

/** For a constant that several lines make their paths from. Those show which directory it is meant to be. */
function questionOnConstant({ node, path }: Argument, uses: readonly Finding[]): Question {
  return {
    old: asOldPath(node, path, { choices: uses.map(givenPathOf) }),
    wording: (call) => `Write ${call}`,
  };
}

/** For a library's own default. Only the table knows which option changes one. */
function questionOnDefault(finding: Finding, node: OldPath["node"]): Question | undefined {
  const { library = "", specifier } = finding;
  const path = givenPathOf(finding);
  const imported = Object.hasOwn(DEFAULT_PLACES, library)
    ? DEFAULT_PLACES[library]!.imported
    : undefined;
  const rows = PATH_PARAMETERS.filter((row) => row.fallback === path);
  const isImport =
    imported && [specifier?.replace(/\.js$/, ""), library].includes(imported.specifier);
  if (isImport)
    return { old: asOldPath(node, imported.path, { parameters: rows }), wording: imported.fix };
  const row = rows.find((each) => each.library === (library || "process"));
  if (!row) return undefined;
  const old = asOldPath(node, path, { parameters: [row] });
  if (row.after) return { old, wording: (call) => `Add app.set("${row.after}", ${call})` };
  const option = row.at.at(-1);
  const isOption = typeof option === "string";
  return { old, wording: (call) => (isOption ? `Pass { ${option}: ${call} }` : `Write ${call}`) };
}

const askForOption = (library = "the library"): string =>
  `Look for an option of ${library} that takes an absolute path, or start the program in its package`;

/** For a path that no line of the user's is seen to give. */
function withoutSource({ library }: Finding): Verdict {
  return library === undefined
    ? withoutCall({ why: "its path comes from elsewhere", remedy: WHERE_OPENED })
    : withoutCall({ why: "your code does not name this path", remedy: askForOption(library) });
}

export class Adviser {
  readonly #sources: Sources;
  readonly #scratch: Scratch | undefined;
  readonly #projects = new Map<string, Project>();
  readonly #examined = new Map<string, Examined>();

  constructor(sources: Sources, scratch: Scratch | undefined) {
    this.#sources = sources;
    this.#scratch = scratch;
  }

  projectOf(file: string): Project {
    const found = Project.around(dirname(file)) ?? Project.at(dirname(file));
    if (!this.#projects.has(found.root)) this.#projects.set(found.root, found);
    return this.#projects.get(found.root)!;
  }

  #examine(module: Module): Examined {
    const { file } = module;
    if (!this.#examined.has(file)) this.#examined.set(file, examine(module, this.projectOf(file)));
    return this.#examined.get(file)!;
  }

  /** What the run has shown against an absolute path in the argument's place. */
  #objectionTo(
    { argument, helpers, use, library }: Finding,
    { old }: Question,
  ): Refusal | undefined {
    const isPassedOn = helpers.every((frame) =>
      this.#sources.at(frame.file)?.passesParameterOn(frame),
    );
    if (!isPassedOn)
      return { why: "the function that gets it also uses it in other ways", remedy: WHERE_OPENED };
    if (argument?.isInOtherModule)
      return {
        why: "it is in a settings object that other code may read too",
        remedy: WHERE_OPENED,
      };
    const isKnownParameter = (old.parameters ?? []).length > 0;
    const maker = use.origin?.stack[0]?.file;
    const isAdded = maker !== undefined && !isUsers(maker) && use.origin?.by !== "resolve";
    if (
      argument?.kind !== "relative" ||
      !isAdded ||
      isKnownParameter ||
      argument.text.includes("*")
    )
      return undefined;
    return {
      why: `${library} puts it after the working directory itself, so an absolute path may not work`,
      remedy: askForOption(library),
    };
  }

  verdictOn(finding: Finding): Verdict {
    const { at, argument } = finding;
    const module = at && this.#sources.at(at.file)?.module;
    if (!at || !module) return withoutSource(finding);
    if (module.text.length > LONGEST_BUILT_FILE && signOfBuild(at.file) !== undefined)
      return { text: "It is in a bundle. Turn on source maps to see its source." };

    const examined = this.#examine(module);
    const onLine = [...module.operations, ...module.specifiers].find(
      ({ loc }) => loc!.end.line >= at.line,
    );
    let question: Question | undefined;
    if (argument && finding.uses) question = questionOnConstant(argument, finding.uses);
    else if (argument) question = questionOn(argument, examined);
    else question = onLine && questionOnDefault(finding, onLine);
    if (!question) return withoutSource(finding);
    const objection = this.#objectionTo(finding, question);
    if (objection !== undefined) return withoutCall(objection);

    const advice = examined.adviceOn(question.old, seenIn(finding, this.#scratch));
    if (advice.kind === "leave") return withoutCall(advice);
    const text = advice.kind === "edit" ? question.wording(callAsCode(advice.call)) : advice.fix;
    return { text: `${text}.`, usesRoot: text.includes("fromRoot(") };
  }
}
