// The words for the reasons that a plan gives.
import { quote } from "../../shared/text/printable.js";
import {
  LFS_POINTER,
  MAY_HOLD_SECRETS,
  NOT_CHECKED_OUT,
  OPEN_DATABASE,
  type Caution,
  type Plan,
  type PlanNote,
  type Reason,
  type Undecided,
} from "../ship/index.js";

const PROVIDE_SETTINGS =
  "Provide it or its variables where the program runs, or name it with --include";

/** In the order of the report. `PATH` stands for the path that a call names. */
const WHY_LEFT_OUT: Record<Reason, string> = {
  "settings that are loaded": `it may hold secrets, but the program loads it. ${PROVIDE_SETTINGS}`,
  "settings that may be loaded": `it may hold secrets, and the program may load it. ${PROVIDE_SETTINGS}`,
  secret: MAY_HOLD_SECRETS,
  "empty submodule": "this submodule is empty. Fetch it: git submodule update --init --recursive",
  "copy of a private file":
    "it is a copy of PATH, which may hold secrets. To take it, name either file with --include",
  "sparse checkout": NOT_CHECKED_OUT,
  deleted: "it is committed, but was deleted. To bring it back, pass its path to git restore",
  ignored: "git ignores it. --include takes it",
  overlooked: "git was told to overlook its changes, so it counts as ignored. --include takes it",
  uncommitted: "it is not committed. --include takes it",
  excluded: "--exclude matches it",
  "database without git":
    "it is a database or a dump that no code names, and git cannot say whether it is committed. --include takes it",
  "written by the program":
    "the program writes there, so a local run may have left it. --include takes it",
  "link to what stays": "it is a symlink to something that stays behind",
  "optional import": "git ignores it, and the code can do without it",
  "open database": OPEN_DATABASE,
  missing: "PATH does not exist",
  "outside the root": "PATH lies outside the root",
  "needed for an install":
    "it lies outside the root. A bundle can do without it, but an install in the release cannot",
  "link out of the project": "it is a symlink that leads out of the project. --include takes it",
  "link in a circle": "it is a symlink that leads in a circle",
  "no file": "it is neither a file nor a directory",
  "whole root": "it is the root, or contains it",
  "git's own": "it belongs to git",
  "in the output": "it is in the output already",
  "made anew by the build": "the build has made its own version",
  devDependency: "it is only a devDependency",
  "devDependency of a start script":
    "a start script needs it, but it is only a devDependency, so that script fails in the release",
  undeclared: 'the output imports it, but it is not among the "dependencies" of a package.json',
  "not imported":
    "it is a dependency that the output does not import. If the program loads it by name at run time, use --to",
};

const WHY_CAUTION: Record<Caution, string> = {
  key: "it looks like a secret key, and the code names it or its directory. List it in a .gitignore to keep it back",
  pointer: LFS_POINTER,
  "perhaps written": "no source accounts for it, so the program may have written it",
  uncommitted: "it is not committed",
  excluded: "--exclude matches it, but the code needs it",
};

const WHY_UNDECIDED: Record<Undecided["reason"], string> = {
  uncommitted: "it is not committed, and lies where the program may read it",
  "database in the output":
    "it is a database in the build's output, which a local run may have left",
  "private copy in the output": "it is a copy of a file that may hold secrets",
};

export function undecidedOf({ undecided }: Plan): PlanNote[] {
  return undecided.map(({ about, reason }) => ({ about, why: WHY_UNDECIDED[reason] }));
}

export function leftOutOf({ leftOut }: Plan): PlanNote[] {
  const order = Object.keys(WHY_LEFT_OUT);
  return leftOut
    .toSorted((a, b) => order.indexOf(a.reason) - order.indexOf(b.reason))
    .map(({ about, reason, path = "" }) => ({
      about,
      why: WHY_LEFT_OUT[reason].replace("PATH", () => quote(path)),
    }));
}

export function cautionsOf({ cautions }: Plan): { files: string[]; why: string }[] {
  return (Object.entries(WHY_CAUTION) as [Caution, string][]).flatMap(([caution, why]) => {
    const files = cautions.get(caution);
    return files ? { files: [...files], why } : [];
  });
}
