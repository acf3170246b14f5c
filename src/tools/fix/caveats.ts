// Why an absolute path would not do what the relative one does, whichever file is meant.
import { manifestIn } from "../../shared/layout/manifest.js";
import { lookUpPackage, type PathParameter } from "../analysis/index.js";
import type { Package } from "./project.js";

function isOlderThan(
  [major, minor]: readonly [number, number],
  library: string,
  own: Package,
): boolean {
  const found = lookUpPackage(library, own.directory);
  const installed = found === undefined ? undefined : manifestIn(found)?.version;
  const range = (own.manifest.dependencies as Record<string, unknown> | undefined)?.[library];
  const numbers = (String(installed ?? range).match(/\d+/g) ?? []).map(Number);
  const [hasMajor = 0, hasMinor = 0] = numbers;
  return hasMajor < major || (hasMajor === major && hasMinor < minor);
}

/** What speaks against giving this parameter of a library an absolute path. */
export function caveatOf(
  { library, caveat, since }: PathParameter,
  own: Package,
): string | undefined {
  if (caveat && own.fileWith(caveat.sign)) return caveat.why;
  return since && isOlderThan(since, library, own)
    ? `${library} takes an absolute path only from version ${since.join(".")}`
    : undefined;
}
