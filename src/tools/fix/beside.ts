// The call for a path from `__dirname`. It has to name the same file as before, as written and as built.
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { sourceOfProduct, type SourceBuild } from "../../shared/built/tools.js";
import { filesBelow } from "../../shared/disk/below.js";
import { isDirectory, isFile, statOfGuess } from "../../shared/disk/look.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { endingIn, SUFFIX } from "../../shared/layout/suffixes.js";
import { escapeRegExp } from "../../shared/text/printable.js";
import { HOLE } from "../analysis/index.js";
import { callBeside, callFor, type Decision } from "./call.js";
import { differ } from "./copies.js";
import type { Situation } from "./situation.js";

export function besideSource(path: string, situation: Situation, rest?: string): Decision {
  const { project, own, file, build, laterUses } = situation;
  const directory = dirname(file);
  const target = resolve(directory, path);
  const climb = /^(\.\.(\/|$))*/.exec(path)![0];
  const isToRoot =
    climb !== "" && resolve(directory, climb) === project.root && own.directory === project.root;
  const plain: Decision = isToRoot
    ? callFor(target, project.root, situation)
    : callBeside(target, situation);
  const isThere = statOfGuess(target.replace(/[\\/][^\\/]*[*{].*/, "")) !== undefined;

  // From the output, a path that climbs may lead elsewhere.
  const asBuilt = (build?.places ?? []).map((place) => resolve(place, path));
  const elsewhere = [...new Set(asBuilt)].filter(
    (each) =>
      each !== target &&
      isWithin(project.root, each) &&
      !isWithin(build!.output!, each) &&
      statOfGuess(each),
  );
  if (elsewhere.length > 0 && (isThere || elsewhere.length > 1))
    return { why: "it names one path as it is written, and another once it is built" };
  if (elsewhere.length === 1)
    return isWithin(own.directory, elsewhere[0]!)
      ? callFor(elsewhere[0]!, own.directory, situation)
      : { why: "it counts from the output directory, and leads out of its package" };

  if (!isWithin(own.isLibrary ? own.directory : project.root, target))
    return { why: `it leads out of the ${own.isLibrary ? "package" : "project"}` };
  if (/(^|\/)node_modules(\/|$)/.test(path))
    return { why: "it names an installed package. Use fromPackage" };
  if (laterUses.has("loaded") && (build || rest === undefined) && !/\.json$/.test(rest ?? path))
    return { why: "it names code, not data" };
  if (!isThere && /\s/.test(path)) return { why: "it seems to be part of a sentence or a command" };
  const isSameWhenBuilt = asBuilt.length > 0 && asBuilt.every((each) => each === target);
  if (!build || isSameWhenBuilt) return plain;
  const why = whyNotData(target, rest, isThere, asBuilt, build, situation);
  return why === undefined ? plain : { why };
}

/** For a path that, once built, has so far named something in the output. Only a plain copy of data can be traded for its original. */
function whyNotData(
  target: string,
  rest: string | undefined,
  isThere: boolean,
  asBuilt: string[],
  build: SourceBuild,
  { file, laterUses }: Situation,
): string | undefined {
  const MADE = "the build makes it";
  const [fixed = target, glob] = target.split(/[\\/](?=[^\\/]*[*{])/);
  const ending = /\.(\w+)$/.exec(
    (glob === undefined ? rest : target)?.split(HOLE).at(-1) ?? "",
  )?.[1];
  const isForData =
    ending !== undefined && !endingIn(SUFFIX.script, "css", "map", "node").test(`.${ending}`);
  if (
    sourceOfProduct(target) !== undefined ||
    (!isThere && sourceOfProduct(`${target}.js`) !== undefined)
  )
    return MADE;
  if (isFile(target) && build.compiled.test(target)) return MADE;
  if (isWithin(fixed, file) && !isForData)
    return "it names a directory of the sources, and after a build it names one of the output";
  const names = isDirectory(fixed) && !isForData ? filesBelow(fixed) : [];
  if (names.some((name) => build.compiled.test(name))) return MADE;
  if (build.output === undefined) return undefined;

  if (!isThere) return "nothing is there, so the build or the program may make it in the output";
  if (laterUses.has("written"))
    return "the program writes there, and after a build that place is in the output";
  if (laterUses.has("left again") || rest?.includes(".."))
    return "another path climbs out of it, which leads elsewhere once it is built";
  const isOwn = (name: string): boolean =>
    (isForData && !name.endsWith(ending)) || statOfGuess(join(fixed, name)) !== undefined;
  const copies = asBuilt.map((each) => each.slice(0, each.length - (target.length - fixed.length)));
  const isChanged = (copy: string): boolean =>
    isFile(fixed)
      ? differ(copy, fixed)
      : filesBelow(copy).some(
          (name) =>
            (!isForData || name.endsWith(ending)) && differ(join(copy, name), join(fixed, name)),
        );
  if (copies.some(isChanged)) return "the build changes it on its way to the output";
  const isAddedTo = (copy: string): boolean => {
    const named = toPosix(relative(dirname(build.output!), copy));
    const isOutput =
      !isAbsolute(named) &&
      new RegExp(
        `(out\\w*|out-dir|-o|-d|>)[= ]?["']?(\\./)?${escapeRegExp(named)}(?![\\w-])`,
        "i",
      ).test(build.scripts);
    return isOutput || !filesBelow(copy).every(isOwn);
  };
  return !isWithin(fixed, file) && copies.some(isAddedTo)
    ? "the build or the program adds to its copy in the output"
    : undefined;
}
