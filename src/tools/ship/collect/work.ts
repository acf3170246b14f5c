// What the loop in collect.ts works on, and leaves for the later steps.
import type { ImportResolver } from "../../analysis/index.js";
import type { Order, Plan } from "../plan.js";
import type { Originals } from "../policy/originals.js";
import type { Policy } from "../policy/policy.js";
import type { Calls, Need } from "../read/needs.js";
import type { Unit } from "../read/output.js";
import type { Earlier } from "../record.js";
import type { Contents } from "./contents.js";

/** A file of one's own that some code imports. With a hole, `specifier` is what would name this file. */
export interface Import {
  readonly importer: string;
  readonly specifier: string;
  readonly file: string;
  /** What was taken for it: the file, or a generated directory around it. */
  readonly part: string;
}

/** A package that the code in the directory `user` needs. `found` leads to `real`. */
export interface Dependency {
  readonly user: string;
  readonly name: string;
  readonly found: string;
  readonly real: string;
}

export interface Work {
  readonly order: Order;
  readonly plan: Plan;
  readonly policy: Policy;
  readonly originals: Originals;
  readonly earlier: Earlier;
  readonly contents: Contents;
  /** Set if the output is a directory of committed sources, as in `ship src`. */
  readonly isOutputWritten: boolean;
  readonly aliases: ImportResolver;
  /** The directories of the manifests that say what a release depends on, the nearest first. None in place. */
  readonly homes: readonly string[];
  /** The directory that a release is taken to be started in, as it is in the project. None in place. */
  readonly cwd: string | undefined;
  readonly startsOfPaths: RegExp | undefined;
  /** The directories of plain paths. Each is there in a release, even if all that is in it stays behind. */
  readonly holders: Set<string>;
  /** The plain paths that code names whole, and does not write. */
  readonly opened: Set<string>;
  /** The paths that code is sure to read or import, whether or not they are on disk. */
  readonly needed: Set<string>;
  /** The plain paths that code writes, with their holes. */
  readonly written: Set<string>;
  /** The paths that code may need. */
  readonly guesses: Set<string>;
  /** The directories in node_modules that a tool has made and own code imports, such as .prisma. */
  readonly hidden: Set<string>;
  /** Each file of code that goes, with the package that it goes with. It grows as the loop runs. */
  readonly code: Map<string, string | undefined>;
  readonly imports: Import[];
  readonly dependencies: Dependency[];
  /** The names of the packages that the build has put into the output. */
  readonly provided: Set<string>;
}

export interface Collected extends Work, Calls {
  readonly units: readonly Unit[];
  /** The packages that go, each with what it has generated beside itself. */
  readonly packages: ReadonlyMap<string, readonly string[]>;
  /** The bundles that may hold calls, and name none of their sources. */
  readonly opaque: readonly string[];
  /** The needs whose paths have to be in the project, since the build has not made them. */
  readonly sought: readonly Need[];
}
