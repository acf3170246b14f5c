// Turns the records into findings: one for each line and library.
import { basename, dirname, resolve, sep } from "node:path";
import { twinOf } from "../../shared/built/index.js";
import { ancestorsOf, isWithin } from "../../shared/layout/paths.js";
import { programAt } from "../../shared/process/program.js";
import { lazy } from "../../shared/values/cache.js";
import { isNodes, isUsers, libraryOf, type FileUse, type StackLine } from "../records.js";
import { Program, type Argument } from "./program.js";
import { sourceFinder } from "./sources.js";

export interface Finding {
  /** Missing if neither the stack nor the source shows a line. */
  readonly at: StackLine | undefined;
  readonly library: string | undefined;
  readonly use: FileUse;
  /** The path as the source has it, or else as the library made it. */
  readonly given: string;
  readonly isInSource: boolean;
  /** The import that reads it by itself. */
  readonly specifier: string | undefined;
  /** The source of the script that was started, if it is the user's. */
  readonly main: string | undefined;
}

/** Launchers, compilers and test runners, whose own work is not the program's. */
export const TOOL =
  /^(npm|npx|pnpm|yarn|corepack|pnp|nodemon|pm2|cross-env|concurrently|tsx|ts-node|typescript|esbuild|jiti|pirates|rollup|rolldown|lightningcss|fsevents|vite|vitest|mocha|c8|nyc|source-map-support|jest(-.*)?|@(npmcli|babel|swc.*|cspotcode|rollup|rolldown|vitest|jest)\/.*)$/;

const isLoader = ({ file }: StackLine): boolean => file.startsWith("node:internal/modules");

/** A stack, as the libraries that are at work, the outermost first, and the user's places. */
interface Calls {
  readonly libraries: string[];
  readonly users: StackLine[];
  /** Set if the libraries are being imported. */
  readonly isLoading: boolean;
}

function callsIn(stack: readonly StackLine[]): Calls {
  const frames = stack.slice(
    Math.max(
      0,
      stack.findIndex(({ file }) => !isNodes(file)),
    ),
  );
  const end = frames.findIndex((each) => isUsers(each.file) || isLoader(each));
  const inner = frames.slice(0, end === -1 ? undefined : end);
  return {
    libraries: [...new Set(inner.flatMap(({ file }) => libraryOf(file) ?? []))].reverse(),
    users: frames.filter(({ file }) => isUsers(file)),
    isLoading: end !== -1 && isLoader(frames[end]!),
  };
}

/** One use, and what the sources say of it. */
class UseInSources {
  readonly calls: Calls;
  readonly origin: Calls | undefined;
  readonly #use: FileUse;
  readonly #program: Program;
  readonly #files: () => string[];

  constructor(use: FileUse, program: Program, files: () => string[]) {
    [this.#use, this.#program, this.#files] = [use, program, files];
    this.calls = callsIn(use.stack);
    this.origin = use.origin && callsIn(use.origin.stack);
  }

  wholeOf = ({ path }: Argument): string => resolve(this.#use.cwd, path);

  /** The argument that names most of the path. In compiled code a fixed one may count from another directory, so its name will do. */
  #best(all: readonly Argument[]): Argument | undefined {
    const { path, isRelative, origin } = this.#use;
    const lengthOf = (each: Argument): number => {
      if (each.kind === "relative" ? !isRelative && !origin : isRelative) return 0;
      const whole = this.wholeOf(each);
      if (isWithin(whole, path) || `${whole}.` === path.slice(0, whole.length + 1))
        return whole.length;
      // A library may make the directory of a file that it is given.
      if (isWithin(path, whole) && this.calls.libraries.includes(each.library ?? ""))
        return path.length;
      const isCompiled =
        each.kind === "fixed" && each.at.file !== this.#use.argv[0] && !each.at.file.endsWith("js");
      return isCompiled
        ? (ancestorsOf(path).find((above) => basename(above) === basename(whole))?.length ?? 0)
        : 0;
    };
    // A relative text beside a fixed base is most likely joined onto it.
    const rank = (each: Argument): number =>
      lengthOf(each) + (each.kind === "fixed" ? 0.2 : each.library ? 0.1 : 0);
    const fitting = all.filter((each) => lengthOf(each) > 0);
    const based = fitting.filter(({ kind }) => kind !== "relative");
    return (based.length > 0 ? based : fitting).sort((a, b) => rank(b) - rank(a))[0];
  }

  /** What the nearest of these places that names the path says. */
  namedAt(places: readonly StackLine[] = []): Argument | undefined {
    for (const { file, line } of places.slice(0, 4)) {
      const found = this.#best(
        this.#program.argumentsIn(file).filter(({ lines }) => lines[0] <= line && line <= lines[1]),
      );
      if (found) return found;
    }
    return undefined;
  }

