// What a fix has to know of a project and its packages.
import { dirname, join, relative } from "node:path";
import { projectRootOf } from "../../library/root/search.js";
import { isFile, readCode } from "../../shared/disk/look.js";
import {
  isApplication,
  isReadingKey,
  manifestIn,
  packageNameIn,
  type Manifest,
} from "../../shared/layout/manifest.js";
import { ancestorsOf, isWithin, toPosix } from "../../shared/layout/paths.js";
import { pnpmMembersIn } from "../../shared/layout/pnpm.js";
import { escapeRegExp } from "../../shared/text/printable.js";
import { lazy } from "../../shared/values/cache.js";
import {
  fileAt,
  isNamedLikeTest,
  isWritten,
  likelyImportsIn,
  matchesOf,
  ownModules,
  packageNamedBy,
  sourcesIn,
  withImported,
  type CodePlace,
} from "../analysis/index.js";
import { isBrowsersFile } from "./alone.js";
import { Images } from "./images/index.js";
import { earlyScriptsOf, startsIn, type Start } from "./starts.js";
import { firstUnknownUseOfUpload } from "./uploads.js";

export interface Package {
  readonly directory: string;
  readonly manifest: Manifest;
  /** Whether it is the root's own, or a member of the root's workspace. */
  readonly belongs: boolean;
  /** Whether other projects install it, and so run it in their own directories. */
  readonly isLibrary: boolean;
  readonly sources: () => readonly string[];
  /** The first of its sources, or its package.json, whose text matches. */
  fileWith(sign: RegExp): string | undefined;
  /** Whether it depends on a library, or imports it. */
  readonly has: (library: string) => boolean;
  /** The files that run before packages are installed. */
  readonly early: () => ReadonlySet<string>;
  /** A place that may keep or send the path of a file that multer has saved. */
  readonly unknownUseOfUpload: () => Pick<CodePlace, "file" | "line"> | undefined;
}

export interface MigrateOptions {
  /** Set if the program always means its own directory. */
  readonly isApp?: boolean | undefined;
  /** Only the files below it are changed. */
  readonly directory?: string;
}

/** One that only sets the module type makes no package. */
function isPackage(directory: string): boolean {
  return Object.keys(manifestIn(directory) ?? {}).some((key) => !isReadingKey(key));
}

function isLibraryPackage(directory: string, manifest: Manifest): boolean {
  if (isApplication(manifest) || manifest.private === true) return false;
  const { exports, files, types, typings, version, main = version && "index.js" } = manifest;
  if (exports || files || types || typings) return true;
  // `npm init` gives every project a `main`.
  const entry = typeof main === "string" ? fileAt(main, directory) : undefined;
  return /\bmodule\.exports\b|\bexports\.\w|^export /m.test(readCode(entry ?? "") ?? "");
}

