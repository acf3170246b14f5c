// What `--exclude` matches.
import { isAbsolute, relative, resolve } from "node:path";
import { matcherOf } from "../../../library/project/rules.js";
import { runSync } from "../../../shared/disk/io.js";
import { statOfGuess } from "../../../shared/disk/look.js";
import { physicalPath } from "../../../shared/disk/physical.js";
import { ancestorsOf, isWithin, toPosix } from "../../../shared/layout/paths.js";

/** A pattern that is a path of the system, absolute or with `..`, as a gitignore pattern from the root. */
function fromRootOn(pattern: string, root: string): string | undefined {
  if (!isAbsolute(pattern) && !/^\.\.[\\/]/.test(pattern)) return undefined;
  const given = resolve(pattern);
  const path = [given, runSync(physicalPath(given))].find((each) => isWithin(root, each));
  return path && `/${toPosix(relative(root, path))}${pattern.endsWith("/") ? "/" : ""}`;
}

/** A gitignore pattern counts from the root, and from where the user stands. */
function patternTestFor(patterns: readonly string[], root: string): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const plain = patterns.filter((each) => fromRootOn(each, root) === undefined);
  const matchesHere = matcherOf(plain.map((each) => each.replace(/^\.\//, "/")));
  const matchesFromRoot = matcherOf(
    patterns.map((each) => fromRootOn(each, root) ?? each.replace(/^\.\//, "/")),
  );
  const cwd = process.cwd();
  return (path) =>
    (isWithin(root, path) && matchesFromRoot(toPosix(relative(root, path)))) ||
    (cwd !== root && isWithin(cwd, path) && matchesHere(toPosix(relative(cwd, path))));
}

/** An existing path that starts with `./` or `../` means itself, whatever its name has of `*` or `[`. */
const isLiteral = (pattern: string): boolean =>
  /^\.\.?[\\/]/.test(pattern) && statOfGuess(resolve(pattern)) !== undefined;

export function exclusionTestFor(
  given: readonly string[],
  root: string,
): (path: string) => boolean {
  const matches = patternTestFor(
    given.filter((each) => !isLiteral(each)),
    root,
  );
  const literal = new Set(given.filter(isLiteral).map((each) => resolve(each)));
  if (literal.size === 0) return matches;
  return (path) => matches(path) || ancestorsOf(path).some((each) => literal.has(each));
}
