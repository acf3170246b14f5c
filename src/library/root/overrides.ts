import type { AsyncLocalStorage } from "node:async_hooks";
import { statIfPresent } from "../../shared/disk/look.js";
import { DiskCache } from "../../shared/disk/real-fs.js";
import { RootNotFoundError } from "../../shared/errors.js";
import { builtin } from "../../shared/process/runtime.js";
import { quote } from "../../shared/text/printable.js";
import { readAbsolutePath, wrongArgument, type PathLike } from "../../shared/values/arguments.js";

let scopes: AsyncLocalStorage<string> | undefined;
let processWide: string | undefined;
const checkedVariable = new DiskCache<string, string>(1);

export function currentOverride(): string | undefined {
  const set = scopes?.getStore() ?? processWide;
  return set ?? variableOverride();
}

export function variableOverride(): string | undefined {
  const variable = process.env.FROM_ROOT_DIR;
  if (!variable) return undefined;
  return (
    checkedVariable.get(variable) ??
    checkedVariable.keep(variable, readOverride(variable, "FROM_ROOT_DIR"))
  );
}

/**
 * Makes `directory` the root for this thread, until called with `undefined`. It wins over
 * `FROM_ROOT_DIR`. Installed packages keep their own roots.
 *
 * @example
 * setRoot(os.tmpdir());
 * fromRoot("config.json"); // <tmp>/config.json
 * setRoot(undefined);
 */
export function setRoot(directory: PathLike | undefined): void {
  processWide =
    directory === undefined ? undefined : readOverride(directory, "The directory given to setRoot");
}

/**
 * Makes `directory` the root for `fn` and all that it awaits, and returns what `fn` returns. It
 * wins over `setRoot`, and scopes that run at the same time do not see each other.
 *
 * @example
 * await withRoot(os.tmpdir(), async () => {
 *   fromRoot("config.json"); // <tmp>/config.json
 * });
 */
export function withRoot<Result>(directory: PathLike, fn: () => Result): Result {
  const root = readOverride(directory, "The directory given to withRoot");
  if (typeof fn !== "function")
    throw wrongArgument("The second argument of withRoot", "a function", fn);
  scopes ??= new (builtin("node:async_hooks").AsyncLocalStorage)<string>();
  return scopes.run(root, fn);
}

function readOverride(value: unknown, name: string): string {
  const directory = readAbsolutePath(value, name);
  const stats = statIfPresent(directory);
  if (stats?.isDirectory()) return directory;
  const fault = stats ? "is not a directory" : "does not exist";
  throw new RootNotFoundError(
    `${name} is ${quote(directory)}, which ${fault}. Name an existing directory.`,
  );
}
