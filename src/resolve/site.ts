// Finds the source that a site names, wherever the output has been moved or installed.
import { dirname, join, posix, resolve } from "node:path";
import { mayBeBuilt, sourceAt, type Doubt } from "../caller/index.js";
import { rootNotFound } from "../root/not-found.js";
import { variableOverride } from "../root/overrides.js";
import { findPackage, installedName } from "../root/package.js";
import { searchRoot } from "../root/search.js";
import { isDirectory, isFile } from "../shared/disk/look.js";
import { isShipped } from "../shared/formats/shipped.js";
import type { Site } from "../shared/formats/site.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { packageNameIn } from "../shared/layout/manifest.js";
import { ancestorsOf, isWithin, toPosix } from "../shared/layout/paths.js";
import { onBun } from "../shared/process/runtime.js";
import { quote } from "../shared/text/printable.js";
import type { Start } from "./options.js";

export interface Placed {
  readonly start: Start;
  /** The value of FROM_ROOT_DIR, if it rests on that. */
  readonly variable?: string;
}

/** `anchor` is the built file that holds the site. It is `running`, unless that was bundled from it. */
export function placeSite(site: Site, anchor: string, running: string): Placed {
  const { file = "", home = "", name, near } = site;
  const at = (source: string, doubt?: Doubt): Start => sourceAt(source, running, "build", doubt);
  const directory = dirname(anchor);
  if (near !== undefined) {
    const source = resolve(directory, near);
    return { start: at(source, mayBeBuilt(source)) };
  }
  // Bun has already applied the bundle's map.
  if (onBun && /\.[cm]?tsx?$/.test(anchor) && toPosix(anchor).endsWith(`/${file}`))
    return { start: at(anchor) };

  const inPackage = (top: string): string =>
    orInstalled(resolve(top, posix.relative(`/${home}`, `/${file}`)), directory);
  const installed = installedPackageOf(directory);
  const marked = searchRoot(directory);
  // A package may have published shipped output, which has a marker of its own.
  if (installed !== undefined && !isShipped(marked.root!))
    return { start: at(inPackage(installed)) };

  const implied = impliedBy(site.out, directory);
  // One package of a repository may have been deployed on its own.
  const alone = implied === undefined && home !== "" ? packageAround(site, directory) : undefined;
  if (
    alone !== undefined &&
    (marked.root === undefined ||
      (isWithin(marked.root, alone) && alone !== join(marked.root, home)))
  )
    return { start: at(inPackage(alone)) };
  const isImplied =
    implied !== undefined &&
    implied !== marked.root &&
    (marked.root === undefined ||
      (isWithin(marked.root, implied) &&
        fitOf(site, implied) >= Math.max(1, fitOf(site, marked.root))));
  const variable = isImplied || marked.root !== undefined ? undefined : variableOverride();
  const root = isImplied ? implied : (marked.root ?? variable);

  // A library that was built with the plugin, in the bundle of an application that was not.
  const found = root === undefined ? undefined : packageNameIn(join(root, home));
  const own = name !== undefined && found !== name ? findPackage(name, anchor) : undefined;
  if (
    own !== undefined &&
    (root === undefined || !isFile(resolve(root, file)) || found !== undefined)
  )
    return { start: at(inPackage(own)) };
  if (root === undefined) {
    const error = (): Error => rootNotFound(marked);
    return { start: sourceAt(running, running, "file", { kind: "unknowable", error }) };
  }

  const source = orInstalled(resolve(root, file), directory);
  const cause = `it was built as part of the package ${quote(name ?? "")}, which is not here`;
  const isForeign = name !== undefined && found !== undefined && found !== name && !isFile(source);
  const start = at(source, isForeign ? { kind: "misplaced", cause, others: undefined } : undefined);
  if (!isImplied || site.rootless || !isWithin(root, source)) return { start, variable };
  // The build had its root here, and only the marker was left behind.
  const search = searchRoot(start.directory, undefined, root);
  return {
    start: {
      ...start,
      root: search.root === undefined ? { ...search, root, reason: "fallback" } : search,
    },
  };
}

/** The directory from which the running file lies in `out`, the place that the build gave its output. */
function impliedBy(out: string | undefined, directory: string): string | undefined {
  if (!out) return out === "" ? directory : undefined;
  const output = ancestorsOf(directory).find((each) => toPosix(each).endsWith(`/${out}`));
  return output && resolve(output, posix.relative(`/${out}`, "/"));
}

/** The built package's directory, known by its name above output that is where the build put it. */
function packageAround({ out, home = "", name }: Site, directory: string): string | undefined {
  const top = out?.startsWith(`${home}/`)
    ? impliedBy(out.slice(home.length + 1), directory)
    : undefined;
  return top !== undefined &&
    [name, undefined].includes(packageNameIn(top)) &&
    !isDirectory(join(top, home))
    ? top
    : undefined;
}

/** How much of what the build saw is under `root`. */
function fitOf({ file = "", home = "", name }: Site, root: string): number {
  const source = resolve(root, file);
  const isNamed = name !== undefined && packageNameIn(join(root, home)) === name;
  return (
    Number(isNamed) * 4 +
    Number(isFile(source)) * 2 +
    Number(dirname(source) !== root && isDirectory(dirname(source)))
  );
}

/** A bundled dependency may be installed elsewhere than it was for the build. */
function orInstalled(source: string, directory: string): string {
  const then = installedPackageOf(dirname(source));
  if (then === undefined || isDirectory(then)) return source;
  const now = findPackage(installedName(then), join(directory, "index.js"));
  return now === undefined ? source : now + source.slice(then.length);
}
