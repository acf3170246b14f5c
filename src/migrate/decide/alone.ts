// The files that `migrate` leaves alone, whatever paths they name.
import { dirname, relative } from "node:path";
import { holdsTemplates, isConfigFile, type Module } from "../../analysis/index.js";
import { toPosix } from "../../shared/layout/paths.js";
import type { Package } from "../project.js";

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

export function whyLeftAlone(
  module: Module,
  { directory, belongs, manifest }: Package,
): string | undefined {
  const { file, text } = module;
  const inside = toPosix(relative(directory, dirname(file)));
  if (!belongs)
    return "its package is neither the root's nor a workspace member. If it stands alone, run `from-root init` in it";
  if (isConfigFile(file) || /^\.\w/.test(inside))
    return "it is in a tool's config file, which the tool may compile or move";
  if (holdsTemplates(inside))
    return "this code seems to be data, which is copied and runs elsewhere";
  const isForBrowser =
    /\.(vue|svelte|astro)$/.test(file) ||
    /^(public|static)(\/|$)/.test(inside) ||
    FOR_BROWSER.test(text) ||
    usesPage(module);
  // A bundler such as browserify then puts the files in at build time.
  return isForBrowser || manifest.browserify ? "this code may run in a browser" : undefined;
}
