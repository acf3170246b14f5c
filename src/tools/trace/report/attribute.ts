// Whether one use of a file depends on the working directory, and which line of the user's it belongs to.
// A line is named only if it holds the path's text, or calls or imports the library that used the path.
import { dirname } from "node:path";
import { readCode, realPath } from "../../../shared/disk/look.js";
import { dependenciesOf, manifestIn } from "../../../shared/layout/manifest.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { Cache } from "../../../shared/values/cache.js";
import { lookUpPackage, PATH_PARAMETERS, placeOf, type CodePlace } from "../../analysis/index.js";
import type { FileUse, StackLine } from "../records.js";
import { bestArgumentFor, looksLikePath } from "./fit.js";
import type { Argument, Sources } from "./sources.js";
import { readStack, type Stack } from "./stacks.js";
import { isTool } from "../libraries.js";

/** What is known of the whole run. */
export interface Program {
  readonly sources: Sources;
  /** The user's files, each with the packages that it imports. */
  readonly files: () => ReadonlyMap<string, readonly string[]>;
}

/** What is known of the process or worker that has used a file. */
interface Setting {
  /** The stack that started its worker. */
  readonly startedAt: readonly StackLine[];
  /** Unset in a process such as a test runner's. */
  readonly hasUsersScript: boolean;
  /** Set for such a process under `--elsewhere`. There each use is from the working directory, and the only question is whose it is. */
  readonly isToolElsewhere: boolean;
}

export interface Attribution {
  /** Missing if no line holds the path, or calls or imports its library. */
  readonly at: CodePlace | undefined;
  /** Missing for the user's own call of Node. */
  readonly library: string | undefined;
  /** Where the source gives the path. */
  readonly argument: Argument | undefined;
  /** The frames of the user's own functions that the path went through, from there to its use. */
  readonly helpers: readonly StackLine[];
  /** The import at `at`, if loading that has used the path. */
  readonly specifier: string | undefined;
  /** Set if a `from-root-ignore` comment stands on its way. */
  readonly isExcused: boolean;
}

const MOST_FRAMES = 5;

const families = new Cache<string, ReadonlySet<string>>();

/** The names of a package, of its dependencies, and of theirs. */
function withDependencies(name: string, from: string): ReadonlySet<string> {
  const dependenciesIn = (directory: string | undefined): string[] =>
    directory === undefined ? [] : dependenciesOf(manifestIn(directory));
  const directory = lookUpPackage(name, from);
  const known = families.get(directory ?? name);
  if (known) return known;
  const direct = dependenciesIn(directory);
  const further = direct.flatMap((each) =>
    dependenciesIn(lookUpPackage(each, realPath(directory!))),
  );
  return families.keep(directory ?? name, new Set([name, ...direct, ...further]));
}

class Attributor {
  readonly #use: FileUse;
  readonly #program: Program;
  readonly #stack: Stack;
  readonly #origin: Stack;
  /** For a worker without a frame of the user's: the stack that started it. */
  readonly #starter: Stack;
  /** All that were at work, the outermost first. */
  readonly #libraries: readonly string[];

  constructor(use: FileUse, startedAt: readonly StackLine[], program: Program) {
    this.#use = use;
    this.#program = program;
    this.#stack = readStack(use.stack);
    this.#origin = readStack(use.origin?.stack);
    this.#starter = readStack(this.#stack.users.length === 0 ? startedAt : []);
    const stacks = [this.#starter, this.#origin, this.#stack];
    this.#libraries = [...new Set(stacks.flatMap(({ libraries }) => libraries))];
  }

  #best(all: readonly Argument[]): Argument | undefined {
    return bestArgumentFor(this.#use, all);
  }

  #argumentsAt(frame: StackLine): Argument[] {
    const file = this.#program.sources.at(frame.file);
    return file?.callsAt(frame).flatMap((call) => file.argumentsOf(call)) ?? [];
  }

