// Takes the files of one's own that code imports, which are code in their turn.
import { basename, dirname, extname, join } from "node:path";
import { generatedAround, isGenerated, isMade } from "../../../shared/built/tools.js";
import {
  entriesOf,
  isDirectory,
  isFile,
  readCode,
  realPath,
  statOfGuess,
} from "../../../shared/disk/look.js";
import { isShipped } from "../../../shared/formats/shipped.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { endingIn, isTypeScript, SOURCE_FILE, SUFFIX } from "../../../shared/layout/suffixes.js";
import { compilerOptionsIn } from "../../../shared/layout/tsconfig.js";
import { quote } from "../../../shared/text/printable.js";
import {
  expressionOf,
  fileAt,
  HOLE,
  isRelative,
  redirected,
  specifierOf,
  likelyImportsIn,
  lookUpPackage,
  packageNamedBy,
  wholePartOf,
  withoutTests,
} from "../../analysis/index.js";
import { mayLeave, take } from "../policy/gate.js";
import { MAY_HOLD_SECRETS } from "../policy/reasons.js";
import {
  holdsCredential,
  holdsSecrets,
  looksLikeKey,
  looksLikeSecretModule,
} from "../policy/secrets.js";
import type { PlainPath } from "../read/plain.js";
import { mayWorkOutPaths, referencesIn } from "../read/references.js";
import { takeHidden } from "./hidden.js";
import type { Import, Work } from "./work.js";

const GOES_ANYWAY = "git ignores it, but it goes into the release because it is imported";
const LARGEST_COMMAND = 2 ** 24;

/** A command such as bin/www has no suffix. */
export function isCode(file: string): boolean {
  if (extname(file) !== "") return SOURCE_FILE.test(file);
  const isSmall = (statOfGuess(file)?.size ?? 0) < LARGEST_COMMAND;
  return isSmall && /^\ufeff?#!.*\b(node|bun|deno|tsx)\b/.test(readCode(file) ?? "");
}

export function addCode({ code }: Work, files: readonly string[], owner?: string): void {
  for (const file of files) if (!code.has(file) && isCode(file)) code.set(file, owner);
}

/** Whether it is in the output, and goes with that. */
function isInOutput({ order, contents, earlier }: Work, file: string): boolean {
  return (
    isWithin(order.output, file) &&
    (order.release === undefined ? !earlier.isOurs(file) : contents.has(file))
  );
}

/**
 * Takes what a file imports of one's own. Gives the packages that it imports, and its plain paths.
 * It is parsed only if it seems to work out a path, or to import a file that is not with it or a package that `isNew`.
 */
