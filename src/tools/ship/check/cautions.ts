// What the finished plan takes that the user should know of, and what it lacks because the checkout does.
import { basename, dirname, relative, sep } from "node:path";
import { scan } from "../../../library/project/scan.js";
import { isMade } from "../../../shared/built/tools.js";
import { runSync } from "../../../shared/disk/io.js";
import { entriesOf, statOfGuess } from "../../../shared/disk/look.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { endingIn, SUFFIX } from "../../../shared/layout/suffixes.js";
import { lazy } from "../../../shared/values/cache.js";
import { isNamedLikeTest } from "../../analysis/index.js";
import { applicationOf } from "../collect/output.js";
import type { Collected } from "../collect/work.js";
import type { Reason } from "../policy/reasons.js";

/** What builds write: code, what goes with it, and a site's files. */
const OF_A_BUILD = new RegExp(
  [
    endingIn(SUFFIX.script, "map|css|html|wasm|node|svg|ico|woff2?|[ot]tf|eot").source,
    endingIn("tsbuildinfo|gz|br|rsc|meta|body|nft\\.json").source,
    String.raw`licen[cs]e|manifest|^package\.json$`,
    String.raw`[.-][\w-]{8,}\.(png|jpe?g|gif|webp|avif)$`, // a picture with a hash in its name
  ].join("|"),
  "i",
);

/** A framework's output is full of data of its own. */
const OF_A_FRAMEWORK = /[\\/](\.next|\.nuxt|\.output|\.svelte-kit|node_modules)[\\/]/;

export function noteCautions(collected: Collected): void {
  const { plan, policy, contents, order, imports } = collected;
  const { root, output } = order;
  const imported = lazy(() => new Set(imports.flatMap(({ file, part }) => [file, part])));
  // A build copies a file under its own name.
  const namesOfSources = lazy(() => {
    const tracked = [...policy.ignores.tracked().keys()];
    const sources =
      tracked.length > 0
        ? tracked
        : runSync(scan(root, ["node_modules/"], [".gitignore"], () => true));
    return new Set(sources.map((file) => basename(file)));
  });
  const mayBeWritten = (file: string): boolean =>
    !OF_A_BUILD.test(basename(file)) &&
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

/** Names what is committed and would have gone, but is not on disk. */
export function noteUnfetched(collected: Collected): void {
  const { plan, policy, contents, order, needs, opened } = collected;
  const homes = [
    ...(order.release === undefined ? [] : [applicationOf(collected)]),
    ...plan.localPackages,
  ];
  const asked = new Set([
    ...contents.parts.keys(),
    ...opened,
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
  for (const [path, { isSubmodule, isOverlooked }] of policy.ignores.tracked()) {
    if (contents.has(path) || policy.isExcluded(path) || policy.isExcludedWhole(path)) continue;
    const isThere = isSubmodule ? entriesOf(path).length > 0 : isListed(path);
    if (isThere || !wouldGo(path)) continue;
    let reason: Reason = isOverlooked ? "sparse checkout" : "deleted";
    if (isSubmodule) reason = "empty submodule";
    // Of a directory that is missing as a whole, one name will do.
    const about = ancestorsOf(path).findLast((each) => !statOfGuess(each)) ?? path;
    plan.leftOut.push({ about, reason });
  }
}

/** Also true of a link that leads nowhere. */
function isListed(path: string): boolean {
  return (
    statOfGuess(path) !== undefined ||
    entriesOf(dirname(path)).some(({ name }) => name === basename(path))
  );
}
