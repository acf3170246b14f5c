// Reads a Dockerfile, as far as it takes to know where its last stage has the project's files.
// What a RUN makes or moves is not known. It counts as absent, which can only hold a fix back.
import { basename, dirname, join, posix, relative } from "node:path";
import { matcherOf } from "../../../library/project/rules.js";
import { entriesOf, isDirectory, isFile, statOfGuess } from "../../../shared/disk/look.js";
import { isWithin, toPosix } from "../../../shared/layout/paths.js";
import { commandsIn, scriptGivenIn } from "../../../shared/text/commands.js";
import { readNearby } from "../../../shared/text/encoding.js";
import { escapeRegExp } from "../../../shared/text/printable.js";
import { isInside, originsOf, type Image, type Placement } from "./image.js";

export const dockerfilesIn = (directory: string): string[] =>
  entriesOf(directory)
    .filter(
      (entry) =>
        entry.isFile() &&
        /^(Docker|Container)file(\.(?!dockerignore)\w+)?$|\.dockerfile$/i.test(entry.name),
    )
    .map(({ name }) => join(directory, name));

interface Instruction {
  /** In upper case. */
  readonly name: string;
  /** Without its flags. */
  readonly words: readonly string[];
  /** The value of `--from`. */
  readonly from: string | undefined;
  readonly text: string;
}

interface Stage {
  readonly cwd: string;
  readonly placements: readonly Placement[];
  readonly entrypoint: string;
  readonly command: string;
  readonly hasRuntime: boolean;
}

const EMPTY_STAGE: Stage = {
  cwd: "/",
  placements: [],
  entrypoint: "",
  command: "",
  hasRuntime: false,
};

export const MENTIONS_RUNTIME = /\b(node(js\d*)?|npm|pnpm|yarn|bun|deno)\b(?!_)/i;

