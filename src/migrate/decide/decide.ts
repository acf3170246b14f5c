// Which call names the file that an old path names today, as written and as built; or why none does.
import { dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { HOLE, lookUp } from "../../analysis/index.js";
import { differ } from "../../resolve/copies.js";
import { projectRootOf } from "../../root/search.js";
import { sourceOfProduct, type SourceBuild } from "../../shared/built/tools.js";
import { filesBelow } from "../../shared/disk/below.js";
import { isDirectory, isFile, realPath, statOfGuess } from "../../shared/disk/look.js";
import { isApplication } from "../../shared/layout/manifest.js";
import { ancestorsOf, isWithin, toPosix } from "../../shared/layout/paths.js";
import { escaped } from "../../shared/text/printable.js";
import type { OldPath } from "../find/old-path.js";
import type { LaterUse } from "../find/uses.js";
import type { Package, Project } from "../project.js";
import { whyNotFromCwd } from "./cwd.js";

/** The call to write. `path` has `/`, and counts from where the function starts. */
export interface NewCall {
  readonly by: "fromHere" | "fromRoot" | "fromPackage" | "fromApp";
  readonly path: string;
  readonly packageName?: string;
}

/** A call, or the reason to leave the path. */
export type Decision = NewCall | string;

export interface Situation {
  readonly project: Project;
  readonly own: Package;
  readonly file: string;
  readonly build: SourceBuild | undefined;
  readonly laterUses: ReadonlySet<LaterUse>;
}

export function decide(old: OldPath, situation: Situation): Decision {
  if (old.why !== undefined) return old.why;
  const text = old.segments.map((each) => each.text).join("/");
  if (/\\|\0|(^|\/)[a-z]:/i.test(text))
    return "it has a backslash or a drive, which platforms read differently";
  const path = posix.join(".", text).replace(/\/$/, "");
  const decision =
    old.base === "cwd"
      ? (whyNotFromCwd(old, path, situation) ??
        anchored(join(situation.own.directory, path), situation))
      : old.base === "app"
        ? inApplication(path, situation)
        : besideSource(path, situation, old.rest);
  const { project, file } = situation;
  const isAstray =
    typeof decision !== "string" &&
    decision.by === "fromRoot" &&
    (projectRootOf(dirname(file)) ?? project.root) !== project.root;
  return isAstray ? "its file lies under a root of its own, which fromRoot would give" : decision;
}

/** The call for a path that is counted from the package's directory, or from the root. */
function anchored(target: string, { project, own }: Situation): Decision {
  const from = (directory: string): string => toPosix(relative(directory, target)) || ".";
  if (own.directory === project.root) return { by: "fromRoot", path: from(project.root) };
  const { name } = own.manifest;
  return typeof name === "string" && name !== ""
    ? { by: "fromPackage", path: from(own.directory), packageName: name }
    : "its package has no name for fromPackage to go by";
}

/** app-root-path gives the directory above the outermost node_modules that it lies in. */
function inApplication(path: string, situation: Situation): Decision {
  const { own, project, file } = situation;
  if (own.fileWith(/\.setPath\(|APP_ROOT_PATH/)) return "its package sets app-root-path's answer";
  const found = lookUp("app-root-path", dirname(file));
  const top =
    found === undefined ? own.directory : realPath(found).split(`${sep}node_modules${sep}`)[0]!;
  if (found === undefined && own.directory !== project.root)
    return "app-root-path is not installed, so its answer is not known";
  if (isApplication(own.manifest) && top === project.root) return { by: "fromRoot", path };
  if (isApplication(own.manifest) && top === own.directory)
    return anchored(join(top, path), situation);
  const nearest = ancestorsOf(dirname(file)).find((each) =>
    isDirectory(join(each, "node_modules")),
  );
  return found === undefined || nearest === top
    ? { by: "fromApp", path }
    : "app-root-path's answer depends on how this workspace is installed";
}

function besideSource(path: string, situation: Situation, rest?: string): Decision {
  const { project, own, file, build, laterUses } = situation;
  const directory = dirname(file);
  const target = resolve(directory, path);
  const climb = /^(\.\.(\/|$))*/.exec(path)![0];
  const isToRoot =
    climb !== "" && resolve(directory, climb) === project.root && own.directory === project.root;
  const plain: Decision = isToRoot ? anchored(target, situation) : { by: "fromHere", path };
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
    return "it names one path as it is written, and another once it is built";
  if (elsewhere.length === 1)
    return isWithin(own.directory, elsewhere[0]!)
      ? anchored(elsewhere[0]!, situation)
      : "it is written for the output's depth, and leads out of its package";

  if (!isWithin(own.isLibrary ? own.directory : project.root, target))
    return `it leads out of the ${own.isLibrary ? "package" : "project"}`;
  if (/(^|\/)node_modules(\/|$)/.test(path))
    return "it names an installed package. Use fromPackage";
  if (laterUses.has("loaded") && (build || rest === undefined) && !/\.json$/.test(rest ?? path))
    return "it names code, not data";
  if (!isThere && /\s/.test(path)) return "it seems to be part of a sentence or a command";
  const isSameWhenBuilt = asBuilt.length > 0 && asBuilt.every((each) => each === target);
  if (!build || isSameWhenBuilt) return plain;
  return whyNotData(target, rest, isThere, asBuilt, build, situation) ?? plain;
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
  const isForData = ending !== undefined && !/^([cm]?[jt]sx?|css|map|node)$/.test(ending);
  if (
    sourceOfProduct(target) !== undefined ||
    (!isThere && sourceOfProduct(`${target}.js`) !== undefined)
  )
    return MADE;
  if (isFile(target) && build.compiled.test(target)) return MADE;
  if (isWithin(fixed, file) && !isForData)
    return "it names a directory of the sources, which is the output's once they are built";
  const names = isDirectory(fixed) && !isForData ? filesBelow(fixed) : [];
  if (names.some((name) => build.compiled.test(name))) return MADE;
  if (build.output === undefined) return undefined;

  if (!isThere) return "nothing is there, so the build or the program may make it in the output";
  if (laterUses.has("written"))
    return "the program writes there, and once it is built that is in the output";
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
      new RegExp(`(out\\w*|out-dir|-o|-d|>)[= ]?["']?(\\./)?${escaped(named)}(?![\\w-])`, "i").test(
        build.scripts,
      );
    return isOutput || !filesBelow(copy).every(isOwn);
  };
  return !isWithin(fixed, file) && copies.some(isAddedTo)
    ? "the build or the program adds to its copy in the output"
    : undefined;
}
