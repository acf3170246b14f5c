// Where `fromHere` names what the build makes, which is not beside the source.
import { basename, extname, join } from "node:path";
import { isBuiltSource, sourceOfProduct } from "../../shared/built/tools.js";
import { entriesOf, isDirectory, isFile } from "../../shared/disk/look.js";
import { endingIn, sourceEndingIn, SUFFIX } from "../../shared/layout/suffixes.js";
import { globIn, matchesOf } from "./patterns.js";
import type { NamedPath } from "./reading.js";

const COMPILED = sourceEndingIn(SUFFIX.ts, SUFFIX.style);

/** A source of what a path names, and whether the call is sure to find nothing. */
export function productIn(named: NamedPath): { source: string; isSure: boolean } | undefined {
  const { path, pattern, base, reader } = named;
  if (base.by !== "fromHere" || base.isRunning || path === base.directory) return undefined;
  if (isFile(path)) return undefined;
  const built = isBuiltSource(base.source);
  const [directory, glob] = globIn(named) ?? [];
  if (glob !== undefined) {
    const found = matchesOf(directory!, glob);
    const sources = matchesOf(
      directory!,
      glob.replace(/\b([cm]?)js\b/g, "$1ts").replace(/\bcss\b/g, "{scss,sass,less}"),
    );
    const source = sources.find((each) => COMPILED.test(each));
    return source && (found.length === 0 || built !== false)
      ? { source, isSure: found.length === 0 }
      : undefined;
  }
  if (isDirectory(path)) {
    const isForCode =
      path === pattern || endingIn(SUFFIX.js, "css").test(pattern) || pattern.endsWith("\uffff");
    const source =
      isForCode && built !== false && entriesOf(path).find(({ name }) => COMPILED.test(name));
    return source && !/template|fixture|example/i.test(basename(path))
      ? { source: join(path, source.name), isSure: false }
      : undefined;
  }
  const source =
    sourceOfProduct(path) ??
    (extname(path) === "" && reader !== "file" && built
      ? sourceOfProduct(`${path}.js`)
      : undefined);
  // tsx and Bun load task.ts for task.js.
  if (source === undefined || (reader === "module" && built === false)) return undefined;
  return { source, isSure: extname(path) !== "" && (reader !== "module" || built === true) };
}
