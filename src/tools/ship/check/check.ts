// The one check of a finished plan: each import and each path that is found in the project is found
// in the plan, or is listed as left out.
import { dirname, join, relative } from "node:path";
import { callingSourcesAround, signOfBuild } from "../../../shared/built/index.js";
import { isFile, realPath, statOfGuess } from "../../../shared/disk/look.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { quote } from "../../../shared/text/printable.js";
import {
  describeFault,
  PathChecker,
  lookUpPackage,
  missingPartOf,
  ownFilesOf,
  pathsNamedBy,
  placeText,
  type NamedPath,
} from "../../analysis/index.js";
import type { Collected } from "../collect/work.js";
import { USE_TO, type Claim } from "../plan.js";
import { isSameContent } from "../policy/content.js";
import type { Need } from "../read/needs.js";
import { filesIn } from "../read/output.js";
import { noteCautions, noteUnfetched } from "./cautions.js";
import { dropWhatGoes, dropWhatIsWritten, noteLoadedSettings } from "./left-out.js";
import { Planned } from "./planned.js";

/** `sought` are the needs whose paths have to be in the project. */
export function checkPlan(collected: Collected, sought: readonly Need[]): void {
  const { plan, policy, order } = collected;
  dropWhatGoes(collected);
  const planned = new Planned(collected);
  checkSources(collected, sought);
  checkImports(collected, planned);
  checkDependencies(collected, planned);
  checkClaims(collected, planned);
  noteLoadedSettings(collected);
  dropWhatIsWritten(collected);
  noteUnfetched(collected);
  noteCautions(collected);
  const failure = policy.ignores.failure();
  if (failure !== undefined) {
    // Without git's word, nothing that was said of what is committed or ignored can be trusted.
    plan.problems = [
      {
        about: "git",
        why: `it failed, so what is committed is not known. ${failure}`,
        isOfCheckout: true,
      },
    ];
    plan.undecided = [];
    plan.leftOut = [];
  }
  if (!policy.ignores.hasRules())
    plan.notes.push({
      about: order.root,
      why: "no ignore rules apply, since there is no .gitignore and no repository",
    });
}

const fixFor = ({ order }: Collected): string => (order.release === undefined ? `. ${USE_TO}` : "");

/** Reports what `check` would. */
function checkSources({ plan, order, policy, throwing }: Collected, sought: readonly Need[]): void {
  for (const { about, why, isSure } of throwing)
    (isSure ? plan.problems : plan.notes).push({ about, why });
  const checker = new PathChecker(order.root, policy);
  for (const { named, about } of sought) {
    const verdict = checker.verdictOn(named);
    const isRead = named.use === "read";
    const missing = `${quote(named.path)} does not exist`;
    // Whoever gets such a path, it is not the one that the source names.
    const cause = missingPartOf(named.path);
    const lost = { about, why: `${missing}, and ${LOST_SOURCE}`, cause };
    if (isRefusedInProject(named, order.output)) plan.problems.push(lost);
    else if (verdict) {
      const found = { about, why: describeFault(verdict.fault), cause };
      if (policy.isInstalled(dirname(named.at.file))) plan.notes.push(found);
      else if (verdict.isSure) plan.problems.push(found);
      else if (
        verdict.fault.kind === "missing" &&
        isRead &&
        namesNothing(named) &&
        hasLostSource(named)
      )
        plan.problems.push(lost);
      else plan.notes.push(found);
    } else if (isRead && policy.isIgnored(named.path) && namesNothing(named)) {
      if (hasLostSource(named)) plan.problems.push(lost);
      else plan.leftOut.push({ about, reason: "missing", path: named.path });
    }
  }
}

const namesNothing = (named: NamedPath): boolean => pathsNamedBy(named).length === 0;

const LOST_SOURCE =
  "this call is in built code that names no source. Build with from-root's plugin";

const hasLostSource = ({ base }: NamedPath): boolean =>
  base.by === "fromHere" && !base.isRunning && signOfBuild(base.source) !== undefined;

/** In the project such a call throws. Once shipped, it would keep its data in the output. */
function isRefusedInProject(named: NamedPath, output: string): boolean {
  const { path, base, use } = named;
  if (use === "part" || !isWithin(output, path) || !namesNothing(named)) return false;
  return hasLostSource(named) && callingSourcesAround(base.source, output).length > 0;
}