  /** The nearest frame's argument that names the path. Behind a helper, that is its caller's. */
  #onStacks(): Pick<Attribution, "argument" | "helpers"> | undefined {
    for (const { users, isLoading } of [this.#stack, this.#origin, this.#starter]) {
      const frames = isLoading ? [] : users.slice(0, MOST_FRAMES);
      for (const [at, frame] of frames.entries()) {
        const argument = this.#best(this.#argumentsAt(frame));
        if (!argument) continue;
        // A helper may stand on the line of its call.
        const isOnSameLine = at === 0 && argument.call.isOwn;
        return { argument, helpers: frames.slice(0, isOnSameLine ? 1 : at) };
      }
    }
    return undefined;
  }

  /** Whether a package that a source imports is one of the libraries at work, or depends on one. */
  #leadsToLibraries(name: string, directory: string): boolean {
    // What a tool's dependencies do is the tool's work, also if a test imports the tool.
    if (isTool(name)) return false;
    const family = withDependencies(name, directory);
    return this.#libraries.some((each) => family.has(each));
  }

  #argumentsIn(files: readonly string[]): Argument[] {
    return files.flatMap((name) => {
      const file = this.#program.sources.at(name);
      return file?.allCalls().flatMap((call) => file.argumentsOf(call)) ?? [];
    });
  }

  /** A library may open its files long after the line that set it up. That line gives the path to this library. */
  #givenToLibraries(): Argument | undefined {
    const { form, origin } = this.#use;
    const isRelated = (name: string | undefined, file: string): boolean =>
      name !== undefined && this.#leadsToLibraries(name, dirname(file));
    const files = [...this.#program.files()]
      .filter(([file, packages]) => packages.some((name) => isRelated(name, file)))
      .map(([file]) => file);
    const isCertain = form !== "absolute" || (origin !== undefined && origin.by !== "asking");
    const isTakenAsPath = (each: Argument): boolean =>
      each.kind !== "relative" ||
      PATH_PARAMETERS.some(({ callee }) => callee.test(each.call.name ?? "")) ||
      (each.path !== "." && (looksLikePath(each) || isCertain));
    return this.#best(
      this.#argumentsIn(files).filter(
        (each) => isRelated(each.call.library, each.at.file) && isTakenAsPath(each),
      ),
    );
  }

  /** Whether any line gives a fixed path in the place of the default that a library has worked out. */
  #isDefaultReplaced(): boolean {
    const { origin, cwd } = this.#use;
    const all = this.#argumentsIn([...this.#program.files().keys()]);
    const fixed = this.#best(all.filter(({ kind, path }) => kind === "fixed" && path !== cwd));
    return fixed !== undefined && isWithin(origin!.path, fixed.path);
  }

  /** Node loads a module with no frame of the importer's. */
  #givenToImport(): Argument | undefined {
    const files = [...this.#program.files().keys()].filter((file) =>
      /\bimport\s*\((?!\s*["'][^"']*["']\s*\))/.test(readCode(file) ?? ""),
    );
    const imported = this.#argumentsIn(files).filter(({ call }) => call.name === "import");
    return this.#best(imported.filter(({ kind, path }) => kind === "from cwd" && path !== "."));
  }

  #findArgument(): Pick<Attribution, "argument" | "helpers"> {
    const onStacks = this.#onStacks();
    if (onStacks) return onStacks;
    if (this.#libraries.length > 0 && !this.#stack.isLoading)
      return { argument: this.#givenToLibraries(), helpers: [] };
    return {
      argument: this.#use.stack.length === 0 ? this.#givenToImport() : undefined,
      helpers: [],
    };
  }

  /** An absolute path counts only with evidence. That a library has asked for the working directory is none, nor is a path that a tool has made. */
  #isFromCwd(argument: Argument | undefined): boolean {
    const { form, origin } = this.#use;
    if (form !== "absolute") return true;
    if (argument) return argument.kind !== "fixed";
    if (!origin || origin.by === "asking" || this.#origin.isTools) return false;
    return this.#origin.libraries.length === 0 || !this.#isDefaultReplaced();
  }

  /** The call of the user's that has set the libraries to work. */
  #callOfLibrary(): { at: CodePlace; library: string } | undefined {
    for (const { users, libraries, isLoading } of [this.#origin, this.#stack, this.#starter]) {
      const [frame] = isLoading || libraries.length === 0 ? [] : users;
      const file = frame && this.#program.sources.at(frame.file);
      const call = file
        ?.callsAt(frame!)
        .find(({ library }) => library && this.#leadsToLibraries(library, dirname(frame!.file)));
      if (call)
        return {
          at: { ...placeOf(call.node, file!.module), line: frame!.line },
          library: call.library!,
        };
    }
    return undefined;
  }

  /** An import of a part of the library, such as dotenv/config, comes first. */
  #importOfLibrary(): (CodePlace & { specifier: string; library: string }) | undefined {
    const all = this.#libraries.flatMap((library) =>
      [...this.#program.files()]
        .filter(([, packages]) => packages.includes(library))
        .flatMap(([file]) => this.#program.sources.at(file)?.importsOf(library) ?? [])
        .map((each) => ({ ...each, library })),
    );
    const isLoading = this.#stack.isLoading || this.#origin.isLoading;
    return (isLoading && all.find((each) => each.specifier !== each.library)) || all[0];
  }

  #placeAt(frame: StackLine | undefined): CodePlace | undefined {
    const file = frame && this.#program.sources.at(frame.file);
    const isExcused = !!file
      ?.callsAt(frame!)
      .some(({ node }) => placeOf(node, file.module).isExcused);
    return frame && { ...frame, isExcused };
  }

  #locate(argument: Argument | undefined): Pick<Attribution, "at" | "library" | "specifier"> {
    const [outermost] = this.#libraries;
    if (argument) {
      const library =
        outermost && (argument.call.library ?? this.#callOfLibrary()?.library ?? outermost);
      return { at: argument.at, library, specifier: undefined };
    }
    if (outermost === undefined) {
      const at = this.#placeAt(this.#stack.users[0] ?? this.#origin.users[0]);
      return { at, library: undefined, specifier: undefined };
    }
    const called = this.#callOfLibrary();
    if (called) return { ...called, specifier: undefined };
    const imported = this.#importOfLibrary();
    const specifier = this.#stack.isLoading ? imported?.specifier : undefined;
    return { at: imported, library: imported?.library ?? outermost, specifier };
  }

  /** Whether the user's code imports one of the libraries at work, or a package that depends on one. */
  #importsLibraries(): boolean {
    return [...this.#program.files()].some(([file, packages]) =>
      packages.some((name) => this.#leadsToLibraries(name, dirname(file))),
    );
  }

  attribute({ hasUsersScript, isToolElsewhere }: Setting): Attribution | undefined {
    const stacks = [this.#stack, this.#origin, this.#starter];
    const hasUser = hasUsersScript || stacks.some(({ users }) => users.length > 0);
    const isToolsWork =
      this.#stack.isTools || (this.#stack.users.length === 0 && this.#origin.isTools);
    if (isToolsWork || this.#starter.isTools) return undefined;
    const { argument, helpers } = this.#findArgument();
    // Under a test runner, a server's read may have no frame of the user's. Then only the source can show that it is theirs.
    const isUsersUse =
      hasUser || argument?.kind === "from cwd" || (isToolElsewhere && this.#importsLibraries());
    if (!isUsersUse) return undefined;
    if (!this.#isFromCwd(argument)) return undefined;
    const place = this.#locate(argument);
    const onItsWay = [
      place.at,
      ...[...helpers, this.#stack.users[0]].map((each) => this.#placeAt(each)),
    ];
    return { ...place, argument, helpers, isExcused: onItsWay.some((each) => each?.isExcused) };
  }
}

/** Nothing if the use is sound, or is a tool's. */
export function attribute(
  use: FileUse,
  setting: Setting,
  program: Program,
): Attribution | undefined {
  return new Attributor(use, setting.startedAt, program).attribute(setting);
}
