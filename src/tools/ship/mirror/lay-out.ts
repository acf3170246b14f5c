// Lays what goes out as a mirror of the project, in which everything keeps its path.
import { dirname, join } from "node:path";
import { realPath } from "../../../shared/disk/look.js";
import { SHIPPED_LIST } from "../../../shared/formats/shipped.js";
import { quote } from "../../../shared/text/printable.js";
import { lookUpPackage, pathsToCopy, placeText } from "../../analysis/index.js";
import { markBase } from "../base.js";
import { placesOf, takeInnerBundle, takeSources } from "../collect/data.js";
import type { Collected } from "../collect/work.js";
import { holderOf, type Need } from "../read/needs.js";
import { readsRecord, recordSources, recordText } from "../record.js";
import { addCompanions, connect } from "./links.js";
import { Mirror } from "./mirror.js";

/** Gives the needs whose paths have to be in the project. */
export function layOutMirror(collected: Collected): readonly Need[] {
  const { plan, order, needs, units, contents } = collected;
  const mirror = new Mirror(plan, order.root);
  const unread = collected.unread.flatMap(({ named, units: [unit], at }): Need[] =>
    named ? [{ named, unit: unit!, about: placeText(at) }] : [],
  );
  for (const each of collected.dependencies) connect(mirror, each);
  for (const each of [...needs, ...unread]) connectPackage(mirror, each);
  for (const each of collected.packages.keys()) plan.packages.set(mirror.placeOf(each)!, each);

  takeSources(collected, units, needs);
  recordSources(plan, units, needs, {
    placeOf: (path) => mirror.placeOf(path),
    innerSourcesOf: (bundle) => takeInnerBundle(collected, bundle),
  });
  for (const [path, entries] of contents.parts) mirror.put(path, entries);
  if (order.withPackages) addCompanions(mirror, collected);
  for (const need of [...needs, ...unread]) {
    const place = mirror.placeOf(need.named.base.directory);
    if (place !== undefined) markBase(plan, need, place);
  }
  for (const need of needs) claimPlaces(mirror, need);
  for (const holder of collected.holders) keepDirectory(mirror, holder);

  const mapped = needs.filter(
    ({ unit, named }) => unit.by === "map" && unit.isBundled && named.base.by === "fromHere",
  );
  for (const about of new Set(mapped.map(({ unit }) => unit.built)))
    if (!readsRecord(about))
      plan.problems.push({
        about,
        why: "it holds an earlier from-root, which cannot find its sources in a release. Build it again",
      });
  plan.make(join(plan.top, ".project-root"), "");
  plan.make(join(plan.top, SHIPPED_LIST), recordText(plan));
  return collected.sought;
}

/** For `fromPackage`, whose package may be bundled, and so be no dependency. */
function connectPackage(mirror: Mirror, { named, unit }: Need): void {
  const { packageName: name, source, directory: real } = named.base;
  const user = dirname(unit.built);
  const found = name && (lookUpPackage(name, dirname(source)) ?? lookUpPackage(name, user));
  if (found && realPath(found) === real) connect(mirror, { name, found, real, user });
}

function claimPlaces(mirror: Mirror, need: Need): void {
  const { plan } = mirror;
  const { named, about } = need;
  const places = named.use === "part" && pathsToCopy(named).length === 0 ? [] : placesOf(need);
  for (const place of places) {
    if (mirror.placeOf(place.path) === undefined) {
      const { path } = place;
      if (place !== places.at(-1)) continue;
      if (named.use === "read")
        plan.problems.push({ about, why: `${quote(path)} lies outside the root` });
      else plan.leftOut.push({ about, reason: "outside the root", path });
      continue;
    }
    for (const from of pathsToCopy(place))
      plan.claim({ from, to: mirror.placeOf(from)!, named, isShared: true });
    const holder = holderOf(place);
    if (holder !== undefined) keepDirectory(mirror, holder);
  }
}

function keepDirectory(mirror: Mirror, directory: string): void {
  const to = mirror.placeOf(realPath(directory)) && mirror.reach(directory);
  if (to) mirror.plan.keepDirectory(directory, to);
}