export function followImports(
  work: Work,
  file: string,
  text: string,
  isNew: (specifier: string) => boolean,
): { packages: string[]; paths: readonly PlainPath[] } {
  const from = dirname(file);
  const isOutput = isInOutput(work, file);
  const isSettled = (specifier: string): boolean => {
    if (!isRelative(specifier))
      return packageNamedBy(specifier) ? !isNew(specifier) : !/^[#.]/.test(specifier);
    const path = join(from, specifier);
    const target = [path, `${path}.js`].find((each) => work.code.has(each));
    return isOutput && target !== undefined && isWithin(work.order.output, target);
  };
  const plain = (specifier: string): string => withoutAlias(work, specifier, file);
  if (
    !mayWorkOutPaths(text, work.startsOfPaths) &&
    likelyImportsIn(text).map(plain).every(isSettled)
  )
    return { packages: [], paths: [] };
  const { specifiers, optional, paths } = referencesIn(text, file, work.cwd);
  const packages = specifiers
    .filter((each) => !isSettled(plain(each)))
    .flatMap((each) => takeImport(work, file, plain(each), optional?.has(each)));
  return { packages, paths };
}

/** A loader of TypeScript follows tsconfig.json's `paths`, which Node does not. */
function withoutAlias({ aliases, policy }: Work, specifier: string, importer: string): string {
  if (!isTypeScript(importer) || /^[.#]/.test(specifier)) return specifier;
  const name = packageNamedBy(specifier);
  const file = aliases.fileOf(specifier, importer);
  const isAlias =
    file && !policy.isInstalled(file) && !(name && lookUpPackage(name, dirname(importer)));
  return isAlias ? specifierOf(file, importer) : specifier;
}

/** Gives the imports of packages that it stands for instead. `importer` may be a manifest, in which `*` is a hole. */
export function takeImport(
  work: Work,
  importer: string,
  specifier: string,
  isOptional = false,
): string[] {
  if (/^\.\w/.test(specifier)) return takeHidden(work, specifier, importer);
  const isManifest = basename(importer) === "package.json";
  const own = isRelative(specifier) ? undefined : redirected(specifier, dirname(importer));
  const { home = dirname(importer), targets = [specifier] } = own ?? {};
  for (const target of targets.filter(isRelative)) {
    const pattern = isManifest ? target.replaceAll("*", HOLE) : target;
    if (pattern.includes(HOLE)) takeMatches(work, importer, join(home, pattern), isOptional);
    else {
      const file = fileAt(target, home, { isTyped: isTypeScript(importer) });
      if (file === undefined && !isOptional) work.needed.add(join(home, target));
      // A condition may name the sources, for an editor's sake.
      const isSpare =
        file !== undefined && targets.length > 1 && isTypeScript(file) && importer.endsWith("js");
      if (file !== undefined && !isSpare) takeFile(work, { importer, specifier, file }, isOptional);
    }
  }
  return targets.filter((target) => !isRelative(target) && packageNamedBy(target));
}

/** For an import from inside a package of one's own. No manifest has announced it, so the report names what is ignored. */
export function takePart(work: Work, directory: string, path: string): void {
  const file = fileAt(path, directory);
  const isNews = file && !work.contents.has(realPath(file)) && work.policy.isIgnored(file, false);
  takeImport(work, join(directory, "package.json"), path);
  if (isNews && work.contents.has(realPath(file)))
    work.plan.notes.push({ about: file, why: GOES_ANYWAY, says: "goes" });
}

/** Which of them will be imported is not known, so one that git ignores goes only if all around it is generated. */
function takeMatches(work: Work, importer: string, pattern: string, isOptional: boolean): void {
  const { policy, plan, order } = work;
  const directory = wholePartOf(pattern);
  if (!isDirectory(directory) || (order.output !== order.root && isWithin(order.output, directory)))
    return;
  // A loader adds the suffix.
  const expression = expressionOf(pattern);
  const fits = (path: string): boolean =>
    endingIn(SUFFIX.script, "json", "node").test(path) &&
    [path, path.replace(/\.\w+$/, ""), dirname(path)].some((each) => expression.test(each));
  const isAllMade = madeAround(work, join(directory, "any name")) !== undefined;
  const skips = (path: string): boolean =>
    basename(path) === "node_modules" || path === order.output || isShipped(path);
  const isBuilt = (path: string): boolean => isAllMade || isMade(path);
  // Entry by entry, since the directory may be the root.
  const taken = entriesOf(directory)
    .map(({ name }) => join(directory, name))
    .filter((path) => path.startsWith(pattern.split(HOLE)[0]!) && !skips(path))
    .map((path) =>
      take(policy, path, { isBuilt, skips, isMatch: true, originals: work.originals }),
    );
  plan.undecided.push(
    ...taken.flatMap(({ undecided }) => undecided).filter(({ about }) => fits(about)),
  );
  plan.problems.push(...taken.flatMap(({ refused }) => refused).filter(({ about }) => fits(about)));
  plan.leftOut.push(...taken.flatMap(({ leftOut }) => leftOut).filter(({ about }) => fits(about)));
  const files = taken
    .flatMap(({ entries }) => entries)
    .flatMap(({ kind, path }) => (kind === "file" && fits(path) ? path : []));
  if (files.length === 0 && !isOptional && policy.isIgnored(directory, true) && taken.length > 0)
    plan.lacking.add(directory);
  for (const path of isWithin(directory, order.output) ? withoutTests(files, directory) : files)
    takeFile(work, { importer, specifier: specifierOf(path, importer), file: path }, false);
}

/** The directory around an ignored file that a tool has made. */
function madeAround({ policy }: Work, file: string): string | undefined {
  const ignored = policy.ignoredAround(file);
  return ignored && generatedAround(dirname(file), ignored);
}

function takeFile(work: Work, given: Omit<Import, "part">, isOptional: boolean): void {
  const { contents, policy, plan, order } = work;
  const { importer, file } = given;
  const real = realPath(file);
  const owner = work.code.get(importer);
  let part = file;
  if (!isInOutput(work, real) && !(owner !== undefined && contents.has(real))) {
    const isIgnored = policy.isIgnored(real, false);
    const generated = isIgnored ? madeAround(work, real) : undefined;
    const isPersonal = isIgnored && generated === undefined && !isGenerated(real);
    const original = isIgnored && !isPersonal ? work.originals.privateOriginalOf(real) : undefined;
    const looksSecret =
      original !== undefined ||
      holdsSecrets(real) ||
      (isPersonal
        ? looksLikeSecretModule(real) || holdsCredential(real)
        : isIgnored && looksLikeKey(real));
    const about = policy.originalOf(real);
    if (isOptional && (isPersonal || looksSecret) && !contents.has(real))
      return void plan.leftOut.push({ about, reason: isIgnored ? "optional import" : "secret" });
    if (looksSecret && !policy.isIncluded(real) && !(original && mayLeave(policy, original)))
      return void plan.problems.push({
        about,
        why: `${quote(importer)} imports it, but ${MAY_HOLD_SECRETS}`,
        cause: about,
      });

    // A generated client reads what lies beside it.
    const hasOwnManifest =
      isFile(join(dirname(file), "package.json")) && !isWithin(dirname(file), importer);
    const around = generated ?? (hasOwnManifest ? dirname(file) : undefined);
    if (
      around !== undefined &&
      file === real &&
      !(isWithin(order.output, around) && order.release === undefined)
    )
      part = around;
    const isExpected = policy.isIncluded(real) || basename(importer) === "package.json";
    if (isIgnored && !contents.has(real) && !isExpected)
      plan.notes.push({ about: part, why: GOES_ANYWAY, says: "goes" });
    const skips = (path: string): boolean =>
      path === order.output || basename(path) === "node_modules";
    contents.take(part, isIgnored ? { isBuilt: () => true, skips } : { skips });
    // Of all that goes with it, the code names only this file.
    if (!isIgnored && !contents.has(real)) contents.take(file, { isNamed: true });
  }
  work.imports.push({ ...given, part });
  if (contents.has(real)) addCode(work, [real], owner);
}

/** Node looks for the module type, and for `#` imports, in the nearest package.json. A loader of TypeScript looks for its own settings. */
export function takeSettings(
  { contents, order }: Work,
  file: string,
  names: readonly string[],
): void {
  for (const name of names) {
    const above = ancestorsOf(dirname(file)).filter((each) => isWithin(order.root, each));
    const found = above.map((each) => join(each, name)).find(isFile);
    if (found === undefined) continue;
    const extended = name === "tsconfig.json" ? compilerOptionsIn(found).readFrom : undefined;
    for (const each of extended ?? [found])
      if (isWithin(order.root, each) && !contents.has(each))
        contents.take(each, { isBuilt: () => true });
  }
}
