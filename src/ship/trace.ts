// The files that an application's calls name, for a tool that copies what it is told to.
import { join, relative } from "node:path";
import { forApplication } from "../analysis/named.js";
import { isTest, Reader, sourcesIn } from "../analysis/project.js";
import { findPackage } from "../root/package.js";
import { isFile, readCode, statOfGuess } from "../shared/disk/look.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { manifestIn } from "../shared/layout/manifest.js";
import { findModule, importedFile } from "../shared/layout/modules.js";
import { isWithin } from "../shared/layout/paths.js";
import { dependenciesOf, packagesImportedBy } from "./packages.js";
import { Policy } from "./policy.js";

/** The packages that the files import, directly or not, and that use the library. */
function usersAmongDependencies(files: string[], directory: string): string[] {
  const start = join(directory, "index.js");
  const imported = new Set(files.flatMap((file) => packagesImportedBy(readCode(file) ?? "")));
  const packages = new Map(
    [...imported].flatMap((name) => {
      const found = findPackage(name, directory);
      return found === undefined
        ? []
        : [[found, importedFile(name, start) ?? findModule(found)] as const];
    }),
  );
  const users: string[] = [];
  for (const [found, entry] of packages) {
    const manifest = manifestIn(found);
    const needed = dependenciesOf(manifest);
    const isUser =
      needed.includes("from-root") ||
      installedPackageOf(found) === undefined ||
      /["']from-root["'/]/.test(readCode(entry ?? "") ?? "");
    if (isUser && manifest?.name !== "from-root" && !isWithin(found, directory)) users.push(found);
    for (const each of needed.flatMap((name) => findPackage(name, found) ?? []))
      if (!packages.has(each)) packages.set(each, undefined);
  }
  return users;
}

/** By the rules of `ship`. `directory` holds the application, and `output` its build. */
export function filesNamedIn(
  directory: string,
  root: string,
  output: string,
): { files: string[]; bases: string[] } {
  const wanted = (top: string, ignoreFiles?: string[]): string[] =>
    sourcesIn(top, ignoreFiles).filter(
      (file) => !isWithin(output, file) && !isTest(relative(top, file)),
    );
  const own = wanted(directory);
  const others = usersAmongDependencies(own, directory).flatMap((each) => wanted(each, []));
  const policy = new Policy(root, output);

  const named = new Reader()
    .callsIn([...new Set([...own, ...others])])
    .flatMap(({ meaning, file }) => {
      if (meaning.kind !== "path") return [];
      const { base } = forApplication(meaning, file, root);
      // A root that is not the build's own has to be found again by its marker.
      const markers =
        meaning.markers ?? (meaning.by === "fromRoot" && base !== root ? [".project-root"] : []);
      const paths = [
        ...(meaning.creates ? [] : [relative(meaning.base, meaning.path)]),
        ...markers,
      ];
      return [{ base, paths: paths.map((path) => join(base, path)).filter(statOfGuess) }];
    });
  const files = named
    .flatMap(({ paths }) => paths)
    .flatMap((path) => policy.take(path).paths)
    .filter(isFile);
  return { files: [...new Set(files)], bases: named.map(({ base }) => base) };
}
