// The entry from-root/chdir. It makes the working directory that of the entry script's package, as `npm start` does.
import { dirname } from "node:path";
import { findApplication } from "../root/application.js";
import { rootNotFound } from "../root/not-found.js";
import { searchRoot } from "../root/search.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { dependsOnLibrary, manifestIn, packageAround } from "../shared/layout/manifest.js";
import { entryName, programAt } from "../shared/process/program.js";
import { builtin } from "../shared/process/runtime.js";

/** The entry script's directory. Where the script is a launcher's, such as pm2's or a test runner's, the application's. */
function startingPoint(): string {
  const name = entryName();
  const entry = name && programAt(name);
  const installed = entry && installedPackageOf(entry);
  const { path, isDirectory, isRoot } = findApplication();
  const isOwn = entry && !isRoot && (!installed || dependsOnLibrary(manifestIn(installed)));
  return isOwn ? dirname(entry) : isDirectory ? path : dirname(path);
}

function homeAround(start: string): string {
  const home = packageAround(start);
  if (home !== undefined) return home;
  const search = searchRoot(start);
  if (search.root === undefined) throw rootNotFound(search);
  return search.root;
}

if (builtin("node:worker_threads").isMainThread) {
  const home = homeAround(startingPoint());
  process.env.INIT_CWD ||= process.cwd();
  process.chdir(home);
  if (process.env.PWD) process.env.PWD = home;
}
