// The files that get no fix, whatever paths they name.
import { basename, dirname, relative } from "node:path";
import { toPosix } from "../../shared/layout/paths.js";
import { holdsTemplates, isConfigFile, isNamedLikeTest, type Module } from "../analysis/index.js";
import type { Package } from "./project.js";
import type { Refusal } from "./refusal.js";

const RUNS_INSTALLER = /\b(exec|spawn)\w*\(\s*["'`](p?npm|yarn)\W{1,6}(ci|install)["'`]/;
const MAKES_EXECUTABLE =
  /\b(bun build\b[^"&]*--compile|deno compile)\b|\bBun\.build\([^;]{0,500}\bcompile\s*:/;
const FOR_BROWSER = /^\s*["']use client["']|\bruntime\b.{0,12}["'](experimental-)?edge["']/m;

function usesPage(module: Module): boolean {
  const isRead = (name: string): boolean =>
    module.namesLike(name).some((each) => {
      const outer = module.parentOf(each)!;
      const isInFunction = [...module.around(each)].some(({ type }) => type.includes("Function"));
      return (
        "object" in outer &&
        outer.object === each &&
        !isInFunction &&
        module.bindingsOf(name, each).length === 0
      );
    });
  return isRead("window") || isRead("document") || /["']react-dom(\/client)?["']/.test(module.text);
}

/** Whether its name or its directory says so. `directory` is that of its package. */
export function isBrowsersFile(file: string, directory: string): boolean {
  return (
    /\.(vue|svelte|astro)$/.test(file) || /^(public|static)[\\/]/.test(relative(directory, file))
  );
}

/** Whether a file is a test or a script, which only the package's own people run. `directory` is that of its package. */
export function isInHouse(file: string, directory: string): boolean {
  const inside = toPosix(relative(directory, file));
  return isNamedLikeTest(inside) || /^(scripts?|tools)\//.test(inside);
}

export function isForBrowser(module: Module, { directory, manifest }: Package): boolean {
  const { file, text } = module;
  return (
    isBrowsersFile(file, directory) ||
    FOR_BROWSER.test(text) ||
    usesPage(module) ||
    // A bundler such as browserify then puts the files in at build time.
    Boolean(manifest.browserify)
  );
}

export function whyNotInProject({ belongs }: Package): Refusal | undefined {
  if (belongs) return undefined;
  return {
    why: "its package is neither the root's nor a workspace member",
    remedy: "If it stands alone, run `from-root init` in it",
  };
}

const DEVELOPMENT_TOOL =
  /^\.?(webpack|rspack|rollup|rolldown|vite|vitest|jest|mocha|babel|postcss|tailwind|karma|playwright|cypress|eslint|prettier|stylelint|commitlint|lint-staged|tsup|tsdown|next|nuxt|astro|svelte|gulpfile|gruntfile)(rc)?\b/i;

/** Such a tool is run in its package, and counts the paths in its config from there. They are no fault. */
export function isDevelopmentConfig(file: string): boolean {
  return isConfigFile(file) && DEVELOPMENT_TOOL.test(basename(file));
}

/** Tools look for their config in the package's directory. Deeper down, `app.config.ts` is the program's own module. */
function isToolsConfig(file: string, { directory }: Package): boolean {
  const isOfKnownTool = isDevelopmentConfig(file) || basename(file).startsWith("knexfile");
  return isConfigFile(file) && (dirname(file) === directory || isOfKnownTool);
}

export function whyLeftAlone(module: Module, own: Package): string | undefined {
  const { file, text } = module;
  const { directory, manifest } = own;
  const inside = toPosix(relative(directory, dirname(file)));
  if (isToolsConfig(file, own))
    return "it is in a tool's config file, which the tool may compile or move";
  if (/^\.\w/.test(inside))
    return "it is in a dot directory, whose files a tool may compile or move";
  if (own.early().has(file) || RUNS_INSTALLER.test(text))
    return "it may run before packages are installed, when it cannot load from-root";
  if (manifest.pkg || own.fileWith(MAKES_EXECUTABLE))
    return "its package is made into one executable, which holds its files or has no root";
  if (holdsTemplates(inside))
    return "this code seems to be data, which is copied and runs elsewhere";
  if (file.endsWith(".astro")) return "it is in an Astro component, which has to be edited by hand";
  return isForBrowser(module, own) ? "this code may run in a browser" : undefined;
}
