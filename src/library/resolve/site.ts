// Finds the source that a site names, wherever the output has been moved or installed.
// "Where a bound call leads" in docs/architecture.md repeats the order of these rules.
import { dirname, join, posix, resolve } from "node:path";
import { isDirectory, isFile } from "../../shared/disk/look.js";
import { isShipped, warnIfStale } from "../../shared/formats/shipped.js";
import type { Site } from "../../shared/formats/site.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { packageNameIn } from "../../shared/layout/manifest.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { isTypeScript } from "../../shared/layout/suffixes.js";
import { onBun } from "../../shared/process/runtime.js";
import { quote } from "../../shared/text/printable.js";
import { lazy } from "../../shared/values/cache.js";
import { mayBeBuilt, sourceAt, type Doubt } from "../caller/index.js";
import { rootNotFound } from "../root/not-found.js";
import { findPackage, installedName } from "../root/package.js";
import { searchRoot, type Search } from "../root/search.js";
import type { Start } from "./options.js";
import { aboveOutput, findBuildRoot, type BuildRoot } from "./site-root.js";

export interface Placed {
  readonly start: Start;
  /** The value of FROM_ROOT_DIR, if it rests on that. */
  readonly variable?: string | undefined;
}

/** What a rule has to go by. */
interface Clues {
  readonly site: Site;
  /** The built file that holds the site, and its directory. */
  readonly anchor: string;
  readonly directory: string;
  /** The search from that directory. */
  marked(): Search;
  top(): BuildRoot | undefined;
  /** The answer that the source is `file`. */
  at(file: string, doubt?: Doubt): Placed;
}

type Rule = (clues: Clues) => Placed | undefined;

/** The first that gives an answer decides. */
const RULES: readonly Rule[] = [
  inExecutable,
  besideItsModule,
  mappedByBun,
  inInstalledPackage,
  inPackageDeployedAlone,
  inBundledLibrary,
  underTheRoot,
];

/** `anchor` is the built file that holds the site. It is `running`, unless that was bundled from it. */
export function placeSite(site: Site, anchor: string, running: string): Placed {
  const directory = dirname(anchor);
  const marked = lazy(() => searchRoot(directory));
  const clues: Clues = {
    site,
    anchor,
    directory,
    marked,
    top: lazy(() => findBuildRoot(site, directory, marked().root)),
    at: (file, doubt) => ({
      start: sourceAt(file, running, "build", doubt ?? ifAbsent(file, clues)),
    }),
  };
  for (const rule of RULES) {
    const placed = rule(clues);
    if (placed) return placed;
  }
  const error = (): Error => rootNotFound(marked());
  return { start: sourceAt(running, running, "file", { kind: "unknowable", error }) };
}

/** Where the source was left behind, its data may have been copied beside the output. `ship` puts it in the source's place. */
function ifAbsent(source: string, clues: Clues): Doubt | undefined {
  if (isFile(source) || isShipped(clues.marked().root ?? clues.directory)) return undefined;
  return { kind: "absent", built: clues.anchor };
}

/** A single-file executable names files beside itself, as it does without a plugin. */
function inExecutable({ anchor }: Clues): Placed | undefined {
  return anchor === process.execPath ? { start: sourceAt(anchor, anchor, "file") } : undefined;
}

/** A development server or the preload runs each module under its own name. */
function besideItsModule(clues: Clues): Placed | undefined {
  if (clues.site.near === undefined) return undefined;
  const source = resolve(clues.directory, clues.site.near);
  return clues.at(source, mayBeBuilt(source));
}

/** Bun has already applied the bundle's map, so the running file is the source. */
function mappedByBun(clues: Clues): Placed | undefined {
  const { anchor, site } = clues;
  const isSource = onBun && isTypeScript(anchor) && toPosix(anchor).endsWith(`/${site.file}`);
  return isSource ? clues.at(anchor) : undefined;
}

/** A library was published. If it published shipped output, that has a marker of its own. */
function inInstalledPackage(clues: Clues): Placed | undefined {
  const installed = installedPackageOf(clues.directory);
  return installed === undefined || isShipped(clues.marked().root!)
    ? undefined
    : inPackageAt(installed, clues);
}

/** One package of a repository was deployed on its own. It is known by its name, above its output. */
function inPackageDeployedAlone(clues: Clues): Placed | undefined {
  const { out, home, name } = clues.site;
  if (!home || !out?.startsWith(`${home}/`) || aboveOutput(out, clues.directory)) return undefined;
  const top = aboveOutput(out.slice(home.length + 1), clues.directory);
  if (
    top === undefined ||
    ![name, undefined].includes(packageNameIn(top)) ||
    isDirectory(join(top, home))
  )
    return undefined;
  const { root } = clues.marked();
  const isAlone = root === undefined || (isWithin(root, top) && top !== join(root, home));
  return isAlone ? inPackageAt(top, clues) : undefined;
}

/** A library that was built with the plugin is in the bundle of an application that was not. */
function inBundledLibrary(clues: Clues): Placed | undefined {
  const { file = "", home = "", name } = clues.site;
  const root = clues.top()?.root;
  const found = root === undefined ? undefined : packageNameIn(join(root, home));
  if (name === undefined || found === name) return undefined;
  // Output that was deployed without its package.json still has its files.
  if (root !== undefined && found === undefined && isFile(resolve(root, file))) return undefined;
  const library = findPackage(name, clues.directory);
  return library === undefined ? undefined : inPackageAt(library, clues);
}

/** The project is here, in place or as a copy. */
function underTheRoot(clues: Clues): Placed | undefined {
  const top = clues.top();
  if (!top) return undefined;
  const { root, by } = top;
  const { file = "", home = "", name, rootless } = clues.site;
  const source = orInstalled(resolve(root, file), clues.directory);
  // A tool may write a package.json of its own into the output, which `ship` then makes the root.
  const isForeign =
    name !== undefined &&
    ![name, undefined].includes(packageNameIn(join(root, home))) &&
    !isFile(source) &&
    !isShipped(root);
  if (clues.marked().unlikely) warnIfStale(root);
  const cause = `it was built as part of the package ${quote(name ?? "")}, which is not here`;
  const fix = "Install that package, or deploy with `from-root ship --to`.";
  const { start } = clues.at(
    source,
    isForeign ? { kind: "misplaced", cause, fix, others: "any" } : undefined,
  );
  if (by !== "output" || rootless || !isWithin(root, source))
    return { start, variable: by === "variable" ? root : undefined };

  // The build had its root here, and only the marker was left behind.
  const search = searchRoot(start.directory, undefined, root);
  return {
    start: {
      ...start,
      root: search.root === undefined ? { ...search, root, reason: "fallback" } : search,
    },
  };
}

/** The source, if the package that was built now lies in `top`. */
function inPackageAt(top: string, clues: Clues): Placed {
  const { file = "", home = "" } = clues.site;
  return clues.at(
    orInstalled(resolve(top, posix.relative(`/${home}`, `/${file}`)), clues.directory),
  );
}

/** A bundled dependency may be installed elsewhere than it was for the build. */
function orInstalled(source: string, directory: string): string {
  const then = installedPackageOf(dirname(source));
  if (then === undefined || isDirectory(then)) return source;
  const now = findPackage(installedName(then), directory);
  return now === undefined ? source : now + source.slice(then.length);
}