function checkImports(collected: Collected, planned: Planned): void {
  const { plan, imports } = collected;
  const places = new Map(imports.map(({ importer }) => [importer, [] as string[]]));
  for (const [to, item] of plan.items) if (item.kind === "file") places.get(item.from)?.push(to);
  const leftOut = new Set(plan.leftOut.map(({ about }) => about));
  const reported = new Set([...plan.undecided, ...plan.problems].map(({ about }) => about));
  for (const { importer, specifier, file } of imports)
    for (const place of isWithin(plan.top, importer) ? [importer] : places.get(importer)!) {
      const found = ownFilesOf(specifier, place, planned).map((each) => planned.contentAt(each)!);
      if (found.some((each) => each === file || isSameContent(each, file))) continue;
      if (reported.has(file)) continue;
      if (leftOut.has(file)) plan.lacking.add(file);
      else
        plan.problems.push({
          about: importer,
          why: `it imports ${quote(file)}, which it would not find as ${quote(specifier)}${fixFor(collected) || ", since that lies outside the root"}`,
          cause: file,
        });
    }
}

function checkDependencies(collected: Collected, planned: Planned): void {
  const { plan, order, dependencies } = collected;
  const places = new Map<string, string[]>();
  for (const [to, from] of plan.packages) places.set(from, [...(places.get(from) ?? []), to]);
  const placesOf = (user: string): string[] => {
    const owner =
      isWithin(order.output, user) && order.output !== order.root
        ? undefined
        : ancestorsOf(user).find((each) => places.has(each));
    if (owner !== undefined) return places.get(owner)!.map((to) => join(to, relative(owner, user)));
    if (order.release !== undefined)
      return isWithin(order.root, user) ? [join(plan.top, relative(order.root, user))] : [];
    return [isWithin(plan.top, user) ? user : plan.top];
  };
  for (const { user, name, real } of dependencies)
    for (const place of placesOf(user)) {
      const found = lookUpPackage(
        name,
        place,
        (each) =>
          plan.packages.has(planned.follow(each)) || planned.isFile(join(each, "package.json")),
      );
      // The build may have put its own copy there, which then stays.
      const own = found && planned.contentAt(join(found, "package.json"));
      const isRight =
        own && isFile(join(real, "package.json"))
          ? isSameContent(own, join(real, "package.json"))
          : found && plan.packages.get(planned.follow(found)) === real;
      if (!isRight)
        plan.problems.push({
          about: user,
          why: `it needs ${quote(real)}, but would find ${found ? "another" : "no"} ${quote(name)}${fixFor(collected)}`,
        });
    }
}

function checkClaims(collected: Collected, planned: Planned): void {
  const { plan, order } = collected;
  const leftOut = new Map(plan.leftOut.map(({ about, reason }) => [about, reason]));
  const wrongFileAt = order.release === undefined ? wrongFileFinder(collected) : undefined;
  for (const claim of plan.claims.values()) {
    const { from, to, named } = claim;
    const about = placeText(named.at);
    const wrongFile = wrongFileAt?.(claim);
    if (wrongFile !== undefined)
      plan.problems.push({
        about,
        why: `it names ${quote(from)}, but would find ${quote(wrongFile)}, which is another file. ${USE_TO}`,
      });
    if (named.use !== "read" || !statOfGuess(from)) continue;
    const reason = [...ancestorsOf(from), realPath(from)]
      .map((each) => leftOut.get(each))
      .find(Boolean);
    // Settings such as .env are often meant to stay, so they count only where the program opens them itself.
    const isIgnored =
      reason === "ignored" || reason === "overlooked" || reason === "copy of a private file";
    if (isIgnored || (reason === "secret" && named.reader === "file")) {
      if (named.isSure) plan.lacking.add(from);
    } else if (
      reason === undefined &&
      !planned.isFile(to) &&
      !planned.isDirectory(to) &&
      !plan.hasFailed
    )
      plan.problems.push({ about, why: `it would not find ${quote(from)}${fixFor(collected)}` });
  }
}

/** Gives the function that finds, where a call will look, a file which the project does not have there. */
function wrongFileFinder({ plan, earlier }: Collected): (claim: Claim) => string | undefined {
  const copies = [...plan.items].flatMap(([to, item]) =>
    item.kind === "file" && !plan.packages.has(item.group) ? [[to, item.from] as const] : [],
  );
  return ({ from, to, isShared }) => {
    const built = isShared ? [] : filesIn(to).filter((file) => !earlier.isOurs(file));
    const below = isFile(from)
      ? []
      : copies.filter(([each]) => each.startsWith(to) && isWithin(to, each));
    return [...below, ...built.map((file) => [file, file] as const)].find(
      ([place, content]) => !isSameContent(content, join(from, relative(to, place))),
    )?.[0];
  };
}