  namedAnywhere(isWanted: (argument: Argument) => boolean): Argument | undefined {
    return this.#best(
      this.#files()
        .flatMap((file) => this.#program.argumentsIn(file))
        .filter(isWanted),
    );
  }

  importOf(libraries: readonly string[]): (StackLine & { specifier: string }) | undefined {
    const all = libraries.flatMap((library) =>
      this.#files().flatMap((file) => this.#program.importsOf(library, file)),
    );
    return all.find(({ specifier }) => !libraries.includes(specifier)) ?? all[0];
  }

  /** For an absolute path: whether it was made from the working directory. */
  isFromCwd(): boolean {
    const { origin, cwd } = this.#use;
    const said = this.namedAt(this.calls.users) ?? this.namedAt(this.origin?.users);
    if (said) return said.kind !== "fixed";
    const isOfLibraries = ({ library }: Argument): boolean =>
      this.calls.libraries.includes(library ?? "");
    const other = this.namedAnywhere(
      (each) => each.kind !== "relative" && (this.wholeOf(each) !== cwd || isOfLibraries(each)),
    );
    if (!origin) return other?.kind === "from cwd";
    // A library works out its default, and is then given another path.
    const isReplaced = other?.kind === "fixed" && isWithin(origin.path, this.wholeOf(other));
    return !isReplaced;
  }
}

/** The arguments of the process that the user has typed, or that stand in a script of package.json. */
function isTyped({ argv, script = "", cwd, path }: FileUse, typed: readonly string[]): boolean {
  const line = [...typed, script].join(" ");
  return argv
    .slice(1)
    .map((word) => word.replace(/^-[\w-]+=/, ""))
    .some((word) => word !== "" && line.includes(word) && isWithin(resolve(cwd, word), path));
}

const RANKS = ["wrote", "ran", "entered", "read", "missed"];

/** Of a line's uses, the report shows a write before a read, and a file before its directory. */
function saysMore(use: FileUse, other: FileUse): boolean {
  const order = RANKS.indexOf(use.action) - RANKS.indexOf(other.action);
  return order === 0 ? use.path !== other.path && isWithin(other.path, use.path) : order < 0;
}

