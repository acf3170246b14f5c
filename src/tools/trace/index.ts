// `trace` runs a program and reports each path that depends on the working directory.
//
// run.ts starts the command with watch/ preloaded, under --elsewhere in a scratch directory (scratch.ts).
// The watcher wraps Node's functions and writes records as the program runs (records.ts). When the
// command has ended, report/ turns those into entries, each with its line and its checked fix.
//
// report/index.ts is the front door for that last step. The program does not wait for it to load.
export { moveCommand } from "./elsewhere.js";
export { lineForElsewhere, packageScriptIn } from "./package-script.js";
export { closeScratch, makeScratch, type Scratch } from "./scratch.js";
export { runWatched, type Run } from "./run.js";
