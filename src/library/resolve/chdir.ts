// The entry from-root/chdir. It makes the working directory that of the application's package, as `npm start` does.
import { dirname, join } from "node:path";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { dependsOnLibrary, manifestIn } from "../../shared/layout/manifest.js";
import { entryName, programAt } from "../../shared/process/program.js";
import { builtin, optionalVariable } from "../../shared/process/runtime.js";
import { quote } from "../../shared/text/printable.js";
import { findApplication } from "../root/application.js";
import { homeOfScript } from "../root/home.js";
import { findImporter, importsChdir } from "../root/importer.js";
import { rootNotFound } from "../root/not-found.js";
import { searchRoot } from "../root/search.js";

function isPreloaded(): boolean {
  const flags = [...process.execArgv, optionalVariable("NODE_OPTIONS") ?? ""];
  return flags.some((flag) => /from-root[\\/](dist[\\/])?chdir\b/.test(flag));
}

/** The script whose package is the application's. */
function applicationScript(): string {
  const name = entryName();
  const entry = name && programAt(name);
  const installed = entry && installedPackageOf(entry);
  const { path, isDirectory, isRoot } = findApplication();
  const isOwn = entry && !isRoot && (!installed || dependsOnLibrary(manifestIn(installed)));
  if (isOwn && importsChdir(entry)) return entry;

  const importer = isPreloaded() ? undefined : findImporter();
  if (importer !== undefined) return importer;
  if (isOwn) return entry;
  // The entry script is a launcher's, such as pm2's or a test runner's.
  return isDirectory ? join(path, "index.js") : path;
}

function rememberStart(): void {
  try {
    process.env.INIT_CWD ||= process.cwd();
  } catch {
    // The working directory has been deleted, which is one more reason to leave it.
  }
}

function enter(home: string): void {
  try {
    process.chdir(home);
  } catch (cause) {
    const archive = /^.*?\.(asar|zip)(?=[\\/]|$)/.exec(home)?.[0];
    if (archive === undefined) throw cause;
    const message =
      `from-root/chdir cannot change to ${quote(home)}: ${quote(archive)} is an archive, and no directory on disk.\n` +
      "Do without from-root/chdir: name the files with fromRoot or fromHere.";
    throw Object.assign(new Error(message, { cause }), { code: (cause as { code?: string }).code });
  }
}

if (builtin("node:worker_threads").isMainThread) {
  const script = applicationScript();
  const home = homeOfScript(script);
  if (home === undefined) throw rootNotFound(searchRoot(dirname(script)));
  rememberStart();
  enter(home);
  if (process.env.PWD) process.env.PWD = home;
}
