// Why an absolute path would not do what the relative one does, whichever file is meant.
import { basename, join } from "node:path";
import { filesBelow } from "../../shared/disk/below.js";
import { entriesOf } from "../../shared/disk/look.js";
import { manifestIn } from "../../shared/layout/manifest.js";
import { readNearby } from "../../shared/text/encoding.js";
import { lookUpPackage, type PathParameter } from "../analysis/index.js";
import type { Package } from "./project.js";
import type { Refusal } from "./refusal.js";
import type { Situation } from "./situation.js";

function isOlderThan(
  [major, minor]: readonly [number, number],
  library: string,
  own: Package,
): boolean {
  const found = lookUpPackage(library, own.directory);
  const installed = found === undefined ? undefined : manifestIn(found)?.version;
  const range = (own.manifest.dependencies as Record<string, unknown> | undefined)?.[library];
  const numbers = (String(installed ?? range).match(/\d+/g) ?? []).map(Number);
  const [hasMajor = 0, hasMinor = 0] = numbers;
  return hasMajor < major || (hasMajor === major && hasMinor < minor);
}

const DOTENV_VARIABLE = /DOTENV_(CONFIG_)?PATH/;
/** The files in which a deployment sets variables: for Docker, Compose, pm2, systemd, a platform or a shell. */
const SETS_VARIABLES =
  /\.(ya?ml|toml|sh|service|env)$|(docker|container|proc|make)file|^(ecosystem|pm2|process|app|nodemon).*\.json$|^\.env\b/i;

function deploymentFilesIn(directory: string): string[] {
  const names = [...entriesOf(directory).map(({ name }) => name), ...filesBelow(directory)];
  return [...new Set(names)]
    .filter((name) => SETS_VARIABLES.test(basename(name)) && !/-lock\./.test(name))
    .map((name) => join(directory, name));
}

function whyVariableMayName({ own, project }: Situation): Refusal | undefined {
  const setter =
    own.fileWith(DOTENV_VARIABLE) ??
    [join(project.root, "package.json")]
      .concat(...[...new Set([own.directory, project.root])].map(deploymentFilesIn))
      .find((file) => DOTENV_VARIABLE.test(readNearby(file)));
  if (setter === undefined) return undefined;
  return {
    why: `a variable of the environment may name another file, as in ${project.shown(setter)}`,
    remedy: "Give that variable an absolute path, and set it wherever the program starts",
  };
}

function whyUploadsMayLeak({ own, project }: Situation): Refusal | undefined {
  const use = own.unknownUseOfUpload();
  if (use === undefined) return undefined;
  return {
    why: `multer hands it back in each file's path, which would then be absolute where ${project.shown(use.file)}:${use.line} uses it`,
    remedy: "Use only the upload's filename there, and run this again",
  };
}

/** What speaks against giving this parameter of a library an absolute path. */
export function caveatOf(
  { library, caveat, since }: PathParameter,
  situation: Situation,
): Refusal | undefined {
  if (caveat === "named by a variable") return whyVariableMayName(situation);
  if (caveat === "handed back in uploads") return whyUploadsMayLeak(situation);
  if (!since || !isOlderThan(since, library, situation.own)) return undefined;
  return {
    why: `${library} takes an absolute path only from version ${since.join(".")}`,
    remedy: "Upgrade it, and run this again",
  };
}
