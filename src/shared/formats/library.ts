// How the library shows in the text of code.

/** The names of the library's functions, by what they do. Every pattern for them is made from this table. */
export const API = {
  /** The two that a `Resolver` has too. */
  basic: ["fromRoot", "fromHere"],
  /** Those that give a path, and start from the calling file. */
  fromCaller: ["fromRoot", "fromHere", "fromPackage"],
  /** All that give a path. */
  paths: ["fromRoot", "fromHere", "fromPackage", "fromApp"],
  /** The static methods of `Path` that start from the calling file. */
  ofPath: ["fromRoot", "fromHere", "fromId"],
  /** The rest of those that read the stack, in the main entry. */
  aboutCaller: ["createResolver", "explainRoot", "thisFile", "callerFile"],
  /** Those of from-root/project. */
  listing: ["listFiles", "listFilesSync"],
};

/** A part of a regular expression that matches any of these names. */
export function anyOf(...lists: (readonly string[])[]): string {
  return `(?:${lists.flat().join("|")})`;
}

/** Finds the text that any module which calls the library by name must hold. */
export const MENTION: RegExp = new RegExp(
  `\\b${anyOf(API.paths, API.ofPath, API.aboutCaller, API.listing)}\\b`,
);

/** Whether some code may call `fromApp`. A bundled library has that name in the table above, which does not count. */
export const mentionsFromApp = (code: string): boolean => /(?<!,\s*["'`])fromApp/.test(code);

/** The first line of each file that the build makes. */
export const BANNER = "// Part of the from-root package.";

/** The key under which a function of ours offers to be bound. Published packages hold it. */
export const BIND = "from-root:bind";
