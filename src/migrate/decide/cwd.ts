// Whether a path from the working directory always means the package's own directory.
import { join, relative } from "node:path";
import { isNamedLikeTest, lookUp, type PathParameter } from "../../analysis/index.js";
import { statOfGuess } from "../../shared/disk/look.js";
import { manifestIn } from "../../shared/layout/manifest.js";
import { toPosix } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import type { OldPath } from "../find/old-path.js";
import type { LaterUse } from "../find/uses.js";
import type { Package, Project } from "../project.js";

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

export const WRITTEN =
  "the program writes there, and may be started in another directory on purpose. --app moves it";

function whyNotItsOwn(own: Package, file: string, isApp: boolean | undefined): string | undefined {
  const { bin } = own.manifest;
  if (bin ? isApp : !own.isLibrary) return undefined;
  const inside = toPosix(relative(own.directory, file));
  if (isNamedLikeTest(inside))
    return "it is in a test of a package that others run in their own directories";
  if (!bin && /^(scripts?|tools|bench\w*|examples?)\//.test(inside))
    return "it is in a script that comes with a library, and may be run for another project";
  return bin
    ? "its package has a bin, so the user's directory may be meant. If it is not, --app moves it"
    : "its package is a library, so the directory of the project that uses it may be meant";
}

function objectionOf({ library, caveat, since }: PathParameter, own: Package): string | undefined {
  if (caveat && (!caveat.sign || own.fileWith(caveat.sign))) return caveat.why;
  if (!since) return undefined;
  const found = lookUp(library, own.directory);
  const installed = found === undefined ? undefined : manifestIn(found)?.version;
  const range = (own.manifest.dependencies as Record<string, unknown> | undefined)?.[library];
  const [major = 0, minor = 0] = (String(installed ?? range).match(/\d+/g) ?? []).map(Number);
  return (major - since[0] || minor - since[1]) < 0
    ? `${library} takes an absolute path only from version ${since.join(".")}`
    : undefined;
}

export function whyNotFromCwd(
  { rest, parameters = [] }: OldPath,
  path: string,
  {
    own,
    file,
    laterUses,
    project,
  }: { own: Package; file: string; laterUses: ReadonlySet<LaterUse>; project: Project },
): string | undefined {
  const { isApp } = project.options;
  const foreign = whyNotItsOwn(own, file, isApp);
  if (foreign) return foreign;
  const [changer, starter] = [CHANGES_DIRECTORY, STARTS_ELSEWHERE].map((sign) =>
    own.fileWith(sign),
  );
  const named = (other: string): string => toPosix(relative(project.root, other));
  if (changer)
    return `${named(changer)} changes the working directory, as chdir does, so another may be meant`;
  if (starter)
    return `${named(starter)} starts a script with a cwd of its own, so another directory may be meant`;
  if (own.isStartedElsewhere(file))
    return `a script of ${named(join(own.directory, "package.json"))} goes elsewhere to run it, as chdir does`;
  const objection = parameters.map((each) => objectionOf(each, own)).find(Boolean);
  if (objection) return objection;
  if (path === "." && (rest !== undefined || !isApp))
    return rest === undefined
      ? "it names the working directory itself"
      : "all of it is known only at run time";
  const [first = ""] = path.split("/");
  if (first === "..") return "it leads out of the working directory";
  if (isApp) return undefined;
  if (laterUses.has("written")) return WRITTEN;
  const isThere =
    statOfGuess(join(own.directory, first)) ||
    parameters.some((each) => each.isOptional && each.fallback === first);
  return isThere
    ? undefined
    : `${quote(first)} is not in the package, so the user's directory may be meant`;
}
