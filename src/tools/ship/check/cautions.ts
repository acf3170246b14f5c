// What the finished plan takes that the user should know of, and what it lacks because the checkout does.
import { basename, dirname, relative, sep } from "node:path";
import type { TrackedFile } from "../../../library/project/git-index.js";
import { isMade } from "../../../shared/built/tools.js";
import { entriesOf, statOfGuess } from "../../../shared/disk/look.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { lazy } from "../../../shared/values/cache.js";
import { isNamedLikeTest, missingPartOf } from "../../analysis/index.js";
import { applicationOf, isOfABuild } from "../collect/output.js";
import type { Collected } from "../collect/work.js";
import { NOT_CHECKED_OUT, type Reason } from "../policy/reasons.js";

/** A framework's output is full of data of its own. */
const OF_A_FRAMEWORK = /[\\/](\.next|\.nuxt|\.output|\.svelte-kit|node_modules)[\\/]/;

export function noteCautions(collected: Collected): void {
  const { plan, policy, contents, order, imports } = collected;
  const { root, output } = order;
  const imported = lazy(() => new Set(imports.flatMap(({ file, part }) => [file, part])));
  // A build copies a file under its own name.
  const namesOfSources = lazy(() => new Set(policy.projectFiles().map((file) => basename(file))));
  const mayBeWritten = (file: string): boolean =>
    !isOfABuild(file) &&
    !OF_A_FRAMEWORK.test(file) &&
    !namesOfSources().has(basename(file)) &&
    !ancestorsOf(file).some((each) => imported().has(each)) &&
    !isMade(file);

  for (const { kind, real, caution } of [...contents.parts.values()].flat()) {
    if (kind !== "file" || policy.isInstalled(real)) continue;
    if (caution) plan.caution(caution, real);
    if (caution === "key" || policy.isInIncluded(real)) continue;
    if (policy.isExcluded(real)) plan.caution("excluded", real);
    if (policy.isCommitted(real)) continue;
    const isOfOutput = output !== root && isWithin(output, real);
    if (policy.isIgnored(real, false)) {
      if (mayBeWritten(real)) plan.caution("perhaps written", real);
    } else if (!isOfOutput && basename(real) !== ".project-root") plan.caution("uncommitted", real);
  }
}

/** Names what is committed and would have gone, but is not on disk. What a sparse checkout hides from the code stops `ship`. */
export function noteUnfetched(collected: Collected): void {
  const { plan, policy, contents, order, needs, opened, needed } = collected;
  const homes = [
    ...(order.release === undefined ? [] : [applicationOf(collected)]),
    ...plan.localPackages,
  ];
  const asked = new Set([
    ...contents.parts.keys(),
    ...opened,
    ...needed,
    ...needs.map(({ named }) => named.path),
  ]);
  asked.delete(order.root);
  const onTheWay = new Set([...asked].flatMap(ancestorsOf));
  const wouldGo = (path: string): boolean => {
    if (onTheWay.has(path) || ancestorsOf(path).some((each) => asked.has(each))) return true;
    return homes.some((home) => {
      const inside = relative(home, path);
      const isInDotDirectory = inside.startsWith(".") && inside.includes(sep);
      return isWithin(home, path) && !isInDotDirectory && !isNamedLikeTest(inside);
    });
  };
  // An import may leave out the suffix.
  const isNeeded = (path: string): boolean =>
    [path.replace(/\.\w+$/, ""), ...ancestorsOf(path)].some(
      (each) => needed.has(each) || plan.localPackages.has(each),
    );
  for (const [path, { kind }] of policy.ignores.tracked()) {
    if (contents.has(path) || policy.isExcluded(path) || policy.isExcludedWhole(path)) continue;
    if (kind === "submodule" ? entriesOf(path).length > 0 : isListed(path)) continue;
    // Of a directory that is missing as a whole, one name will do.
    const about = missingPartOf(path) ?? path;
    if (kind === "skip-worktree" && isNeeded(path)) {
      plan.problems = plan.problems.filter(({ cause }) => cause !== about);
      plan.problems.push({ about, why: NOT_CHECKED_OUT, cause: about, isOfCheckout: true });
    } else if (wouldGo(path)) plan.leftOut.push({ about, reason: WHY_ABSENT[kind] });
  }
  const stopping = new Set(plan.problems.map(({ cause }) => cause));
  plan.leftOut = plan.leftOut.filter(
    ({ about, reason }) => reason !== "sparse checkout" || !stopping.has(about),
  );
}

const WHY_ABSENT: Record<TrackedFile["kind"], Reason> = {
  plain: "deleted",
  "assume-unchanged": "deleted",
  "skip-worktree": "sparse checkout",
  submodule: "empty submodule",
};

/** Also true of a link that leads nowhere. */
function isListed(path: string): boolean {
  return (
    statOfGuess(path) !== undefined ||
    entriesOf(dirname(path)).some(({ name }) => name === basename(path))
  );
}
