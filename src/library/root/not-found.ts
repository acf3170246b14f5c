import { basename, join } from "node:path";
import { isOutputName } from "../../shared/built/index.js";
import { entriesOf, isFile } from "../../shared/disk/look.js";
import { RootNotFoundError } from "../../shared/errors.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { printable, quote } from "../../shared/text/printable.js";
import { DEFAULT_CRITERIA, type Criterion } from "./markers.js";
import type { Search } from "./search.js";
import { workspaceTopAmong } from "./workspace.js";

const NEAR_MISS = /^\.?project[-_. ]?root(\.txt)?$/i;

export function rootNotFound(
  { searched, passedOver = [] }: Search,
  criteria: readonly Criterion[] = DEFAULT_CRITERIA,
  otherFix = "look for others, or pass a fallback",
): RootNotFoundError {
  const markers = criteria.map(({ name }) => printable(name)).join(" or ");
  const last = searched.at(-1)!;
  const limit = installedPackageOf(last) === last ? ", where the installed package ends" : "";
  const lines = [
    `No project root found: looked for ${markers} from ${quote(searched[0]!)} up to ${quote(last)}${limit}.`,
    ...passedOver,
    ...(criteria === DEFAULT_CRITERIA
      ? defaultFixes(searched)
      : [`Put one of these markers in the root directory, or ${otherFix}.`]),
  ];
  return new RootNotFoundError(lines.join("\n"));
}

function defaultFixes(searched: readonly string[]): string[] {
  // A marker that is put into build output by hand would make the output the root.
  const outside = searched.slice(
    searched.findLastIndex((directory) => isOutputName(basename(directory))) + 1,
  );
  // A monorepo's root is its workspace, and not the package that runs.
  const project =
    workspaceTopAmong(outside) ?? outside.find((each) => isFile(join(each, "package.json")));
  const marker = project ? quote(join(project, ".project-root")) : ".project-root";
  return [
    ...searched
      .flatMap(nearMissesIn)
      .map((path) => `${quote(path)} is nearly a marker: rename it to .project-root.`),
    `Docker images and zip files usually lack .git. Run \`from-root init\` in the project's root, which makes ${marker}, and deploy that too; or set FROM_ROOT_DIR.`,
    "To deploy build output on its own, run `from-root ship <dir> --to <release>`.",
    "On Vercel or Netlify, put what `from-root list --named` prints in includeFiles or included_files.",
  ];
}

function nearMissesIn(directory: string): string[] {
  return entriesOf(directory)
    .filter(({ name }) => NEAR_MISS.test(name) && name !== ".project-root")
    .map(({ name }) => join(directory, name));
}
