import { RootNotFoundError } from "../errors.js";
import { readAbsolutePath, wrongArgument } from "../shared/arguments.js";
import { statIfPresent } from "../shared/disk.js";
import { quote } from "../shared/printable.js";

export function readOverride(value: unknown, name: string): string {
  const directory = readAbsolutePath(value, name);
  const stats = statIfPresent(directory);
  if (stats?.isDirectory()) return directory;
  const fault = stats ? "is not a directory" : "does not exist";
  throw new RootNotFoundError(
    `${name} is ${quote(directory)}, which ${fault}. Name an existing directory.`,
  );
}

export function wrongScope(fn: unknown): TypeError {
  return wrongArgument("The second argument of withRoot", "a function", fn);
}
