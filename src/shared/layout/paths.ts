import { dirname, sep } from "node:path";

export const onWindows: boolean = sep === "\\";

export function withSeparator(directory: string): string {
  return directory.endsWith(sep) ? directory : directory + sep;
}

/** A normalized absolute path in the form in which the platform compares names. */
export function comparable(path: string): string {
  return onWindows ? path.toLowerCase() : path;
}

/** Whether `path` is `directory` or lies below it. Both are normalized and absolute. */
export function isWithin(directory: string, path: string): boolean {
  return withSeparator(comparable(path)).startsWith(withSeparator(comparable(directory)));
}

export function toPosix(path: string): string {
  return onWindows ? path.replaceAll("\\", "/") : path;
}

/** `directory` and each one above it, nearest first. */
export function ancestorsOf(directory: string): string[] {
  const all = [directory];
  for (let parent = dirname(directory); parent !== all.at(-1); parent = dirname(parent))
    all.push(parent);
  return all;
}
