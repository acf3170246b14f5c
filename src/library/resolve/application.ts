// Where `fromApp` and the command start.
import { Cache } from "../../shared/values/cache.js";
import { findApplication } from "../root/application.js";
import { searchRoot, type Search } from "../root/search.js";
import { givenStart, type Start } from "./options.js";

export function workingDirectoryStart(): Start {
  return { ...givenStart(process.cwd(), true), overrides: "always" };
}

export function applicationStart(): Start {
  const { path, isDirectory, isRoot } = findApplication();
  const start: Start = { ...givenStart(path, isDirectory), overrides: "always" };
  return isRoot ? { ...start, root: rootAt(path) } : start;
}

const namedRoots = /* @__PURE__ */ new Cache<string, Search>(1);

/** A directory that a launcher has named needs no marker. */
function rootAt(directory: string): Search {
  const search = namedRoots.get(directory) ?? searchRoot(directory);
  return namedRoots.keep(
    directory,
    search.root === undefined ? { ...search, root: directory, reason: "fallback" } : search,
  );
}
