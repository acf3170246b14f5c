// All that is known of a path when its fix is chosen.
import type { SourceBuild } from "../../shared/built/tools.js";
import type { LaterUse } from "./find/uses.js";
import type { Package, Project } from "./project.js";

/** What a traced run has shown of a path that counts from the working directory. */
export interface Seen {
  /** The working directory. For a run in a scratch directory, the one that the user stands in. */
  readonly cwd: string;
  /** "written elsewhere" is for a write in a scratch directory, which says nothing of where it belongs. */
  readonly outcome: "used" | "missing" | "written elsewhere";
  /** The script that was started, if it is the user's. */
  readonly main: string | undefined;
}

export interface Situation {
  readonly project: Project;
  /** The source that names the path, and its package. */
  readonly file: string;
  readonly own: Package;
  readonly build: SourceBuild | undefined;
  /** Whether the path has so far counted from the working directory. */
  readonly isFromCwd: boolean;
  readonly laterUses: ReadonlySet<LaterUse>;
  /** Missing where only the source is read. */
  readonly seen?: Seen | undefined;
}
