// What an image holds of a project, and where it starts the program.
import { join, posix, relative } from "node:path";
import { isWithin, toPosix } from "../../../shared/layout/paths.js";

/** A file or a directory of the project, and its path in the image. */
export interface Placement {
  readonly from: string;
  readonly to: string;
}

export interface Image {
  /** The Dockerfile, or the Compose file that starts the program in a directory of its own. */
  readonly file: string;
  /** The directory that `COPY` counts from. */
  readonly context: string;
  readonly placements: readonly Placement[];
  /** Whether `.dockerignore` keeps a file of the project out. */
  readonly isIgnored: (path: string) => boolean;
  /** The working directory, and the script that the command hands to a runtime, if it names one. */
  readonly cwd: string;
  readonly script: string | undefined;
  /** Whether its last stage mentions a JavaScript runtime. An image of nginx runs none of the project's code. */
  readonly hasRuntime: boolean;
  /** Set if it makes a marker itself, sets the root by a variable, or holds what `ship` has written. */
  readonly settlesRoot: boolean;
}

/** For paths in an image, which have `/` on every platform. */
export function isInside(directory: string, path: string): boolean {
  return !`${posix.relative(directory, path)}/`.startsWith("../");
}

/** Where an image has a path of the project. The path need not exist yet. */
export function placesOf({ placements, isIgnored }: Image, path: string): string[] {
  if (isIgnored(path)) return [];
  return placements
    .filter(({ from }) => isWithin(from, path))
    .map(({ from, to }) => posix.join(to, toPosix(relative(from, path))));
}

/** The directories of an image that have the file `name` of a directory of the project. */
export function placesHolding(image: Image, directory: string, name: string): string[] {
  return placesOf(image, join(directory, name))
    .filter((place) => posix.basename(place) === name)
    .map((place) => posix.dirname(place));
}

/** The paths of the project that a path in an image may have come from. The latest copy comes first. */
export function originsOf(placements: readonly Placement[], place: string): string[] {
  return placements
    .filter(({ to }) => isInside(to, place))
    .map(({ from, to }) => join(from, posix.relative(to, place)))
    .reverse();
}
