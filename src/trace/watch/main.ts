// What `trace` has Node load before the program.
import { syncBuiltinESMExports } from "node:module";
import { onBun, onDeno } from "../../shared/process/runtime.js";
import { RECORDS } from "../records.js";
import { watchChildren } from "./children.js";
import { watchDirectory } from "./directory.js";
import { watchFiles } from "./files.js";
import { Watcher } from "./watcher.js";

const records = process.env[RECORDS];
// Under frozen intrinsics no stack can be read.
const canWatch =
  !onBun &&
  !onDeno &&
  !/frozen-intrinsics/.test(`${process.execArgv.join()} ${process.env.NODE_OPTIONS}`);

if (records && canWatch) {
  const watcher = new Watcher(records);
  watcher.quietly(() => {
    watcher.record({ kind: "start", main: process.argv[1] });
    watchFiles(watcher);
    watchDirectory(watcher);
    watchChildren(watcher, records);
    syncBuiltinESMExports();
  });
}