export class Project {
  readonly root: string;
  readonly hasMarker: boolean;
  readonly options: MigrateOptions;
  readonly modules = ownModules();
  readonly #packages = new Map<string, Package>();
  readonly #homes = new Map<string, string>();
  readonly #members = lazy(() => this.#findMembers());
  readonly #starts = lazy(() =>
    this.#directories().flatMap((each) => startsIn(each, (path) => this.#homeOf(dirname(path)))),
  );
  readonly images = lazy(() => new Images(this.root, this.#directories()));
  readonly #importers = lazy(() => this.#findImporters());

  /** With no marker yet, the root is the nearest package, or the workspace that this is a member of. */
  static around(directory: string, options: MigrateOptions = {}): Project | undefined {
    const marked = projectRootOf(directory);
    if (marked !== undefined) return new Project(marked, true, options);
    const [nearest, ...outer] = ancestorsOf(directory).filter((each) =>
      isFile(join(each, "package.json")),
    );
    const workspaces = outer.map((each) => new Project(each, false, options));
    return (
      workspaces.find((each) => each.#members().has(nearest!)) ??
      (nearest === undefined ? undefined : new Project(nearest, false, options))
    );
  }

  /** For a file in no project at all: its directory would be the root, once that has a marker. */
  static at(directory: string): Project {
    return new Project(directory, false, {});
  }

  private constructor(root: string, hasMarker: boolean, options: MigrateOptions) {
    this.options = options;
    this.root = root;
    this.hasMarker = hasMarker;
  }

  /** The same project, as `migrate --app` sees it. */
  readonly asApplication = lazy(
    (): Project => new Project(this.root, this.hasMarker, { ...this.options, isApp: true }),
  );

  /** A path of the project, as a report names it. */
  shown(path: string): string {
    return toPosix(relative(this.root, path));
  }

  #findMembers(): Set<string> {
    const { workspaces } = manifestIn(this.root) ?? {};
    const listed = Array.isArray(workspaces)
      ? workspaces
      : (workspaces as { packages?: unknown } | undefined)?.packages;
    const patterns = [
      ...(Array.isArray(listed) ? listed.map(String) : []),
      ...pnpmMembersIn(this.root),
    ];
    const matching = (pattern: string): string[] =>
      matchesOf(this.root, `${pattern.replace(/^!?(\.\/)?|\/$/g, "")}/package.json`).map((file) =>
        dirname(file),
      );
    const excluded = patterns.filter((each) => each.startsWith("!")).flatMap(matching);
    return new Set(
      patterns
        .filter((each) => !each.startsWith("!"))
        .flatMap(matching)
        .filter((each) => !excluded.includes(each)),
    );
  }

  #homeOf(directory: string): string {
    if (directory === this.root || !isWithin(this.root, directory)) return this.root;
    if (!this.#homes.has(directory))
      this.#homes.set(
        directory,
        isPackage(directory) ? directory : this.#homeOf(dirname(directory)),
      );
    return this.#homes.get(directory)!;
  }

  /** Those of the root and of the workspace's members. */
  #directories(): string[] {
    return [...new Set([this.root, ...this.#members()])];
  }

  /** A command of the project that runs a file in another directory than its package's. */
  startElsewhereOf(file: string): Start | undefined {
    const home = this.#homeOf(dirname(file));
    return this.#starts().find((start) => start.cwd !== home && start.runs(file));
  }

  /** A setting, such as pm2's `cwd`, that starts a file in another directory than `directory`. */
  chosenStartOutside(directory: string, file: string): Start | undefined {
    return this.#starts().find(
      (start) => start.isChosen && start.cwd !== directory && start.runs(file),
    );
  }

  /** A source of another package of the project that imports a file, and so runs it in its own directory. */
  importerElsewhereOf(file: string): string | undefined {
    return this.#importers().get(file) ?? this.#importers().get(this.#homeOf(dirname(file)));
  }

  /** By each file that another package imports. A package whose entry is not found or is built stands for all its files. */
  #findImporters(): Map<string, string> {
    const importers = new Map<string, string>();
    if (this.#members().size === 0) return importers;
    const byName = new Map(this.#directories().map((each) => [packageNameIn(each), each]));
    for (const importer of sourcesIn(this.root)) {
      const home = this.#homeOf(dirname(importer));
      for (const specifier of likelyImportsIn(readCode(importer) ?? "")) {
        const name = packageNamedBy(specifier);
        const named = name === undefined ? undefined : byName.get(name);
        if (named === undefined && !specifier.includes("/")) continue;
        const file = this.modules.follow(specifier, importer, true);
        const target = file === undefined ? named : this.#homeOf(dirname(file));
        if (target === undefined || target === home || importers.has(file ?? target)) continue;
        const isSource = file !== undefined && isWritten(file, readCode(file) ?? "");
        for (const each of isSource ? withImported([file]) : [target])
          importers.set(each, importer);
      }
    }
    return importers;
  }

  packageOf(file: string): Package {
    const directory = this.#homeOf(dirname(file));
    const known = this.#packages.get(directory);
    if (known) return known;
    const manifest = manifestIn(directory) ?? {};
    const sources = lazy(() => sourcesIn(directory));
    const found = new Map<string, string | undefined>();
    const fileWith = (sign: RegExp): string | undefined => {
      const holds = (each: string): boolean => sign.test(readCode(each) ?? "");
      if (!found.has(sign.source))
        found.set(sign.source, [join(directory, "package.json"), ...sources()].find(holds));
      return found.get(sign.source);
    };
    const made: Package = {
      directory,
      manifest,
      belongs: directory === this.root || this.#members().has(directory),
      isLibrary: isLibraryPackage(directory, manifest),
      sources,
      fileWith,
      has: (library) =>
        fileWith(
          new RegExp(
            `(\\bfrom |require\\()["']${escapeRegExp(library)}["']|"${escapeRegExp(library)}":\\s*"`,
          ),
        ) !== undefined,
      early: lazy(() => earlyScriptsOf(directory, manifest)),
      unknownUseOfUpload: lazy(() => {
        const served = sources().filter((each) => !isNamedLikeTest(relative(directory, each)));
        const written = served.filter((each) => isWritten(each, readCode(each) ?? ""));
        const forServer = written.filter((each) => !isBrowsersFile(each, directory));
        return firstUnknownUseOfUpload(forServer, this.modules);
      }),
    };
    return this.#packages.set(directory, made).get(directory)!;
  }
}
