// The entry from-root/project: a list of a project's files, and a drawing of it.
//
// list.ts has the public functions. scan.ts walks the disk with the ignore rules of rules.ts, and
// git.ts asks git itself. tree.ts draws the result. ignored.ts answers for one path, for the tools.
export { listFiles, listFilesSync, type ListOptions } from "./list.js";
export { formatTree, toTree, type FormatOptions, type Tree } from "./tree.js";
