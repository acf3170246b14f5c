// The commands that `ship`'s report offers: the user's own, with further paths.
import { isAbsolute, relative, sep } from "node:path";
import { asCommand } from "../../shared/text/shell.js";
import type { Invocation } from "./usage.js";

export interface OfferedCommands {
  taking(paths: Iterable<string>): string;
  leaving(paths: Iterable<string>): string;
}

const option = (name: string, value: string): string[] =>
  value.startsWith("-") ? [`${name}=${value}`] : [name, value];

/** With `./` or `../` before it, `--exclude` takes a path as it is, and not for a pattern. */
function asLiteral(path: string): string {
  const near = relative(".", path);
  return isAbsolute(near) || near.startsWith(`..${sep}`) ? near : `.${sep}${near}`;
}

export function commandsFor({ flags, operands }: Invocation): OfferedCommands {
  const commandWith = (excluded: string[], included: string[]): string =>
    asCommand([
      "from-root",
      "ship",
      ...operands,
      ...(flags.to === undefined ? [] : option("--to", flags.to)),
      ...(flags["no-packages"] ? ["--no-packages"] : []),
      ...[...(flags.exclude ?? []), ...excluded].flatMap((each) => option("--exclude", each)),
      ...[...(flags.include ?? []), ...included].flatMap((each) => option("--include", each)),
    ]);
  return {
    taking: (paths) =>
      commandWith(
        [],
        Array.from(paths, (path) => relative(".", path)),
      ),
    leaving: (paths) => commandWith(Array.from(paths, asLiteral), []),
  };
}
