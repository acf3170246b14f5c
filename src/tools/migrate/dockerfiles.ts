// Whether an image will have the marker that `fromRoot` looks for.
import { join } from "node:path";
import { matcherOf } from "../../library/project/rules.js";
import { readCode } from "../../shared/disk/look.js";
import { dockerfilesIn } from "../fix/index.js";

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
