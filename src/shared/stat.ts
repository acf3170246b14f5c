import { statSync, type Stats } from "node:fs";

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code?: string } | undefined)?.code ?? "");
}

/** Whether `error` says that nothing is at a path, rather than that looking failed. */
export function isAbsence(error: unknown): boolean {
  return hasCode(error, "ENOENT", "ENOTDIR");
}

export function statIfPresent(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw error;
  }
}

/** For guessed names, which may be anything: what cannot be examined is not a file. */
export function isFile(path: string): boolean {
  try {
    return statIfPresent(path)?.isFile() ?? false;
  } catch {
    return false;
  }
}
