// Rollup and webpack name no module, but keep a file's header, and the comments of a dependency that
// was a bundle. Rolldown may drop a module's comment. Other modules then follow a name that is not theirs.
import { basename } from "node:path";
import { isFile, readCode } from "../disk/look.js";
import { MENTION } from "../formats/library.js";
import { readNearby } from "../text/encoding.js";
import { ownDirectories, sourceNamed } from "./around.js";
import { declaresImport, hasForeignCalls, holdsOthers, resembles } from "./compare-code.js";
import { originOf } from "./origin.js";
import type { Section } from "./sections.js";
import { callingSourcesIn } from "./sources.js";

interface CommentedFile {
  readonly file: string;
  readonly sections: readonly Section[];
  /** Whether more than its comments says that a tool wrote it. */
  readonly isBuilt: boolean;
}

/** The texts of the project's sources that call us, and that no comment names. */
function unnamedSources({ file, sections }: CommentedFile): string[] {
  const isNamed = (source: string): boolean =>
    sections.some(
      ({ path }) => path?.endsWith(basename(source)) && sourceNamed(path, file) === source,
    );
  return ownDirectories(file)
    .slice(1)
    .flatMap((directory) => callingSourcesIn(directory, file))
    .filter((source) => !isNamed(source) && originOf(source).kind === "hand")
    .map((source) => readCode(source) ?? "");
}

/** Whether the `code` below a comment that names `source` holds another module. */
export function isMisnamed(code: string, source: string, bundle: CommentedFile): boolean {
  const others = (): string[] => unnamedSources(bundle);
  // A source that is not on disk may be a dependency's, or may not be deployed.
  if (!isFile(source)) return holdsOthers(code, "", others);
  const written = readNearby(source);
  return (
    hasForeignCalls(code, written) ||
    declaresImport(code, written) ||
    (!bundle.isBuilt && !resembles(code, written)) ||
    (MENTION.test(code) && holdsOthers(code, written, others))
  );
}
