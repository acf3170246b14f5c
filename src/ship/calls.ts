// Plans the copies that calls ask for.
import { dirname, join, relative } from "node:path";
import { forApplication, type NamedPath } from "../analysis/named.js";
import type { ReadCall } from "../analysis/project.js";
import { isFile, statOfGuess } from "../shared/disk/look.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { quote } from "../shared/text/printable.js";
import type { Unit } from "./output.js";
import { baseInOutput } from "./place.js";
import type { Plan } from "./plan.js";
import type { Policy } from "./policy.js";

function planPath(
  plan: Plan,
  named: NamedPath,
  unit: Unit,
  about: string,
  isOptional: boolean,
): void {
  const placement = baseInOutput(named, unit, plan.output);
  if ("why" in placement)
    return void (named.creates || plan.problems.push({ about, why: placement.why }));
  const { base } = placement;
  if (named.markers) {
    const marker = named.markers.find((name) => statOfGuess(join(named.base, name)));
    if (marker === undefined || marker === ".git")
      plan.problems.push({ about, why: "the marker of its root cannot be shipped" });
    else if (isFile(join(named.base, marker)))
      plan.copy(join(named.base, marker), join(base, marker), about);
    else plan.make(join(base, marker, ".keep"), "");
  } else if (named.by === "fromRoot" && installedPackageOf(base) !== base) {
    plan.make(join(base, ".project-root"), "");
  } else if (named.by === "fromPackage" && base !== plan.output && !statOfGuess(base)) {
    plan.make(join(base, "package.json"), `${JSON.stringify({ name: named.packageName })}\n`);
  }
  if (named.creates) return;

  const to = join(base, relative(named.base, named.path));
  if (statOfGuess(named.path)) plan.copy(named.path, to, about);
  else if (!statOfGuess(to))
    (isOptional ? plan.leftOut : plan.problems).push({
      about,
      why: `${quote(named.path)} does not exist`,
    });
}

export function planCalls(
  plan: Plan,
  calls: ReadCall[],
  units: Unit[],
  root: string,
  policy: Policy,
): void {
  const unitsOf = new Map<string, Unit[]>();
  for (const unit of units) unitsOf.set(unit.source, [...(unitsOf.get(unit.source) ?? []), unit]);

  for (const { file, line, column, meaning, isExcused } of calls) {
    const about = `${file}:${line}:${column}`;
    if (meaning.kind !== "path") {
      (meaning.kind === "throws" && !isExcused ? plan.problems : plan.unread).push({
        about,
        why: meaning.why,
      });
      continue;
    }
    const isLibrarys = installedPackageOf(dirname(file)) !== undefined;
    const named = forApplication(meaning, file, root);
    const isOptional = isExcused || isLibrarys || policy.isIgnored(named.path);
    for (const unit of unitsOf.get(named.origin) ?? unitsOf.get(file)!)
      planPath(plan, named, unit, about, isOptional);
  }
}
