// What a package's way of being installed and deployed means for a call of ours.
import { join } from "node:path";
import { fileAt, isWritten, withImported } from "../analysis/index.js";
import { matcherOf } from "../project/rules.js";
import { entriesOf, readCode } from "../shared/disk/look.js";
import type { Manifest } from "../shared/layout/manifest.js";

const INSTALLS = /\b((p?npm|bun) (ci|i|install)|yarn install)\b(?! +(-g|--global))/;

const dockerfilesIn = (directory: string): string[] =>
  entriesOf(directory)
    .filter(
      (entry) =>
        entry.isFile() &&
        /^(Docker|Container)file(\.(?!dockerignore)\w+)?$|\.dockerfile$/i.test(entry.name),
    )
    .map(({ name }) => join(directory, name));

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

/** Finds a command that goes to a directory and starts a script there. */
const GOES_ELSEWHERE =
  /\bcd (\S+) ?(?:&&|;) ?(?:\w+=\S* )*(?:node|nodemon|tsx|ts-node|bun) (?:-\S+ )*([^\s&;"]*)/g;

/** Whether a script of package.json runs a file in another directory. If such a script is not found, any file may be. */
export function startedElsewhereIn(
  directory: string,
  { scripts }: Manifest,
): (file: string) => boolean {
  const commands = Object.values(scripts ?? {}).flatMap((text) => [
    ...String(text).matchAll(GOES_ELSEWHERE),
  ]);
  const starts = commands.map(([, to, script]) => fileAt(script!, join(directory, to!)));
  if (starts.some((each) => each === undefined || !isWritten(each, readCode(each) ?? "")))
    return () => true;
  const files = withImported(starts as string[]);
  return (file) => files.has(file);
}

/** A stage of an image's build. */
interface Stage {
  directory: string;
  hasMarker: boolean;
}

function lastStageOf(text: string, isInContext: boolean): Stage | undefined {
  const stages = new Map<string, Stage>();
  let stage: Stage | undefined;
  for (const line of text.replace(/\\\r?\n/g, " ").split("\n")) {
    const [instruction = "", ...words] = line.match(/[^\s"',[\]]+/g) ?? [];
    const paths = words.filter((word) => !word.startsWith("--"));
    if (/^FROM$/i.test(instruction)) {
      stage = { directory: "/", hasMarker: false, ...stages.get(paths[0] ?? "") };
      stages.set(String(stages.size), stage).set(paths[2] ?? "", stage);
    } else if (!stage) continue;
    else if (/^WORKDIR$/i.test(instruction)) stage.directory = paths[0] ?? "";
    else if (/^(COPY|ADD)$/i.test(instruction)) {
      const from = /--from=(\S+)/.exec(line)?.[1];
      const [whole, has] =
        from === undefined
          ? [".", isInContext]
          : [stages.get(from)?.directory, stages.get(from)?.hasMarker];
      stage.hasMarker ||= paths
        .slice(0, -1)
        .some(
          (path) => path.endsWith(".project-root") || (has && path.replace(/\/\.?$/, "") === whole),
        );
    }
  }
  return stage;
}

/** The Dockerfiles whose images will have no marker. */
export function dockerfilesWithoutMarker(directory: string): string[] {
  const ignored = (readCode(join(directory, ".dockerignore")) ?? "").split(/\r?\n/);
  const isInContext = !matcherOf(ignored)(".project-root");
  return dockerfilesIn(directory).filter((file) => {
    const text = readCode(file) ?? "";
    return (
      !/FROM_ROOT_DIR|from-root (ship|init)/.test(text) &&
      lastStageOf(text, isInContext)?.hasMarker === false
    );
  });
}
