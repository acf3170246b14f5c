import { join } from "node:path";
import { RootNotFoundError } from "../errors.js";
import { installedPackageOf } from "../shared/installed.js";
import { printable, quote } from "../shared/printable.js";
import { entriesOf, isFile } from "../shared/disk.js";
import { DEFAULT_CRITERIA, type Criterion } from "./markers.js";

const NEAR_MISS = /^\.?project[-_. ]?root(\.txt)?$/i;

export function rootNotFound(
  searched: readonly string[],
  criteria: readonly Criterion[] = DEFAULT_CRITERIA,
): RootNotFoundError {
  const markers = criteria.map(({ name }) => printable(name)).join(" or ");
  const last = searched.at(-1)!;
  const limit = installedPackageOf(last) === last ? ", where the installed package ends" : "";
  const lines = [
    `No project root found: looked for ${markers} from ${quote(searched[0]!)} up to ${quote(last)}${limit}.`,
    ...(criteria === DEFAULT_CRITERIA
      ? defaultMends(searched)
      : [
          "Put one of these markers in the root directory, or look for others, or pass a fallback.",
        ]),
  ];
  return new RootNotFoundError(lines.join("\n"));
}

function defaultMends(searched: readonly string[]): string[] {
  const project = searched.find((directory) => isFile(join(directory, "package.json")));
  const where = project
    ? `${quote(join(project, ".project-root"))}, beside the nearest package.json`
    : ".project-root in the root directory";
  return [
    ...searched
      .flatMap(nearMissesIn)
      .map((path) => `${quote(path)} is nearly a marker: rename it to .project-root.`),
    `Docker images and zip files usually lack .git. Create the empty file ${where}, and ship it; or set FROM_ROOT_DIR.`,
  ];
}

function nearMissesIn(directory: string): string[] {
  return entriesOf(directory)
    .filter(({ name }) => NEAR_MISS.test(name) && name !== ".project-root")
    .map(({ name }) => join(directory, name));
}
