// Makes what the plan says was left out true of the finished plan.
import { basename, join } from "node:path";
import { entriesOf, isFile, readCode, realPath } from "../../../shared/disk/look.js";
import { dependenciesOf, manifestIn } from "../../../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { likelyImportsIn, wholePartOf } from "../../analysis/index.js";
import { dockerfilesIn } from "../../fix/index.js";
import { withAncestors } from "../collect/contents.js";
import { applicationOf } from "../collect/output.js";
import type { Collected } from "../collect/work.js";
import { writtenPatternsOf } from "../collect/withhold.js";
import { isNamedLikeDatabase } from "../policy/databases.js";
import { yieldsToInclude, type LeftOut, type Reason } from "../policy/reasons.js";
import { holdsSecrets } from "../policy/secrets.js";
import { filesNamedBy, startCommandsOf } from "../read/scripts.js";

/** The project's paths that the final plan has, by each name that they were reached by, and the directories above those. */
function pathsThatGo({ plan, contents, order }: Collected): Set<string> {
  const going = [...contents.parts.values()].flat().flatMap(({ path, real }) => [path, real]);
  // A release also has files of our own making, such as its marker.
  for (const [to, { kind }] of order.release === undefined ? [] : plan.items)
    if (kind === "text") going.push(order.root + to.slice(plan.top.length));
  return withAncestors(going);
}

/**
 * Removes each remark that no longer applies to the final plan. One rule may have taken what another
 * left out. If it took only a part of a directory, the rest is named.
 */
export function dropWhatGoes(collected: Collected): void {
  const { plan } = collected;
  const hasRemarks = plan.leftOut.length + plan.undecided.length + plan.notes.length > 0;
  const going = hasRemarks ? pathsThatGo(collected) : new Set<string>();

  const undecided = plan.undecided.filter(({ about }) => !going.has(about));
  const byPath = new Map(undecided.map((each) => [each.about, each]));
  plan.undecided = [...byPath.values()];
  const restOf = (remark: LeftOut): LeftOut[] => {
    const { about, reason } = remark;
    if (byPath.has(about)) return [];
    if (!going.has(about)) return [remark];
    // Any other reason is about the directory as a whole, and is not true of each entry.
    if (!yieldsToInclude(reason)) return [];
    return entriesOf(about)
      .filter(({ name }) => name !== "node_modules")
      .flatMap(({ name }) => restOf({ ...remark, about: join(about, name) }));
  };
  plan.leftOut = plan.leftOut.flatMap(restOf);
  plan.notes = plan.notes.filter(
    ({ about, says }) => says === undefined || going.has(about) === (says === "goes"),
  );
}

/** The packages and commands that read `.env` from the working directory. */
const ENV_LOADER =
  /^(dotenv(-\w+)?|(@dotenvx\/)?dotenvx|env-cmd|@nestjs\/config|@fastify\/env|@adonisjs\/env)$/;
const LOADS_ENV = /\bloadEnvFile\b|\bDOTENV_|\bdotenv\/config\b/;
const USUAL_ENV_FILES = [".env", ".env.local", ".env.production", ".env.production.local"];

/** The settings files that may be loaded with no path in the code: by default, or by a variable that a Dockerfile sets. */
function loadedByDefault(collected: Collected, home: string): string[] {
  const { code, policy } = collected;
  const commands = startCommandsOf(home).flat();
  const isLoading =
    dependenciesOf(manifestIn(home)).some((name) => ENV_LOADER.test(name)) ||
    commands.some((word) => ENV_LOADER.test(word) || LOADS_ENV.test(word));
  const named = dockerfilesIn(home).flatMap((file) =>
    Array.from((readCode(file) ?? "").matchAll(/DOTENV_\w*PATH[= ]["']?([^\s"']+)/g), ([, path]) =>
      // The image has the project in a directory of its own.
      path!.replace(/^\/.*\//, ""),
    ),
  );
  const files = [...USUAL_ENV_FILES, ...named].map((name) => join(home, name)).filter(isFile);
  if (files.length === 0) return [];
  const isLoadingInCode = (file: string): boolean => {
    const text = policy.isInstalled(file) ? "" : (readCode(file) ?? "");
    return LOADS_ENV.test(text) || likelyImportsIn(text).some((name) => ENV_LOADER.test(name));
  };
  return isLoading || [...code.keys()].some(isLoadingInCode) ? files : [];
}

/** Names each settings file that the program or its start script loads, and that stays behind. */
export function noteLoadedSettings(collected: Collected): void {
  const { plan, contents, needs, opened, order } = collected;
  const home = applicationOf(collected);
  const commands = startCommandsOf(home);
  const ofScripts = commands.flatMap(filesNamedBy).map((word) => join(home, word));
  const ofCalls = needs.flatMap(({ named }) => (named.use === "written" ? [] : named.path));
  const staying = (paths: Iterable<string>): string[] =>
    [...paths].filter(
      (path) => holdsSecrets(path) && isFile(path) && !contents.has(realPath(path)),
    );
  const reasons = new Map<string, Reason>();
  for (const path of staying(loadedByDefault(collected, home)))
    reasons.set(path, "settings that may be loaded");
  for (const path of staying([...ofScripts, ...ofCalls, ...opened]))
    reasons.set(path, "settings that are loaded");

  plan.leftOut = plan.leftOut.filter(({ about }) => !reasons.has(about));
  for (const [about, reason] of reasons) plan.leftOut.push({ about, reason });
  // Node and a shell stop at a missing one. dotenv and `--env-file-if-exists` go on.
  const isRequired = (path: string): boolean =>
    !commands.some((command) =>
      command
        .join(" ")
        .replace("=", " ")
        .includes(`-if-exists ${basename(path)}`),
    );
  for (const path of order.release === undefined ? [] : staying(ofScripts).filter(isRequired))
    plan.lacking.add(path);
}

/** The report offers to take along what the program lacks, but never what it writes, such as a development database. */
export function dropWhatIsWritten(collected: Collected): void {
  const { plan, needs, order } = collected;
  const targets = writtenPatternsOf(collected, needs)
    .map(wholePartOf)
    .filter((path) => !isWithin(path, order.root));
  const holders = new Set(targets.flatMap(ancestorsOf));
  const holdsDatabase = (path: string): boolean =>
    isNamedLikeDatabase(path) || entriesOf(path).some(({ name }) => isNamedLikeDatabase(name));
  for (const path of plan.lacking) {
    const isWritten = holders.has(path) || targets.some((target) => isWithin(target, path));
    if (isWritten || (!path.includes("node_modules") && holdsDatabase(path)))
      plan.lacking.delete(path);
  }
}