/** `typed` are the words of the command. */
export function findingsIn(uses: readonly FileUse[], typed: readonly string[]): Finding[] {
  const [program, sourceOf] = [new Program(), sourceFinder()];
  const mapped = uses.map((use) => ({
    ...use,
    stack: use.stack.map((at) => sourceOf(at)),
    origin: use.origin && { ...use.origin, stack: use.origin.stack.map((at) => sourceOf(at)) },
  }));
  const mains = new Map<string | undefined, string | undefined>();
  for (const script of new Set(uses.map(({ argv }) => argv[0]))) {
    const file = script?.includes(sep) ? programAt(resolve(script)) : undefined;
    mains.set(script, file && isUsers(file) ? (twinOf(file) ?? file) : undefined);
  }
  const onStacks = mapped.flatMap(({ stack, origin }) =>
    [...stack, ...(origin?.stack ?? [])].map(({ file }) => file),
  );
  const files = lazy(() =>
    program.filesFrom([
      ...[...mains.values()].flatMap((each) => each ?? []),
      ...new Set(onStacks.filter(isUsers)),
    ]),
  );

  const findings = new Map<string, Finding>();
  const libraries = new Map<string, string | undefined>();
  for (const use of mapped) {
    const finding = findingOf(
      use,
      new UseInSources(use, program, files),
      program,
      mains.get(use.argv[0]),
    );
    if (!finding || (isTyped(use, typed) && !finding.isInSource)) continue;
    const { at, library, given } = finding;
    const line = at ? `${at.file}:${at.line}` : dirname(given);
    // A library may hand a path on to another one.
    const name = libraries.get(`${line} ${given}`) ?? library;
    libraries.set(`${line} ${given}`, name);
    const rival = findings.get(`${line} ${name}`);
    if (!rival || saysMore(use, rival.use))
      findings.set(`${line} ${name}`, { ...finding, library: name });
  }
  const placeOf = ({ at }: Finding): string =>
    at ? `${at.file}\0${String(at.line).padStart(9)}` : "\uffff";
  return [...findings.values()].sort((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1));
}

/** Most modules are imported by a fixed name. One counts only if an `import()` names it from the working directory. */
function findingOfImport(
  use: FileUse,
  inSources: UseInSources,
  main: string | undefined,
): Finding | undefined {
  const named = inSources.namedAnywhere(
    ({ isImported, kind, path }) => isImported && kind === "from cwd" && path !== ".",
  );
  if (!named) return undefined;
  const given = inSources.wholeOf(named);
  return {
    at: named.at,
    library: undefined,
    use,
    given,
    isInSource: true,
    specifier: undefined,
    main,
  };
}

function findingOf(
  use: FileUse,
  inSources: UseInSources,
  program: Program,
  main: string | undefined,
): Finding | undefined {
  if (use.stack.length === 0) return findingOfImport(use, inSources, main);
  const { calls, origin } = inSources;
  const libraries = [...new Set([...(origin?.libraries ?? []), ...calls.libraries])];
  const isTools =
    TOOL.test(calls.libraries.at(-1) ?? "") ||
    (calls.users.length === 0 && calls.libraries.some((each) => TOOL.test(each)));
  const hasUser = main !== undefined || calls.users.length + (origin?.users.length ?? 0) > 0;
  if (isTools || !hasUser || (!use.isRelative && !inSources.isFromCwd())) return undefined;

  const isDirect = calls.libraries.length === 0;
  const here = inSources.namedAt(calls.users);
  // A library may open its files long after the line that set it up.
  const named =
    here ??
    inSources.namedAt(origin?.users) ??
    (isDirect || calls.isLoading
      ? undefined
      : (inSources.namedAnywhere(
          ({ kind, library }) => kind !== "fixed" && libraries.includes(library ?? ""),
        ) ??
        inSources.namedAnywhere(
          ({ kind, library, path }) =>
            kind !== "fixed" && path !== "." && (library !== undefined || calls.users.length === 0),
        )));
  const nearest = isDirect
    ? calls.users[0]
    : here
      ? calls.users.find(({ file }) => file === here.at.file)
      : (named?.at ?? origin?.users[0] ?? calls.users[0]);
  const imported = nearest && !calls.isLoading ? undefined : inSources.importOf(libraries);
  const at = nearest ?? imported;
  const fromOrigin = use.origin && !isWithin(use.origin.path, use.cwd) ? use.origin.path : use.path;
  return {
    at,
    library: isDirect
      ? undefined
      : (named?.library ?? (at && !calls.isLoading && program.libraryCalledAt(at)) ?? undefined) ||
        libraries[0],
    use,
    given: named && named.path !== "." ? inSources.wholeOf(named) : fromOrigin,
    isInSource: named !== undefined && named.path !== ".",
    specifier: calls.isLoading ? imported?.specifier : undefined,
    main,
  };
}
