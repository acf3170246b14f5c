// The option `lean`: a bundled library without the code that reads source maps and stack text.
import { basename, dirname, relative } from "node:path";
import { isLibraryFile } from "../../shared/layout/own-files.js";
import { MENTION } from "../../shared/formats/library.js";
import { quote } from "../../shared/text/printable.js";
import { edit, type Edited } from "./edit.js";

/** Finds the text that each file which a lean build changes holds. */
const IN_LIBRARY = /unless(?:Lean|Unnamed)|^import library from|Part of the from-root package/;

/** Finds those, and the modules that may call us. */
export const WORTH_READING = new RegExp(`${MENTION.source}|${IN_LIBRARY.source}`);

/** Finds the calls of these functions of shared/formats/lean.ts. */
const callsOf = (names: string): RegExp =>
  new RegExp(String.raw`(/\* @__PURE__ \*/ )?(?<!function )\b(${names})\([\w$]+\)`, "g");

/**
 * For a file of the library. Nothing for any other. A lean library has no room to test a module's
 * comment, so it reads those only if the bundler `namesModules`.
 */
export function leanForm(code: string, file: string, namesModules = false): Edited | undefined {
  if (!IN_LIBRARY.test(code) || !isLibraryFile(file)) return undefined;
  const [text, done] = edit(code, file);
  const entry =
    basename(dirname(file)) === "dist" && /^(index|path|project)\.([cm])js$/.exec(basename(file));
  // Some bundlers do not ask for the ES modules, and only from those can code be dropped.
  const modules = entry && JSON.stringify(`./bundler/${entry[1]}.mjs`);
  if (entry)
    text.overwrite(
      0,
      code.length,
      entry[2] === "m" ? `export * from ${modules};` : `module.exports = require(${modules});`,
    );
  else
    text.replaceAll(callsOf(namesModules ? "unlessLean" : "unlessLean|unlessUnnamed"), "undefined");
  return text.hasChanged() ? done() : undefined;
}

/** What a lean build says of a call that is not bound. `place` ends in its line and column. */
export function unboundWarning(place: string, why: string): string {
  return `${quote(relative(".", place))}: ${why}. With lean: true no source map can tell which file that call is in, so it may answer from the output.`;
}
