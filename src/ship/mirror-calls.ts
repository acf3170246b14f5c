// Puts what the calls name into a mirror.
import { basename, dirname, join, resolve } from "node:path";
import { whereUnread, type Named, type Unread } from "../analysis/reading.js";
import { pathsNamedBy, pathsToCopy } from "../analysis/patterns.js";
import { mappedSources, mapUrlIn, readMapJson } from "../caller/index.js";
import { entriesOf, isDirectory, isFile, readCode, realPath } from "../shared/disk/look.js";
import { MENTION } from "../shared/formats/library.js";
import { isShipped } from "../shared/formats/shipped.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import { besideBuilt, textReader, whyNeedsSources, markerOf, type Need } from "./calls.js";
import { connect } from "./dependencies.js";
import { Mirror } from "./mirror.js";
import { type Unit } from "./output.js";
import { readsRecord } from "./place.js";
import { Plan } from "./plan.js";
import { lastSourceOf, noteSource } from "./record.js";
import { lookUp } from "./sources.js";

/** All of a directory that may leave. */
function takeAll(mirror: Mirror, directory: string, output: string): void {
  const skips = (path: string): boolean =>
    path === output || /^(node_modules|\.git)$/.test(basename(path)) || isShipped(path);
  for (const { name } of entriesOf(directory))
    if (!skips(join(directory, name))) mirror.take(join(directory, name), { skips });
}

/** Lets a call find its base again. */
export function takeBase(mirror: Mirror, { named, unit, about }: Need): void {
  const { by, directory, packageName, source } = named.base;
  const { plan } = mirror;
  const found =
    packageName &&
    (lookUp(packageName, dirname(source)) ?? lookUp(packageName, dirname(unit.built)));
  if (found && realPath(found) === directory)
    connect(mirror, packageName, found, directory, dirname(unit.built));
  const place = mirror.placeOf(directory);
  const own = markerOf(named);
  const installed = installedPackageOf(directory);
  if (place === undefined) return;
  if (own && "why" in own) plan.problems.push({ about, ...own });
  else if (own && isFile(join(directory, own.marker)))
    mirror.take(join(directory, own.marker), { isBuilt: () => true });
  else if (own)
    plan.items.set(join(place, own.marker), {
      kind: "directory",
      from: directory,
      group: join(place, own.marker),
    });
  else if (by === "fromRoot" && installedPackageOf(place) !== place)
    plan.make(join(place, ".project-root"), "");
  const holder = packageName === undefined ? installed : directory;
  if (holder !== undefined && isFile(join(holder, "package.json")))
    mirror.take(join(holder, "package.json"));
}

/** The places that a call may answer from, the first that exists winning. */
function placesOf(named: Named, unit: Unit): Named[] {
  if (named.base.by !== "fromHere") return [named];
  if (named.base.isRunning) return [besideBuilt(named, unit)];
  return unit.by === "plugin" || unit.by === "map" ? [named] : [besideBuilt(named, unit), named];
}

export function takeNeed(
  mirror: Mirror,
  need: Need,
  output: string,
  report: (need: Need) => void,
): void {
  const { named, unit, about } = need;
  const { plan, root } = mirror;
  takeBase(mirror, need);
  const places = placesOf(named, unit);
  const isBesideBuilt = places[0] !== named && pathsNamedBy(places[0]!).length > 0;
  if (named.base.isRunning && !isBesideBuilt)
    report({ ...need, named: { ...places[0]!, base: { ...places[0]!.base, isRunning: false } } });
  else if (!isBesideBuilt) report(need);

  for (const place of named.use === "part" && pathsToCopy(named).length === 0 ? [] : places) {
    if (mirror.placeOf(place.path) === undefined) {
      if (place === places.at(-1))
        (named.use === "read" ? plan.problems : plan.leftOut).push({
          about,
          why: `${quote(place.path)} lies outside the root`,
        });
      continue;
    }
    for (const path of pathsToCopy(place).filter((each) => !isWithin(output, each))) {
      if (path !== root)
        mirror.take(path, {
          skips: (each) => each === output || basename(each) === "node_modules",
        });
      else takeUnread(mirror, { at: named.at, why: "it names the whole root" }, output);
    }
    // What is written needs its directory.
    const holder = place.path === place.pattern ? dirname(place.path) : place.path;
    const to = named.use === "written" && isDirectory(holder) ? mirror.reach(holder) : undefined;
    if (to !== undefined && to !== plan.top && !plan.items.has(to))
      plan.items.set(to, { kind: "directory", from: holder, group: to });
  }
}

