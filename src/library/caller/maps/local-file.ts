import { parse, resolve } from "node:path";
import { absolutePathOf } from "../names.js";
import { spellings } from "../spellings.js";

/** The paths on this machine that `name` may mean in `directory`, in each of its spellings. */
export function localPaths(name: string, directory: string): string[] {
  if (name.includes("://") && /^(?!file:)[a-z][\w+.-]+:\/\//i.test(name)) return [];
  // Some tools put "file://" before a path without encoding it.
  const names = name.startsWith("file:")
    ? [absolutePathOf(name) ?? [], name.replace(/^file:\/\/(\/(?=\w:))?/, "")].flat()
    : spellings(name);
  const forms = new Set(names.flatMap((each) => [each, each.replaceAll("\\", "/")]));
  // Merely looking at \\host\share would send the user's credentials to that host.
  return Array.from(forms, (form) => resolve(directory, form)).filter(
    (path) => !path.startsWith("\\\\") || parse(path).root === parse(directory).root,
  );
}
