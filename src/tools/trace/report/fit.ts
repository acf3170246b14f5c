// Which of the paths that a source gives is the one that the program has used.
import { basename, resolve } from "node:path";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import type { FileUse } from "../records.js";
import type { Argument } from "./sources.js";

/** A bare name such as "file" is as likely a table's. */
export const looksLikePath = ({ text }: Argument): boolean => /[./*]/.test(text);

/** Gives the part of the used path that an argument names, if it names that in this way. `given` is the argument's own path. */
type WayToName = (argument: Argument, given: string, use: FileUse) => string | undefined;

const itOrItsDirectory: WayToName = (_, given, { path }) =>
  isWithin(given, path) ? given : undefined;

/** A loader adds a suffix to a module, and Node to a script. */
const withoutItsSuffix: WayToName = ({ kind }, given, { path, action }) =>
  path.startsWith(`${given}.`) && (kind !== "relative" || action === "ran") ? given : undefined;

/** A library may make the directory of a file that it is given. */
const aFileInIt: WayToName = ({ call }, given, { path }) =>
  isWithin(path, given) && call.library !== undefined ? path : undefined;

/** In compiled code, `__dirname` is another directory than the source's. The last name has to do. */
const byItsLastName: WayToName = ({ kind, at }, given, { path }) =>
  kind === "fixed" && !at.file.endsWith("js")
    ? ancestorsOf(path).find((each) => basename(each) === basename(given))
    : undefined;

/** The first that applies decides. */
const WAYS_TO_NAME = [itOrItsDirectory, withoutItsSuffix, aFileInIt, byItsLastName];

/** A fixed path is absolute. A relative one is so only if somebody has made it so. */
function hasFittingForm(argument: Argument, { form, origin }: FileUse): boolean {
  if (argument.kind === "fixed") return form === "absolute";
  if (argument.kind === "from cwd" || form !== "absolute") return true;
  return origin !== undefined && (origin.by !== "asking" || looksLikePath(argument));
}

interface Fit {
  readonly argument: Argument;
  /** The part of the used path that it names. */
  readonly part: string;
}

function fitOf(argument: Argument, use: FileUse): Fit | undefined {
  if (!hasFittingForm(argument, use)) return undefined;
  const given = resolve(use.cwd, argument.path);
  for (const way of WAYS_TO_NAME) {
    const part = way(argument, given, use);
    if (part !== undefined) return { argument, part };
  }
  return undefined;
}

/** The better fit names more of the path. Between equals, a fixed one wins, and then one that a library gets. */
function betterFirst(a: Fit, b: Fit): number {
  const isFixed = ({ argument }: Fit): number => Number(argument.kind === "fixed");
  const isForLibrary = ({ argument }: Fit): number => Number(argument.call.library !== undefined);
  return (
    b.part.length - a.part.length || isFixed(b) - isFixed(a) || isForLibrary(b) - isForLibrary(a)
  );
}

/** One with a base is preferred, since a relative text beside it is likely joined onto it. */
export function bestArgumentFor(use: FileUse, all: readonly Argument[]): Argument | undefined {
  const fits = all.flatMap((argument) => fitOf(argument, use) ?? []);
  const based = fits.filter(({ argument }) => argument.kind !== "relative");
  return (based.length > 0 ? based : fits).sort(betterFirst)[0]?.argument;
}
