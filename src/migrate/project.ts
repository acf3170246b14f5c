// What `migrate` has to know of a project and its packages.
import { dirname, join } from "node:path";
import { fileAt, matchesOf, sourcesIn } from "../analysis/index.js";
import { projectRootOf } from "../root/search.js";
import { isFile, readCode } from "../shared/disk/look.js";
import {
  isApplication,
  isReadingKey,
  manifestIn,
  type Manifest,
} from "../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../shared/layout/paths.js";
import { pnpmMembersIn } from "../shared/layout/pnpm.js";
import { lazy } from "../shared/values/cache.js";

export interface Package {
  readonly directory: string;
  readonly manifest: Manifest;
  /** Whether it is the root's own, or a member of the root's workspace. */
  readonly belongs: boolean;
  /** Whether other projects install it, and so run it in their own directories. */
  readonly isLibrary: boolean;
  /** Whether any of its sources or scripts changes the working directory, or app-root-path's answer. */
  moves(what: "cwd" | "app"): boolean;
}

const MOVES = {
  // A test may replace process.cwd, and a script may go elsewhere first.
  cwd: /\bchdir\b|\bprocess\.cwd\s*=[^=]|\(\s*process\s*,\s*["'`]cwd\b|\bcd \S+ ?(&&|;) ?(\w+=\S* )*(node|nodemon|tsx|ts-node)\b/,
  app: /\.setPath\(|APP_ROOT_PATH/,
};

/** One that only sets the module type makes no package. */
function isPackage(directory: string): boolean {
  return Object.keys(manifestIn(directory) ?? {}).some((key) => !isReadingKey(key));
}

function isLibrary(directory: string, manifest: Manifest): boolean {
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
  readonly #packages = new Map<string, Package>();
  readonly #members = lazy(() => this.#findMembers());

  /** With no marker yet, the root is the nearest package, or the workspace that this is a member of. */
  static around(directory: string): Project | undefined {
    const marked = projectRootOf(directory);
    if (marked !== undefined) return new Project(marked, true);
    const [nearest, ...outer] = ancestorsOf(directory).filter((each) =>
      isFile(join(each, "package.json")),
    );
    const workspaces = outer.map((each) => new Project(each, false));
    return (
      workspaces.find((each) => each.#members().has(nearest!)) ??
      (nearest === undefined ? undefined : new Project(nearest, false))
    );
  }

  private constructor(root: string, hasMarker: boolean) {
    this.root = root;
    this.hasMarker = hasMarker;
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

  packageOf(file: string): Package {
    const directory =
      ancestorsOf(dirname(file)).find((each) => isWithin(this.root, each) && isPackage(each)) ??
      this.root;
    const known = this.#packages.get(directory);
    if (known) return known;
    const manifest = manifestIn(directory) ?? {};
    const moved = lazy(() => {
      const found = new Set<string>();
      for (const source of [join(directory, "package.json"), ...sourcesIn(directory)]) {
        const text = readCode(source) ?? "";
        for (const [what, sign] of Object.entries(MOVES)) if (sign.test(text)) found.add(what);
      }
      return found;
    });
    const made: Package = {
      directory,
      manifest,
      belongs: directory === this.root || this.#members().has(directory),
      isLibrary: isLibrary(directory, manifest),
      moves: (what) => moved().has(what),
    };
    return this.#packages.set(directory, made).get(directory)!;
  }
}
