// Finds a source whose name has no base, such as webpack://app/./src/main.js.
import { dirname, join } from "node:path";
import { isOutputName } from "../../../shared/built/index.js";
import { ownEntriesOf } from "../../../shared/disk/below.js";
import { isDirectory, isFile, readCode } from "../../../shared/disk/look.js";
import { MENTION } from "../../../shared/formats/library.js";
import { installedPackageOf, withoutVirtual } from "../../../shared/layout/installed.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { localPaths } from "./local-file.js";
import { agreesWithContent, isSameSource } from "./same-source.js";
import type { Located, Wanted } from "./types.js";

const MOST_NEARBY = 300;

/** The path in a name that a bundler made up. */
export function pathInMadeUpName(name: string): string {
  return name
    .replace(/^[^:]+:\/\/(@[^/]+\/)?[^/]*\//, "") // the scheme, and a package's name as namespace
    .replace(/^(\([^/]*\)\/(?=\.)|\[project\]\/)/, "") // a webpack layer, or Turbopack's base
    .replace(/(\0|%00|\u200b|%E2%80%8B)(?=[#?])/g, ""); // how webpack escapes these two
}

interface Candidate {
  base: string;
  file: string;
}

export function searchUpward(wanted: Wanted, name: string): Located | undefined {
  const { source, compiled } = wanted;
  const path = pathInMadeUpName(name);
  const filesUnder = (base: string, relative: string): string[] =>
    // dist/index.js, made from ./index.js, is not its own source.
    localPaths(relative, base)
      .map(withoutVirtual)
      .filter((file) => file !== compiled.file && isFile(file));
  const candidatesIn = (bases: readonly string[]): Candidate[] =>
    bases.flatMap((base) => filesUnder(base, path).map((file) => ({ base, file })));

  const bases = ancestorsOf(dirname(compiled.file));
  const agrees = ({ file }: Candidate): boolean => agreesWithContent(source, readCode(file) ?? "");
  const above = candidatesIn(bases);
  const exact = above.find(agrees);
  if (exact) return { file: exact.file };

  const isInside = ({ file }: Candidate): boolean => isWithin(compiled.edge() ?? file, file);
  /** Whether the base also holds other sources of the same map. */
  const hasSiblings = ({ base }: Candidate): boolean =>
    wanted.siblings
      .filter((each) => each.name !== source.name && !each.name.includes("node_modules"))
      .slice(0, 20)
      .some(
        (each) =>
          pathInMadeUpName(each.name) !== path &&
          filesUnder(base, pathInMadeUpName(each.name)).length > 0,
      );
  const mentionsUs = ({ file }: Candidate): boolean => MENTION.test(readCode(file) ?? "");

  const all = [...above, ...candidatesIn(compiled.nearby())];
  // From the strongest evidence to the weakest.
  const proven =
    all.slice(above.length).find(agrees) ??
    all.find(({ file }) => isSameSource(wanted, file)) ??
    all.find((each) => isInside(each) && hasSiblings(each) && mentionsUs(each)) ??
    above.find(
      (each) => isInside(each) && (hasSiblings(each) || isSameSource(wanted, each.file, "loosely")),
    ) ??
    // Without content, as in webpack's evals, nothing more can speak for a source.
    all.find(
      (each) =>
        source.length === undefined && mentionsUs(each) && (isInside(each) || hasSiblings(each)),
    );
  if (proven) return { file: proven.file };

  const nearest = above.find(
    (each) => isInside(each) && (source.length === undefined || mentionsUs(each)),
  );
  if (nearest) return { file: nearest.file, problem: "unproven" };
  return path.includes("node_modules/") ? inPackage(bases, path) : undefined;
}

/** A file that an installed package did not ship. */
function inPackage(bases: string[], path: string): Located | undefined {
  const files = bases.flatMap((base) => localPaths(path, base).slice(0, 1));
  const file =
    files.find((each) => isDirectory(installedPackageOf(dirname(each)) ?? "")) ?? files[0];
  return file === undefined ? undefined : { file, problem: "absent" };
}

/** Two levels of directories below each one from `file` up to `edge`. webpack's `context` may be any of them. */
export function directoriesNear(file: string, edge: string | undefined): string[] {
  const above = ancestorsOf(dirname(file));
  const childrenOf = (directory: string): string[] =>
    ownEntriesOf(directory)
      .filter((entry) => entry.isDirectory() && !isOutputName(entry.name))
      .map(({ name }) => name)
      .sort((a, b) => Number(b === "src") - Number(a === "src"))
      .map((name) => join(directory, name))
      .filter((child) => !above.includes(child));
  // Without an edge, the directories around may be anybody's.
  const top = edge ?? above.slice(1).find((directory) => isFile(join(directory, "package.json")));
  const children = above
    .slice(0, above.indexOf(top ?? "") + 1)
    .flatMap(childrenOf)
    .slice(0, MOST_NEARBY);
  return [...children, ...children.flatMap(childrenOf)].slice(0, MOST_NEARBY);
}
