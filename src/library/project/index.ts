export { listFiles, listFilesSync, type ListOptions } from "./list.js";
export { formatTree, toTree, type FormatOptions, type Tree } from "./tree.js";
