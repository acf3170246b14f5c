// The links by which code finds its packages in a mirror, as it does in the project.
import { basename, join } from "node:path";
import { entriesOf, isFile, realPath, statOfGuess } from "../../../shared/disk/look.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import type { Collected, Dependency } from "../collect/work.js";
import { programsOf } from "../read/scripts.js";
import type { Mirror } from "./mirror.js";

export function connect(mirror: Mirror, { name, found, real, user }: Dependency): void {
  mirror.adopt(real, name);
  const [place, from] = [real, user].map((each) => mirror.placeOf(each));
  if (isWithin(mirror.root, found)) mirror.link(mirror.reach(found)!, place!);
  else if (from !== undefined && place !== join(mirror.plan.top, "node_modules", name))
    mirror.link(join(from, "node_modules", name), place!);
}

/** What lies beside packages and belongs to them: commands, and the links that pnpm hoists. */
export function addCompanions(mirror: Mirror, { packages, contents, homes }: Collected): void {
  const holders = [...homes, ...packages.keys()]
    .flatMap(ancestorsOf)
    .filter((each) => isWithin(mirror.root, each));
  const visit = (directory: string): void => {
    for (const entry of entriesOf(directory)) {
      const path = join(directory, entry.name);
      const real = entry.isSymbolicLink() && statOfGuess(path) && realPath(path);
      if (real && (packages.has(real) || contents.has(real))) mirror.reach(path);
      else if (entry.isDirectory() && /^(@|\.bin$)/.test(entry.name)) visit(path);
    }
  };
  new Set(
    holders.map((each) => (basename(each) === "node_modules" ? each : join(each, "node_modules"))),
  ).forEach(visit);
  // pnpm's commands are scripts.
  for (const each of packages.keys()) {
    for (const path of programsOf(each).flatMap((command) =>
      homes.map((home) => join(home, "node_modules/.bin", command)),
    ))
      if (isFile(path) && realPath(path) === path)
        mirror.put(path, [{ path, real: path, kind: "file" }]);
  }
}
