import { join } from "node:path";
import { ownEntriesOf } from "../disk/below.js";
import { throwIfTemporary } from "../disk/codes.js";
import { isFile } from "../disk/look.js";
import { readSource } from "../text/encoding.js";
import { ancestorsOf } from "./paths.js";

export type Manifest = Record<string, unknown>;

/** The package.json in `directory`, if there is one that can be read. */
export function manifestIn(directory: string): Manifest | undefined {
  const file = join(directory, "package.json");
  if (!isFile(file)) return undefined;
  try {
    return (JSON.parse(readSource(file)) as Manifest | null) ?? undefined;
  } catch (error) {
    throwIfTemporary(error);
    return undefined;
  }
}

export function packageNameIn(directory: string): string | undefined {
  const name = manifestIn(directory)?.name;
  return typeof name === "string" && name !== "" ? name : undefined;
}

/** The scripts of the package.json in `directory`, by their names. */
export function scriptsIn(directory: string): Record<string, string> {
  const entries = Object.entries<unknown>({ ...(manifestIn(directory)?.scripts as object) });
  return Object.fromEntries(
    entries.filter((entry): entry is [string, string] => typeof entry[1] === "string"),
  );
}

/** The names of the packages that one may need when it runs. */
export function dependenciesOf(manifest: Manifest | undefined): string[] {
  return ["dependencies", "optionalDependencies", "peerDependencies"].flatMap((key) =>
    Object.keys(manifest?.[key] ?? {}),
  );
}

export function dependsOnLibrary(manifest: Manifest | undefined): boolean {
  return dependenciesOf(manifest).includes("from-root");
}

/** The nearest package.json that can be read, at or above `directory`. */
export function manifestAround(directory: string): Manifest | undefined {
  for (const each of ancestorsOf(directory)) {
    const manifest = manifestIn(each);
    if (manifest) return manifest;
  }
  return undefined;
}

export function isPackage(directory: string): boolean {
  return isFile(join(directory, "package.json")) && !onlySetsType(directory);
}

/** The directory of the nearest package, at or above `directory`. */
export function packageAround(directory: string): string | undefined {
  return ancestorsOf(directory).find(isPackage);
}

/** Whether a directory in node_modules holds a package. Node passes over what an uninstall has emptied. */
export function holdsPackage(directory: string): boolean {
  return isFile(join(directory, "package.json")) || ownEntriesOf(directory).length > 0;
}

/** Whether a package says that it is run, and not installed by others. */
export function isApplication(manifest: Manifest | undefined): boolean {
  const { scripts, bin, exports, main } = manifest ?? {};
  if (bin || exports) return false;
  return Object.hasOwn(scripts ?? {}, "start") || (manifest?.private === true && !main);
}

/** Whether a key of a package.json only tells Node and bundlers how to read the files around it. */
export function isReadingKey(key: string): boolean {
  return /^(type|sideEffects|imports|browser)$/.test(key);
}

/** Whether the package.json in a directory has only such keys, and so makes no package. */
export function onlySetsType(directory: string): boolean {
  const keys = Object.keys(manifestIn(directory) ?? {});
  return keys.includes("type") && keys.every(isReadingKey);
}

/** Whether the package.json in one directory is a copy of that in another, as tsc makes of an imported one. Its version may be older. */
export function isCopiedManifest(directory: string, original: string): boolean {
  const [copy, source] = [directory, original].map((each) => {
    const { name, scripts, dependencies } = manifestIn(each) ?? {};
    return name === undefined ? undefined : JSON.stringify([name, scripts, dependencies]);
  });
  return copy !== undefined && copy === source;
}
