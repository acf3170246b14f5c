// How the library shows in the text of code.

/** Finds the text that any module which calls the library by name must hold. */
export const MENTION: RegExp =
  /\b(?:from(?:Root|Here|App|Package|Id)|createResolver|explainRoot|(?:this|caller|list)File(?:s|sSync)?)\b/;

/** The first line of each file that the build makes. */
export const BANNER = "// Part of the from-root package.";

/** The key under which a function of ours offers to be bound. Published packages hold it. */
export const BIND = "from-root:bind";
