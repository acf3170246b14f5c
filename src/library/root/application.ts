// Where the application is. docs/deciding.md gives the order.
import { dirname, isAbsolute, join, resolve } from "node:path";
import { isDirectory, isFile, realPath } from "../../shared/disk/look.js";
import { DiskCache, onRealDisk } from "../../shared/disk/real-fs.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { entryName, programAt } from "../../shared/process/program.js";
import { optionalVariable } from "../../shared/process/runtime.js";
import { isDependency, isLinkedInto } from "./linked.js";
import { searchRoot } from "./search.js";

export interface Application {
  /** The file or directory at which the search for its root starts. */
  readonly path: string;
  readonly isDirectory: boolean;
  /** Set if `path` is the root even where no marker is found. */
  readonly isRoot?: true;
}

const applicationAt = (path: string): Application => ({ path, isDirectory: isDirectory(path) });
const isInstalled = (path: string): boolean => installedPackageOf(path) !== undefined;

function directoryIn(variable: string): string | undefined {
  const value = optionalVariable(variable);
  return value !== undefined && isAbsolute(value) && isDirectory(value)
    ? realPath(resolve(value))
    : undefined;
}

// Children inherit a launcher's variables, so each is believed only while that launcher is the program.

function underLambda(entry: string | undefined): Application | undefined {
  const task = directoryIn("LAMBDA_TASK_ROOT");
  if (task === undefined) return undefined;
  const runtime = directoryIn("LAMBDA_RUNTIME_DIR") ?? "/var/runtime";
  const hasOwnRoot =
    entry !== undefined && !isInstalled(entry) && searchRoot(dirname(entry)).root !== undefined;
  if (hasOwnRoot) {
    const isLauncher =
      isWithin(runtime, entry) || (process.cwd() === task && !isWithin(task, entry));
    if (!isLauncher) return undefined;
  }
  return { ...applicationAt(task), isRoot: true };
}

function underPm2(entry: string | undefined): Application | undefined {
  const script = /\/lib\/ProcessContainer\w*\.js$/.test(toPosix(entry ?? ""))
    ? optionalVariable("pm_exec_path")
    : undefined;
  return ownProgram(script);
}

function underInstaller(entry: string | undefined): Application | undefined {
  if (!/^((pre|post)?install|prepare)$/.test(optionalVariable("npm_lifecycle_event") ?? ""))
    return undefined;
  const cwd = process.cwd(); // a script runs in its package's directory
  if (entry !== undefined && !isInstalled(entry) && !isWithin(cwd, entry)) return undefined;
  const project = directoryIn("npm_config_local_prefix") ?? directoryIn("PROJECT_CWD");
  if (!isInstalled(cwd)) {
    const isLinked = project !== undefined && !isWithin(project, cwd) && isLinkedInto(project, cwd);
    return isLinked ? applicationAt(project) : undefined;
  }

  // npm may have been started elsewhere, with --prefix or --global. Other installers tell only where
  // the command was typed, which is the last thing to go by.
  const holder = outsidePackages(cwd);
  const isProject =
    searchRoot(holder).root !== undefined ||
    (project === undefined && isFile(join(holder, "package.json")));
  const found =
    isProject && !(project && isWithin(project, holder))
      ? holder
      : (project ?? directoryIn("INIT_CWD"));
  return found === undefined ? undefined : applicationAt(found);
}

/** The program that was started by `name`, if it is the application's own. */
function ownProgram(name: string | undefined): Application | undefined {
  const entry = name && programAt(name);
  return entry && !isDependency(name, entry) ? applicationAt(entry) : undefined;
}

/** The directory that holds the outermost node_modules around `directory`. */
function outsidePackages(directory: string): string {
  return isInstalled(directory)
    ? resolve(directory.replace(/([\\/])node_modules[\\/].*/s, "$1"))
    : directory;
}

interface Launch {
  readonly entry: string | undefined;
  /** Missing where only the working directory is left to go by. */
  readonly found: Application | undefined;
}

function readLaunch(): Launch {
  const name = entryName();
  const entry = name && programAt(name);
  return {
    entry,
    found: underPm2(entry) ?? underLambda(entry) ?? underInstaller(entry) ?? ownProgram(name),
  };
}

const known = /* @__PURE__ */ new DiskCache<string | undefined, Launch>(1);

function launch(): Launch {
  const key = process.argv[1];
  return known.get(key) ?? onRealDisk(() => known.keep(key, readLaunch()));
}

export function findApplication(): Application {
  return launch().found ?? { path: outsidePackages(process.cwd()), isDirectory: true };
}

/** The directories in which the program lies, which the working directory need not be. */
export function programPlaces(): string[] {
  const { entry, found } = launch();
  const places: string[] = [];
  if (found) places.push(found.isDirectory ? found.path : dirname(found.path));
  if (entry !== undefined) places.push(outsidePackages(dirname(entry)));
  return places;
}