export function takeUnread(mirror: Mirror, unread: Unread, output: string): void {
  const { at, why, named } = unread;
  const base = named && !named.base.isRunning ? named.path : named ? output : mirror.root;
  const directory = mirror.placeOf(base) === undefined ? mirror.root : base;
  if (directory === output || at.isExcused) return;
  takeAll(mirror, directory, output);
  mirror.plan.unread.push({
    about: whereUnread(unread),
    why: `${why}, so all of ${directory === mirror.root ? "the root" : quote(directory)} goes`,
  });
}

/** Records the sources that stay behind, so that calls answer as they do in the project. */
export function noteSources(mirror: Mirror, units: readonly Unit[], needs: readonly Need[]): void {
  const { plan } = mirror;
  const calling = new Set(
    [
      ...needs.map(({ unit }) => unit),
      ...units.filter(
        ({ name, source }) => name !== undefined && MENTION.test(readCode(source) ?? ""),
      ),
    ].map(({ built }) => built),
  );
  const note = (
    sources: Plan["leftBehind"],
    built: string,
    name: string,
    source: string,
    depth = 0,
  ): void => {
    const { file, isBundle } = lastSourceOf(source);
    const [from, to] = [built, file].map((each) => mirror.placeOf(each));
    if (from === undefined || to === undefined) return;
    noteSource(sources, plan.top, from, name, to);
    if (!isBundle || sources !== plan.leftBehind || depth > 4) return;
    // Only its own map tells its sources apart.
    const code = readCode(file) ?? "";
    for (const each of [file, resolve(dirname(file), mapUrlIn(code)!.slice(0, 255))].filter(isFile))
      mirror.take(each, { isBuilt: () => true });
    for (const [inner, each] of mappedSources(file, code))
      note(sources, file, inner, each, depth + 1);
  };
  for (const { built, name, source, by } of units)
    if (name !== undefined && calling.has(built))
      note(by === "map" ? plan.leftBehind : plan.inferred, built, name, source);
  const bundles = new Set(
    needs
      .filter(
        ({ unit, named }) => unit.by === "map" && unit.isBundled && named.base.by === "fromHere",
      )
      .map(({ unit }) => unit.built),
  );
  for (const about of [...bundles].filter((each) => !readsRecord(each)))
    plan.problems.push({
      about,
      why: "it holds an earlier from-root, which cannot find its sources' places. Build it again",
    });
}

/** Some calls find their place only with their bundle's sources, which go too if its map holds their text anyway. */
export function takeSources(mirror: Mirror, units: readonly Unit[], needs: readonly Need[]): void {
  const { plan } = mirror;
  const textOf = textReader();
  const hasText = new Map<string, boolean>();
  for (const need of needs) {
    const why = whyNeedsSources(need, textOf);
    if (why === undefined) continue;
    const {
      about,
      named,
      unit: { built },
    } = need;
    if (!hasText.has(built)) {
      const map = readMapJson(mapUrlIn(textOf(built))!, built)?.json as {
        sourcesContent?: unknown[];
      };
      hasText.set(built, map.sourcesContent?.some(Boolean) ?? false);
      for (const unit of units)
        if (unit.built === built && hasText.get(built)) mirror.take(unit.source);
    }
    if (hasText.get(built))
      plan.notes.push({ about, why: `${why}. They go too, unless you build with the plugin` });
    else if (named.base.by === "fromHere")
      plan.problems.push({ about, why: `${why}. Build with the plugin` });
  }
}
