// The variables that make a Node process load the watcher.
import { join } from "node:path";
import { RECORDS } from "./records.js";

export function watching(env: NodeJS.ProcessEnv, records: string): NodeJS.ProcessEnv {
  const flag = `--require "${join(__dirname, "watch.cjs").replace(/["\\]/g, "\\$&")}"`;
  const given = env.NODE_OPTIONS ?? "";
  // Ours comes first, so that it sees what other preloads do.
  return {
    ...env,
    [RECORDS]: records,
    NODE_OPTIONS: given.includes(flag) ? given : `${flag} ${given}`.trim(),
  };
}
