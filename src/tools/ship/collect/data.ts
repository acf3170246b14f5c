// Takes what the calls name.
import { basename, dirname, join, relative } from "node:path";
import { mappedSources, readMapJson } from "../../../library/caller/index.js";
import { entriesOf, isFile, readCode } from "../../../shared/disk/look.js";
import { isShipped } from "../../../shared/formats/shipped.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { JS_FILE } from "../../../shared/layout/suffixes.js";
import { mapUrlIn } from "../../../shared/text/map-comment.js";
import { quote } from "../../../shared/text/printable.js";
import {
  holdsTemplates,
  isWritten,
  pathsNamedBy,
  pathsToCopy,
  whereUnread,
  type NamedPath,
  type Unread,
} from "../../analysis/index.js";
import { besideBuilt, markerOf, textReader, whyNeedsSources, type Need } from "../read/needs.js";
import type { Unit } from "../read/output.js";
import { addCode } from "./code.js";
import { goesWithOutput } from "./whole.js";
import type { Work } from "./work.js";

/** The places that a call may answer from, the output's first. */
export function placesOf({ named, unit }: Need): NamedPath[] {
  if (named.base.by !== "fromHere") return [named];
  if (named.base.isRunning) return [besideBuilt(named, unit)];
  return unit.by === "plugin" || unit.by === "map" ? [named] : [besideBuilt(named, unit), named];
}

/** The need as it has to be found in the project, unless the build has made what it names. */
export function soughtOf(need: Need): Need[] {
  const [first = need.named] = placesOf(need);
  if (first !== need.named && pathsNamedBy(first).length > 0) return [];
  return [
    first.base.isRunning
      ? { ...need, named: { ...first, base: { ...first.base, isRunning: false } } }
      : need,
  ];
}

/** The files by which a call finds its base again. */
export function takeBase({ contents, order }: Work, named: NamedPath): void {
  const { directory, packageName } = named.base;
  const own = markerOf(named);
  if (own && "marker" in own && isFile(join(directory, own.marker)))
    contents.take(join(directory, own.marker), { isBuilt: () => true });
  const holder = packageName === undefined ? installedPackageOf(directory) : directory;
  if (holder !== undefined && order.release !== undefined && isFile(join(holder, "package.json")))
    contents.take(join(holder, "package.json"));
}

const skipperFor =
  ({ order }: Work) =>
  (path: string): boolean =>
    path === order.output || path === order.release || basename(path) === "node_modules";

interface Naming {
  /** The package whose code names the path, unless that is the application. */
  readonly owner?: string | undefined;
  /** Unless it is data, a script may be run, and so may one in a directory of migrations or plugins. */
  readonly isData?: boolean;
  /** Set if the code names only a pattern, which the path matches. */
  readonly isMatch?: boolean;
}

/** Takes a path that code needs. */
export function takeNamed(work: Work, path: string, { owner, isData, isMatch }: Naming = {}): void {
  const { contents, order, policy } = work;
  const mayRun = (file: string): boolean =>
    file === path || (JS_FILE.test(file) && !holdsTemplates(relative(order.root, dirname(file))));
  const files = contents.take(path, {
    isNamed: true,
    skips: skipperFor(work),
    ...(isMatch && { isMatch }),
  });
  if (!isData)
    addCode(
      work,
      files.filter((file) => mayRun(file) && !policy.isInstalled(file)),
      owner,
    );
}

/** Takes what is committed of a path that code may need, and gives those files. */
export const takeGuess = (work: Work, path: string): string[] =>
  work.contents.take(path, { isNamed: true, isGuess: true, skips: skipperFor(work) });

export function takeNeed(work: Work, need: Need): void {
  const { order } = work;
  const { root } = order;
  takeBase(work, need.named);
  if (need.named.use === "part" && pathsToCopy(need.named).length === 0) return;
  if (need.named.use === "read" && !isWithin(need.named.path, need.named.base.directory))
    work.needed.add(need.named.path);
  for (const place of placesOf(need))
    for (const path of pathsToCopy(place)) {
      // What lies outside has no place to go, unless it is a package's.
      const hasPlace = isWithin(root, path) || isWithin(place.base.directory, path);
      if (goesWithOutput(work, path) || !hasPlace) continue;
      const isMatch =
        path !== place.path && (place.path !== place.pattern || !path.startsWith(place.path));
      if (path === root && order.release !== undefined)
        takeUnread(work, { at: place.at, why: "it names the whole root" });
      else if (place.isOnlyWritten || place.use === "part") takeGuess(work, path);
      else
        takeNamed(work, path, { owner: need.unit.owner, isData: place.reader === "file", isMatch });
    }
}

/** A mirror takes all of the call's base that may leave. One directory has no room for that. */
export function takeUnread({ contents, plan, order, policy }: Work, unread: Unread): void {
  const { root, output } = order;
  const { at, why, named } = unread;
  if (at.isExcused || order.release === undefined) return;
  let base = root;
  if (named) base = named.base.isRunning ? output : named.path;
  const directory =
    isWithin(root, base) || installedPackageOf(base) !== undefined || contents.parts.has(base)
      ? base
      : root;
  if (directory === output && output !== root) return;
  const skips = (path: string): boolean =>
    path === output ||
    path === order.release ||
    /^(node_modules|\.git)$/.test(basename(path)) ||
    isShipped(path);
  for (const { name } of entriesOf(directory))
    if (!skips(join(directory, name)))
      contents.take(join(directory, name), { skips, isGuess: true }, "unread");
  plan.unread.push({
    about: whereUnread(unread),
    why: `${why}, so all of ${directory === root ? "the root" : quote(directory)} goes into the release, as far as it is committed`,
    isEditable:
      !policy.isInstalled(at.file) &&
      !policy.isIgnored(at.file) &&
      isWritten(at.file, readCode(at.file) ?? ""),
  });
}

/** Some calls find their place only with their bundle's sources, which go too if its map holds their text anyway. */
export function takeSources(
  { plan, contents }: Work,
  units: readonly Unit[],
  needs: readonly Need[],
): void {
  const textOf = textReader();
  const hasText = new Map<string, boolean>();
  for (const need of needs) {
    const why = whyNeedsSources(need, textOf);
    if (why === undefined) continue;
    const { about, named } = need;
    const { built } = need.unit;
    if (!hasText.has(built)) {
      const map = readMapJson(mapUrlIn(textOf(built))!, built)?.json as {
        sourcesContent?: unknown[];
      };
      hasText.set(built, map.sourcesContent?.some(Boolean) ?? false);
      for (const unit of units)
        if (unit.built === built && hasText.get(built)) contents.take(unit.source);
    }
    if (hasText.get(built))
      plan.notes.push({
        about,
        why: `${why}. They are copied too, unless you build with the plugin`,
      });
    else if (named.base.by === "fromHere")
      plan.problems.push({ about, why: `${why}. Build with the plugin` });
  }
}

/** For a source that is itself a bundle: only its own map tells its sources apart. Gives those. */
export function takeInnerBundle(
  { contents }: Work,
  file: string,
): [name: string, source: string][] {
  const code = readCode(file) ?? "";
  for (const each of [file, join(dirname(file), mapUrlIn(code)!.slice(0, 255))].filter(isFile))
    contents.take(each, { isBuilt: () => true });
  return mappedSources(file, code);
}