function instructionsIn(text: string): Instruction[] {
  const variables = new Map<string, string>();
  const lines = text.replace(/^\s*#.*\n?/gm, "").replace(/\\\s*\n/g, " ");
  return lines.split("\n").map((written) => {
    const line = written.replace(
      /\$\{?(\w+)\}?/g,
      (whole, name: string) => variables.get(name) ?? whole,
    );
    const [first = "", ...all] = line.match(/[^\s"',[\]]+/g) ?? [];
    const name = first.toUpperCase();
    if (name === "ARG" || name === "ENV") {
      const settings = all[0]?.includes("=") ? line : `${all[0]}=${all[1] ?? ""}`;
      for (const [, key, value] of settings.matchAll(/(\w+)=["']?([^\s"']+)/g))
        variables.set(key!, value!);
    }
    const words = all.filter((word) => !word.startsWith("--"));
    return { name, words, from: /--from=(\S+)/.exec(line)?.[1], text: all.join(" ") };
  });
}

/** The paths that a source such as `package*.json` stands for. */
function expand(source: string, placements: readonly Placement[]): string[] {
  const [directory, pattern] = [posix.dirname(source), posix.basename(source)];
  if (!/[*?]/.test(pattern)) return [source];
  const matcher = new RegExp(`^${pattern.split(/[*?]/).map(escapeRegExp).join(".*")}$`);
  const names = [
    ...originsOf(placements, directory)
      .flatMap(entriesOf)
      .map(({ name }) => name),
    ...placements
      .filter(({ to }) => posix.dirname(to) === directory)
      .map(({ to }) => posix.basename(to)),
    // The user may be about to make it.
    ".project-root",
  ];
  return [...new Set(names)]
    .filter((name) => matcher.test(name))
    .map((name) => posix.join(directory, name));
}

/** A file that is yet to be built shows by its suffix. */
function seemsFile(path: string): boolean {
  return isFile(path) || (!isDirectory(path) && /.\.\w+$|^\.project-root$/.test(basename(path)));
}

/** What a `COPY` adds to a stage. `available` is what the context, or the stage that it copies from, holds. */
function placementsBy(
  { words }: Instruction,
  cwd: string,
  available: readonly Placement[],
): Placement[] {
  const destination = posix.resolve(cwd, words.at(-1) ?? ".");
  const isIntoDirectory = destination === cwd || /(^|\/)\.?$/.test(words.at(-1) ?? "");
  const sources = words.slice(0, -1).flatMap((word) => expand(posix.resolve("/", word), available));
  return sources.flatMap((source) => {
    const whole = originsOf(available, source).map((from) => {
      const keepsName = isIntoDirectory && seemsFile(from);
      return {
        from,
        to: keepsName ? posix.join(destination, posix.basename(source)) : destination,
      };
    });
    const inside = available
      .filter(({ to }) => to !== source && isInside(source, to))
      .map(({ from, to }) => ({ from, to: posix.join(destination, posix.relative(source, to)) }));
    return [...whole.reverse(), ...inside];
  });
}

function lastStageOf(instructions: readonly Instruction[], context: string): Stage | undefined {
  const stages: Stage[] = [];
  const indexes = new Map<string, number>();
  const stageNamed = (name = ""): Stage | undefined => stages[indexes.get(name) ?? Number(name)];

  for (const instruction of instructions) {
    const { name, words, from, text } = instruction;
    if (name === "FROM") {
      stages.push(stageNamed(words[0]) ?? EMPTY_STAGE);
      if (words[2] !== undefined) indexes.set(words[2], stages.length - 1);
    }
    const before = stages.pop();
    if (!before) continue;
    const stage = { ...before, hasRuntime: before.hasRuntime || MENTIONS_RUNTIME.test(text) };
    if (name === "WORKDIR") stage.cwd = posix.resolve(stage.cwd, words[0] ?? ".");
    if (name === "ENTRYPOINT") stage.entrypoint = text;
    if (name === "CMD") stage.command = text;
    if (name === "COPY" || name === "ADD") {
      const available =
        from === undefined ? [{ from: context, to: "/" }] : (stageNamed(from)?.placements ?? []);
      stage.placements = [...stage.placements, ...placementsBy(instruction, stage.cwd, available)];
    }
    stages.push(stage);
  }
  return stages.at(-1);
}

/** A member's Dockerfile is built in its own directory or in the root. The one that has more of what it copies is meant. */
function contextOf(file: string, instructions: readonly Instruction[], root: string): string {
  const sources = instructions
    .filter(({ name, from }) => (name === "COPY" || name === "ADD") && from === undefined)
    .flatMap(({ words }) => words.slice(0, -1));
  const foundIn = (directory: string): number =>
    sources.filter((source) => statOfGuess(join(directory, source))).length;
  const own = dirname(file);
  // `COPY . .` is found in both. Only from the root does the member's own path mean anything.
  const namesMember = instructions.some(({ text }) => text.includes(toPosix(relative(root, own))));
  return foundIn(root) > foundIn(own) || (foundIn(root) === foundIn(own) && namesMember)
    ? root
    : own;
}

/** The script that a command line hands to a runtime, and the directory in which it does so. */
export function startIn(line: string, workdir: string): Pick<Image, "cwd" | "script"> {
  let cwd = workdir;
  for (const command of commandsIn(line.replace(/^\S*sh -c /, ""))) {
    if (command[0] === "cd") cwd = posix.resolve(cwd, command[1] ?? ".");
    const script = scriptGivenIn(command);
    if (script !== undefined) return { cwd, script: posix.resolve(cwd, script) };
  }
  return { cwd, script: undefined };
}

/** `root` is the project's. Undefined if the file has no stage. */
export function readDockerfile(file: string, root: string): Image | undefined {
  const text = readNearby(file);
  const instructions = instructionsIn(text);
  const context = contextOf(file, instructions, root);
  const stage = lastStageOf(instructions, context);
  if (!stage) return undefined;

  const rules = [`${file}.dockerignore`, join(context, ".dockerignore")].find(isFile);
  const matches = matcherOf(rules === undefined ? [] : readNearby(rules).split(/\r?\n/));
  // An ignored `dist` is built again inside the image, so the rules matter only for these two.
  const isIgnored = (path: string): boolean =>
    /^(package\.json|\.project-root)$/.test(basename(path)) &&
    isWithin(context, path) &&
    matches(toPosix(relative(context, path)));
  return {
    file,
    context,
    placements: stage.placements,
    isIgnored,
    ...startIn(`${stage.entrypoint} ${stage.command}`.trim(), stage.cwd),
    hasRuntime: stage.hasRuntime,
    settlesRoot: /FROM_ROOT_DIR|from-root (ship|init)|touch \S*\.project-root/.test(text),
  };
}
