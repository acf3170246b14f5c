// Whether a fix also holds in the images that a project is deployed in. An image may hold only part of
// the project, in another layout. dockerfile.ts and compose.ts read where it has which file.
import { dirname, join, posix, relative } from "node:path";
import { isFile } from "../../../shared/disk/look.js";
import { ancestorsOf, isWithin, toPosix } from "../../../shared/layout/paths.js";
import { isInHouse } from "../alone.js";
import type { Refusal } from "../refusal.js";
import { composeFilesIn, readComposeFile } from "./compose.js";
import { dockerfilesIn, readDockerfile } from "./dockerfile.js";
import { isInside, originsOf, placesHolding, placesOf, type Image } from "./image.js";

export { dockerfilesIn } from "./dockerfile.js";

/** A way to name a path, and what the program has named so far. All are paths of the project. */
export interface Naming {
  readonly by: "fromRoot" | "fromPackage" | "fromHere" | "chdir";
  /** The source that names it, and the directory of its package. */
  readonly file: string;
  readonly home: string;
  readonly target: string;
  /** The directory that has been the working directory. It is missing for a path from `__dirname`. */
  readonly cwd: string | undefined;
}

/** An image that will have no marker. */
export interface Unmarked {
  readonly file: string;
  /** Whether `COPY` can reach the project's marker. */
  readonly isMarkerInContext: boolean;
}

const pathIn = (place: string, from: string, target: string): string =>
  posix.join(place, toPosix(relative(from, target)));

export class Images {
  readonly #root: string;
  readonly #directories: readonly string[];
  readonly #built: readonly Image[];
  readonly #all: readonly Image[];

  /** `directories` are those of the root and of the workspace's members. */
  constructor(root: string, directories: readonly string[]) {
    this.#root = root;
    this.#directories = directories;
    this.#built = directories
      .flatMap(dockerfilesIn)
      .flatMap((file) => readDockerfile(file, root) ?? []);
    const started = directories
      .flatMap(composeFilesIn)
      .flatMap((file) => readComposeFile(file, this.#built));
    this.#all = [...this.#built, ...started];
  }

  /** The member that holds a path, or else the root. A package.json in a build's output makes no member. */
  #homeOf(path: string): string {
    return ancestorsOf(path).find((each) => this.#directories.includes(each)) ?? this.#root;
  }

  /** Whether an image runs the package in `home`. */
  #runs(image: Image, home: string): boolean {
    if (!image.hasRuntime) return false;
    const { script, cwd, placements, file } = image;
    const homes = [
      ...originsOf(placements, script ?? posix.join(cwd, "package.json")).map((path) =>
        this.#homeOf(path),
      ),
      this.#homeOf(file),
    ];
    const member = homes.find((each) => each !== this.#root);
    if (member !== undefined) return member === home;
    return placements.some(({ from }) => isWithin(home, from) || isWithin(from, home));
  }

  #markerPlaceIn(image: Image): string | undefined {
    return placesHolding(image, this.#root, ".project-root").at(-1);
  }

  /** The directory in which a call would start, once the image has a marker. Undefined if it would throw. */
  #startIn(image: Image, { by, file, home }: Naming): string | undefined {
    const { script, cwd } = image;
    const holdsScript = (place: string): boolean => script === undefined || isInside(place, script);
    const manifests = placesHolding(image, home, "package.json");
    if (by === "fromHere") return placesOf(image, file).map((place) => posix.dirname(place))[0];
    if (by === "fromPackage") return manifests.find(holdsScript) ?? manifests[0];
    const marker = this.#markerPlaceIn(image) ?? cwd;
    const packages = [...manifests, ...placesHolding(image, this.#root, "package.json")];
    return (by === "chdir" ? [...packages, marker] : [marker]).find(holdsScript);
  }

  #whyFailsIn(image: Image, naming: Naming): Refusal | undefined {
    const { by, file, home, target, cwd } = naming;
    const name = toPosix(relative(this.#root, image.file));
    const start = this.#startIn(image, naming);
    if (start === undefined && by === "fromPackage")
      return {
        why: `the image of ${name} lacks this package's package.json, so no call would find the file there`,
        remedy: "Copy that into the image beside the code, and run this again",
      };

    const from = { fromRoot: this.#root, fromHere: dirname(file), fromPackage: home, chdir: home }[
      by
    ];
    const answer = start === undefined ? undefined : pathIn(start, from, target);
    const copies = placesOf(image, target);
    if (cwd === undefined) {
      if (answer !== undefined && (copies.length === 0 || copies.includes(answer)))
        return undefined;
    } else {
      // A package manager or a script may go further down, to the image's copy of that directory.
      const below = [...placesOf(image, cwd), ...placesHolding(image, cwd, "package.json")].filter(
        (place) => isInside(image.cwd, place),
      );
      if ([image.cwd, ...below].some((place) => pathIn(place, cwd, target) === answer))
        return undefined;
    }
    return {
      why: `${name} starts the program in ${image.cwd}, where a call would not name the same file`,
      remedy: "Keep the project's layout in the image, or add // from-root-ignore",
    };
  }

  /** Why a way to name a path would throw in some image, or give another file, even with a marker. */
  whyFails(naming: Naming): Refusal | undefined {
    const { file, home } = naming;
    const isForDevelopment = isInHouse(file, home);
    for (const image of this.#all) {
      if (image.settlesRoot || !this.#runs(image, home)) continue;
      if (isForDevelopment && placesOf(image, file).length === 0) continue;
      const refusal = this.#whyFailsIn(image, naming);
      if (refusal) return refusal;
    }
    return undefined;
  }

  /** The images in which the package in `home` will find no marker. from-root/chdir can do with a package.json. */
  withoutMarker(home: string, by: "fromRoot" | "chdir"): Unmarked[] {
    const hasManifest = (image: Image): boolean =>
      [home, this.#root].some(
        (each) =>
          isFile(join(each, "package.json")) &&
          placesHolding(image, each, "package.json").length > 0,
      );
    return this.#built
      .filter(
        (image) => this.#runs(image, home) || (home === this.#root && dirname(image.file) === home),
      )
      .filter((image) => !image.settlesRoot && this.#markerPlaceIn(image) === undefined)
      .filter((image) => by === "fromRoot" || !hasManifest(image))
      .map(({ file, context }) => ({ file, isMarkerInContext: context === this.#root }));
  }
}
