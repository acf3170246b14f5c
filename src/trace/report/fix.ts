// What to write in place of a path that depends on the working directory.
import { dirname, relative } from "node:path";
import { DEFAULT_PLACES, isEsModule, ownModules, PATH_PARAMETERS } from "../../analysis/index.js";
import { namedPackageAround } from "../../root/package.js";
import { projectRootOf } from "../../root/search.js";
import { toPosix } from "../../shared/layout/paths.js";
import type { Finding } from "./findings.js";

/** The call for a path that was meant from the package's directory, where `npm start` runs. */
function callFor({ at, main, use, given }: Finding): string {
  const from = dirname(at?.file ?? main ?? use.path);
  const [own, root] = [namedPackageAround(from), projectRootOf(from)];
  const isMember = own && root !== undefined && own.directory !== root && use.cwd !== root;
  const names = [isMember ? own.name : "", toPosix(relative(use.cwd, given))].filter(Boolean);
  return `${isMember ? "fromPackage" : "fromRoot"}(${names.map((each) => JSON.stringify(each)).join(", ")})`;
}

export function fixFor(finding: Finding): string {
  const { library, specifier, isInSource, use, given } = finding;
  const call = callFor(finding);
  const rows = PATH_PARAMETERS.filter((each) => each.library === library);
  const base = rows.find(({ base, caveat }) => base && caveat)?.caveat;
  const imported = Object.hasOwn(DEFAULT_PLACES, library ?? "")
    ? DEFAULT_PLACES[library!]!.imported
    : undefined;
  if (imported && (imported.specifier === specifier || imported.specifier === library))
    return `${imported.fix}.`;
  if (base) return `${base.why.split(". ").at(-1)}.`;
  if (isInSource) return `Write ${call}.`;
  // The name is known only at run time.
  if (library === undefined && use.action !== "ran" && dirname(given) !== use.cwd)
    return `Start its path from ${callFor({ ...finding, given: dirname(given) })}.`;
  if (library === undefined) return `Write ${call}.`;
  const name = toPosix(relative(use.cwd, given));
  const row = rows.find(({ fallback }) => fallback === name);
  if (row?.after) return `Add app.set(${JSON.stringify(row.after)}, ${call}).`;
  if (row) return `Pass { ${row.at.at(-1)}: ${call} }.`;
  return specifier === undefined
    ? `Give it ${call}.`
    : "It reads that as it loads. Import from-root/chdir before it.";
}

/** The line that loads from-root/chdir in a script. */
export function chdirLineFor(main: string): string {
  const module = ownModules().moduleAt(main);
  const isCommonJs = module ? !isEsModule(module) : main.endsWith(".cjs");
  return isCommonJs ? 'require("from-root/chdir");' : 'import "from-root/chdir";';
}
