// What the ignore files say of the directory that a script lies in. A running program cannot ask git, and
// the main entry has no room for the `ignore` package. Generated rules compare this reader with git.
import { dirname, extname, join, relative } from "node:path";
import { statOfGuess } from "../disk/look.js";
import { DiskCache } from "../disk/real-fs.js";
import { installedPackageOf } from "../layout/installed.js";
import { ancestorsOf, toPosix } from "../layout/paths.js";
import { readNearby } from "../text/encoding.js";
import { escapeRegExp } from "../text/printable.js";
import { ownDirectories } from "./around.js";

export type Ignoring =
  /** There are none, as in an image or an installed package. */
  | { readonly kind: "no rules"; readonly isInRepository: boolean }
  | { readonly kind: "not ignored" }
  /** `directory` is the outermost one whose scripts are all ignored. */
  | { readonly kind: "ignored"; readonly directory: string };

/** One line of an ignore file. */
interface Rule {
  /** The directory that its pattern counts from. */
  readonly base: string;
  readonly pattern: string;
  readonly isNegated: boolean;
  /** The plain characters that each matching path ends in. They rule most paths out quickly. */
  readonly ending: string;
}

/** An escaped character, `**` as a whole name, a run of `*`, a class such as `[Bb]`, or any other character. */
const GLOB_PART = /\\(.)|(?<=^|\/)\*\*(?:\/|$)|\*+|\[[!^]?[\w.-]+\]|./g;

function expressionOfPart(part: string, escaped: string | undefined): string {
  if (part === "**/") return "(?:.*/)?";
  if (part.startsWith("*")) return "[^/]*";
  if (part === "?") return "[^/]";
  const isClass = part.startsWith("[") && part.length > 1;
  return isClass ? `(?!/)${part.replace("[!", "[^")}` : escapeRegExp(escaped ?? part);
}

function matches({ base, pattern, ending }: Rule, path: string, isDirectory: boolean): boolean {
  if (!path.endsWith(ending) || (pattern.endsWith("/") && !isDirectory)) return false;
  // A slash before the end ties a pattern to its base. Any other matches at every depth.
  const anchored = /\/./.test(pattern) ? pattern.replace(/^\//, "") : `**/${pattern}`;
  const glob = anchored.replace(/\/$/, "").replace(/(^|\/)\*\*$/, "$1**/*");
  const name = toPosix(relative(base, path));
  try {
    return new RegExp(`^${glob.replace(GLOB_PART, expressionOfPart)}$`).test(name);
  } catch {
    return false; // a class such as `[z-a]` matches nothing
  }
}

function ruleOf(line: string, base: string): Rule {
  const isNegated = line.startsWith("!");
  const ending = /([\w.-]*)\/?$/.exec(line)![1]!;
  return { base, pattern: isNegated ? line.slice(1) : line, isNegated, ending };
}

const rulesByFile = /* @__PURE__ */ new DiskCache<string, Rule[]>(64);

function rulesIn(base: string, name: string): Rule[] {
  const file = join(base, name);
  const known = rulesByFile.get(file);
  if (known) return known;
  const lines = readNearby(file).split(/ *\r?\n| +$/);
  const rules = lines
    .filter((line) => line !== "" && !line.startsWith("#"))
    .map((line) => ruleOf(line, base));
  return rulesByFile.keep(file, rules);
}

export function ignoringOf(file: string): Ignoring {
  if (installedPackageOf(dirname(file)) !== undefined)
    return { kind: "no rules", isInRepository: false };
  const own = ownDirectories(file);
  const above = ancestorsOf(dirname(file));
  const repository = above.find((each) => statOfGuess(join(each, ".git")));
  const top = repository ?? own.at(-1)!;
  // A project may itself lie in an ignored directory, which says nothing of its files.
  const holders = own.slice(0, -1);

  const rules = [...rulesIn(top, ".git/info/exclude")];
  const isIgnored = (path: string, isDirectory: boolean): boolean =>
    rules.findLast((rule) => matches(rule, path, isDirectory))?.isNegated === false;
  let outermost: string | undefined;
  for (const directory of above.slice(0, above.indexOf(top) + 1).reverse()) {
    const isHolder = holders.includes(directory);
    if (isHolder && isIgnored(directory, true))
      return { kind: "ignored", directory: outermost ?? directory };
    rules.push(...rulesIn(directory, ".gitignore"));
    // A rule such as `build/*` or `lib/**/*.js` matches the scripts, and not their directory.
    if (isHolder && isIgnored(join(directory, `any script${extname(file)}`), false))
      outermost ??= directory;
  }
  if (rules.length === 0) return { kind: "no rules", isInRepository: repository !== undefined };
  return outermost !== undefined && isIgnored(file, false)
    ? { kind: "ignored", directory: outermost }
    : { kind: "not ignored" };
}
