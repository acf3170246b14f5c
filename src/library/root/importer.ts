// The module through which an application imports from-root/chdir. It need not be the entry script:
// a host such as Azure's worker or Google's functions-framework is that, and loads the user's module.
import { dirname, isAbsolute } from "node:path";
import { readCode } from "../../shared/disk/look.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { packageNameIn } from "../../shared/layout/manifest.js";
import { guessModule } from "../../shared/layout/modules.js";
import { connectInspector, holdDebugger } from "../../shared/process/inspector.js";
import { builtin, optionalVariable } from "../../shared/process/runtime.js";
import { specifiersIn } from "../../shared/text/imports.js";
import { homeOfScript } from "./home.js";
import { searchRoot } from "./search.js";

/** A bundle that holds from-root/chdir matches too, since one of its messages starts with that name. */
export function importsChdir(file: string): boolean {
  return /["'`]from-root\/chdir\b/.test(readCode(file) ?? "");
}

const isUsersFile = (file: string): boolean =>
  isAbsolute(file) && installedPackageOf(dirname(file)) === undefined;

/** The CommonJS modules that have started to run, and have not finished. */
function runningModules(): string[] {
  const { cache } = builtin("node:module").createRequire(process.execPath);
  return Object.keys(cache).filter((file) => cache[file]?.loaded === false);
}

/** An ES module runs after its imports, so only the engine knows of it yet. */
function compiledScripts(): string[] {
  const urls: string[] = [];
  try {
    if (["NODE_V8_COVERAGE", "VITEST", "JEST_WORKER_ID"].some(optionalVariable)) holdDebugger();
    const session = connectInspector();
    session.on("Debugger.scriptParsed", ({ params }) => urls.push(params.url));
    session.post("Debugger.enable");
    session.disconnect();
  } catch {
    return []; // there is no inspector
  }
  return urls.map((url) =>
    url.startsWith("file:") ? builtin("node:url").fileURLToPath(url) : url,
  );
}

/** Whether a module of the same project imports the package in `home` by name. A host works its path out as it runs. */
function usesPackage(file: string, home: string): boolean {
  const isOfSameProject = searchRoot(dirname(file)).root === searchRoot(home).root;
  if (!isOfSameProject || homeOfScript(file) === home) return false;
  const name = packageNameIn(home);
  return specifiersIn(readCode(file) ?? "").some((specifier) => {
    if (name !== undefined && `${specifier}/`.startsWith(`${name}/`)) return true;
    const target = specifier.startsWith(".") ? guessModule(specifier, file) : undefined;
    return target !== undefined && homeOfScript(target) === home;
  });
}

/** The import may stand in a package that several applications share. This goes up to the one that uses it. */
function outermostUserOf(module: string, loaded: readonly string[]): string {
  const home = homeOfScript(module);
  const others = loaded.filter((file) => file !== module);
  const user = home === undefined ? undefined : others.find((file) => usesPackage(file, home));
  return user === undefined ? module : outermostUserOf(user, others);
}

/** Undefined if only installed packages import from-root/chdir, or if the runtime cannot tell. */
export function findImporter(): string | undefined {
  const loaded = [...new Set([...runningModules(), ...compiledScripts()])].filter(isUsersFile);
  const importer = loaded.find(importsChdir);
  return importer === undefined ? undefined : outermostUserOf(importer, loaded);
}
