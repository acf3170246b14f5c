// How a project's files are started: from which directory, and whether before packages are installed.
import { dirname, join, resolve } from "node:path";
import { entriesOf, isFile, readCode } from "../../shared/disk/look.js";
import { scriptsIn, type Manifest } from "../../shared/layout/manifest.js";
import { isWithin } from "../../shared/layout/paths.js";
import { commandsIn, scriptGivenIn } from "../../shared/text/commands.js";
import { lazy } from "../../shared/values/cache.js";
import { fileAt, isWritten, withImported } from "../analysis/index.js";
import { dockerfilesIn } from "./images/index.js";
import { pm2FilesIn, startsInPm2File } from "./pm2.js";

const INSTALLS = /\b((p?npm|bun) (ci|i|install)|yarn install)\b(?! +(-g|--global))/;

/** The scripts that run before packages are installed, and so cannot load us, with what they import. */
export function earlyScriptsOf(directory: string, { scripts }: Manifest): Set<string> {
  const beforeInstall = (text: string): string => text.slice(0, Math.max(0, text.search(INSTALLS)));
  const commands = [
    ...Object.entries(scripts ?? {}).map(([name, text]) =>
      /preinstall$/i.test(name) ? String(text) : beforeInstall(String(text)),
    ),
    ...dockerfilesIn(directory).map(
      (file) =>
        beforeInstall(readCode(file) ?? "")
          .match(/^RUN .*/gm)
          ?.join(" ") ?? "",
    ),
  ];
  const words = commands.flatMap(
    (command) => command.match(/[\w./-]*\w[./][\w./-]+|(?<=node )\w+/g) ?? [],
  );
  return withImported(words.flatMap((word) => fileAt(word, directory) ?? []));
}

/** A command that hands a script to a runtime. */
export interface Start {
  /** The file that holds the command. */
  readonly by: string;
  readonly cwd: string;
  /** Set if a setting names the directory, so that the program is started there on purpose. */
  readonly isChosen?: boolean;
  /** Whether it runs a source. For a script that is built or not found, any source of its package may run. */
  runs(file: string): boolean;
}

/** `packageOf` gives the directory of the package that holds a path. */
function startOf(
  name: string,
  cwd: string,
  by: string,
  packageOf: (path: string) => string,
): Start {
  const script = fileAt(name, cwd);
  if (script !== undefined && isWritten(script, readCode(script) ?? "")) {
    const files = lazy(() => withImported([script]));
    return { by, cwd, runs: (file) => files().has(file) };
  }
  const home = packageOf(resolve(cwd, name));
  return { by, cwd, runs: (file) => isWithin(home, file) && packageOf(file) === home };
}

function startsInLine(line: string, by: string, packageOf: (path: string) => string): Start[] {
  let cwd = dirname(by);
  return commandsIn(line).flatMap((command) => {
    if (/^(cd|pushd)$/.test(command[0]!)) cwd = resolve(cwd, command[1] ?? ".");
    const name = scriptGivenIn(command);
    return name === undefined ? [] : startOf(name, cwd, by, packageOf);
  });
}

/** The starts in a package's scripts, its Procfile, its Dockerfiles and its pm2 files. */
export function startsIn(directory: string, packageOf: (path: string) => string): Start[] {
  const manifest = join(directory, "package.json");
  const ofScripts = Object.values(scriptsIn(directory)).flatMap((line) =>
    startsInLine(line, manifest, packageOf),
  );
  const ofDeployment = [join(directory, "Procfile"), ...dockerfilesIn(directory)]
    .filter(isFile)
    .flatMap((file) => {
      const lines = readCode(file)?.matchAll(/^(?:CMD|ENTRYPOINT|[\w-]+:) (.*)/gm) ?? [];
      const words = Array.from(lines, ([, line]) => line!.replace(/[[\],]/g, " "));
      // An image's working directory is its own affair, so only a script that is found from here counts.
      return words
        .filter((line) => namesPathIn(directory, line))
        .flatMap((line) => startsInLine(line, file, packageOf));
    });
  const ofPm2 = pm2FilesIn(directory).flatMap((file) =>
    startsInPm2File(file).map(({ cwd, script }) => ({
      ...startOf(script, cwd, file, packageOf),
      isChosen: true,
    })),
  );
  return [...ofScripts, ...ofDeployment, ...ofPm2];
}

function namesPathIn(directory: string, line: string): boolean {
  return commandsIn(line).some((command) => {
    const [first = ""] = scriptGivenIn(command)?.split("/") ?? [];
    return entriesOf(directory).some(({ name }) => name === first);
  });
}
