// What a release needs to be started as its package.json says.
import { join } from "node:path";
import { isFile, realPath, statOfGuess } from "../../../shared/disk/look.js";
import { dependenciesOf, manifestIn, type Manifest } from "../../../shared/layout/manifest.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { quote } from "../../../shared/text/printable.js";
import { DEFAULT_PLACES, fileAt, lookUpPackage } from "../../analysis/index.js";
import { declares, entriesOfPackage, textsIn } from "../read/manifests.js";
import {
  allStartCommandsOf,
  packagesUsedBy,
  filesNamedBy,
  scriptRunBy,
  startCommandsOf,
  type Command,
} from "../read/scripts.js";
import { isCode, takeImport } from "./code.js";
import { takeNamed } from "./data.js";
import type { Work } from "./work.js";

/** Where imports are looked for as if they were packages: by a start script's NODE_PATH, or by module-alias. */
function importRootsOf(
  home: string,
  manifest: Manifest | undefined,
  commands: readonly Command[],
): string[] {
  const { _moduleAliases, _moduleDirectories } = manifest ?? {};
  const listed = commands
    .flat()
    .flatMap((word) => /^NODE_PATH=(.*)/.exec(word)?.[1]!.split(":") ?? []);
  return [...listed, ...textsIn([_moduleAliases, _moduleDirectories])]
    .filter((path) => !path.includes("node_modules"))
    .map((path) => join(home, path))
    .filter((path) => isWithin(home, path) && statOfGuess(path));
}

export function takeStart(work: Work, home: string): void {
  for (const entry of entriesOfPackage(home)) takeImport(work, join(home, "package.json"), entry);
  const [manifest, commands] = [manifestIn(home), startCommandsOf(home)];
  takeNamedBy(work, home, commands);
  requireScripts(work, home, commands);
  const { output } = work.order;
  for (const path of importRootsOf(home, manifest, commands))
    if (!isWithin(path, output) && !isWithin(output, path)) takeNamed(work, path);
  for (const [name, { paths }] of Object.entries(DEFAULT_PLACES))
    if (declares(manifest, "dependencies", name))
      for (const path of paths.map((each) => join(home, each)).filter(statOfGuess))
        takeNamed(work, path);
}

/** After a `cd`, a script's place is not known. */
function requireScripts({ plan }: Work, home: string, commands: readonly Command[]): void {
  const moves = commands.findIndex(([first]) => first === "cd");
  for (const script of commands.slice(0, moves === -1 ? undefined : moves).map(scriptRunBy))
    if (script !== undefined && fileAt(script, home) === undefined)
      plan.problems.push({
        about: join(home, "package.json"),
        why: `a start script runs ${quote(join(home, script))}, which does not exist. Build first, or fix the script`,
      });
}

/** A file that is no code, such as a log or that of `--env-file`, is not imported, and goes only if it may leave. */
export function takeNamedBy(work: Work, home: string, commands: readonly Command[]): void {
  for (const word of commands.flatMap(filesNamedBy)) {
    const path = join(home, word);
    if (!isFile(path) || isCode(path)) takeImport(work, join(home, "package.json"), word);
    else if (isWithin(work.order.root, path)) work.contents.take(path, { isNamed: true });
  }
}

/** Lists the devDependencies that stay behind, although `npm start` or its like needs them. */
export function noteStarters(
  { order, plan, homes }: Work,
  taken: ReadonlyMap<string, unknown>,
): void {
  const [home] = homes;
  if (home === undefined) return;
  const manifests = homes.map(manifestIn);
  const names = manifests
    .flatMap((manifest) => Object.keys(manifest?.devDependencies ?? {}))
    .filter((name) => !manifests.some((manifest) => dependenciesOf(manifest).includes(name)));
  const isOutput = (path: string): boolean =>
    isWithin(order.output, join(home, path)) && fileAt(path, home) !== undefined;
  for (const command of allStartCommandsOf(home))
    for (const about of packagesUsedBy(command, names, home)) {
      const found = lookUpPackage(about, home);
      if (found !== undefined && taken.has(realPath(found))) continue;
      plan.leftOut.push({ about, reason: "devDependency of a start script" });
      // Any other command may only build or watch, so that taking its tool along would not help.
      const runsOutput = order.withPackages && filesNamedBy(command).some(isOutput);
      if (runsOutput && found !== undefined && isWithin(order.root, found)) plan.lacking.add(found);
    }
}
