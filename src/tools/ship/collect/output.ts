// Where the loop starts: the output, and what the manifests around it start or need for an install.
import { basename, dirname, join, relative } from "node:path";
import { isMade, isToolsName } from "../../../shared/built/tools.js";
import { isDirectory, isFile, realPath } from "../../../shared/disk/look.js";
import { isShipped, SHIPPED_LIST } from "../../../shared/formats/shipped.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { endingIn, SOURCE_FILE, SUFFIX } from "../../../shared/layout/suffixes.js";
import { holdsTemplates, readPaths, sourcesIn, withoutTests } from "../../analysis/index.js";
import { builtIn, type Order } from "../plan.js";
import type { Policy } from "../policy/policy.js";
import { INSTALL_SETTINGS, installInputsOf, LOCK_FILES } from "../read/manifests.js";
import { filesIn } from "../read/output.js";
import { installCommandsOf } from "../read/scripts.js";
import { packageWithinRoot } from "../read/sources.js";
import { addCode } from "./code.js";
import { takeNamedBy, takeStart } from "./start.js";
import type { Work } from "./work.js";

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

export const isOfABuild = (file: string): boolean => OF_A_BUILD.test(basename(file));

/** Whether the output is the root or a package of the repository, so that it goes by the rules for those. */
function runsAsWritten({ order: { root, output }, policy }: Work): boolean {
  const manifest = join(output, "package.json");
  const isBuilt = isShipped(output) || isToolsName(basename(output));
  return output === root || (!isBuilt && isFile(manifest) && policy.isCommitted(manifest));
}

/** The directory of the application's package. Built output may have a package.json of its own. */
export function applicationOf(work: Work): string {
  const { root, output } = work.order;
  return runsAsWritten(work) ? output : packageWithinRoot(builtIn(work.order), root);
}

/** With no build, any committed source may be run, unless it is a test or the program reads it as data. */
function programsIn({ order: { output }, policy }: Work): string[] {
  const sources = withoutTests(sourcesIn(output), output).filter(
    (file) =>
      policy.isCommitted(file) &&
      !policy.isExcluded(file) &&
      !holdsTemplates(relative(output, dirname(file))),
  );
  const data = readPaths(sources).named.filter(
    ({ reader, path, at }) => reader === "file" && !isWithin(path, at.file),
  );
  const paths = new Set(data.map(({ path }) => path));
  return sources.filter((file) => !ancestorsOf(file).some((each) => paths.has(each)));
}

export function takeOutput(work: Work): void {
  const { order, contents, policy, earlier } = work;
  const { output } = order;
  if (order.release === undefined)
    return addCode(
      work,
      withoutTests(
        filesIn(output).filter((file) => SOURCE_FILE.test(file) && !earlier.isOurs(file)),
        output,
      ),
    );
  if (runsAsWritten(work))
    return addCode(
      work,
      programsIn(work).flatMap((file) => contents.take(file)),
    );

  // Output that is committed may be the sources themselves, with ignored files among them.
  const isAllBuilt = policy.isIgnored(join(output, "any name"));
  const isPackage = !isAllBuilt && isFile(join(output, "package.json"));
  // What an earlier `ship` put there would make it a second root.
  const ours = [SHIPPED_LIST, ...(isShipped(output) ? [".project-root"] : [])].map((name) =>
    join(output, name),
  );
  // Where it is the sources, a new file of data goes only as the code or the user asks for it.
  const isUnasked = (path: string): boolean =>
    work.isOutputWritten &&
    isFile(path) &&
    !SOURCE_FILE.test(path) &&
    !policy.isIgnored(path, false) &&
    !policy.isCommitted(path) &&
    !policy.isInIncluded(path) &&
    !isMade(path);
  for (const about of work.isOutputWritten ? filesIn(output).filter(isUnasked) : [])
    work.plan.leftOut.push({ about, reason: "uncommitted" });
  const files = contents.take(output, {
    isOutput: true,
    isBuilt: (path) =>
      isWithin(output, path) &&
      (isAllBuilt || path.includes("node_modules", output.length) || isMade(path)),
    skips: (path) =>
      ours.includes(path) ||
      earlier.isOurs(path) ||
      isUnasked(path) ||
      (isPackage && basename(path) === "node_modules"),
  });
  addCode(
    work,
    withoutTests(
      files.filter((file) => SOURCE_FILE.test(file)),
      output,
    ),
  );
}

/** The directories of the manifests that say what the output depends on, the nearest first. */
export function homesOf({ root, output }: Order, policy: Policy): string[] {
  // Output that is run as it is written may be a package itself.
  return ancestorsOf(policy.isIgnored(output) ? dirname(output) : output).filter(
    (each) => isWithin(root, each) && isFile(join(each, "package.json")),
  );
}

export function takeManifests(work: Work): void {
  const { homes } = work;
  for (const home of homes) work.contents.take(join(home, "package.json"), { isBuilt: () => true });
  if (homes[0] !== undefined) takeStart(work, homes[0]);
}

/** For an install in the release. Gives the directories that ranges name, which are packages. */
export function takeInstallInputs(work: Work, home: string): string[] {
  const { contents, plan, order } = work;
  const inputs = installInputsOf(home).map(realPath);
  const packages = inputs.filter((path) => isDirectory(path) && isFile(join(path, "package.json")));
  const settings = [...LOCK_FILES, ...INSTALL_SETTINGS].map((name) => join(home, name));
  for (const path of [...settings.filter(isFile), ...inputs]) {
    if (!isWithin(order.root, path))
      plan.leftOut.push({ about: path, reason: "needed for an install" });
    else if (!packages.includes(path))
      contents.take(path, { isBuilt: () => true, isForInstall: true });
  }
  takeNamedBy(work, home, installCommandsOf(home));
  return packages.filter((path) => isWithin(order.root, path));
}
