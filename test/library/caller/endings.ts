// The ways in which a program can end just after a call that warns.
import { join } from "node:path";
import { project } from "../../support/files.ts";
import { attempt } from "../../support/run.ts";
import { warningsIn } from "../../support/sample.ts";

const read = 'readFileSync(fromHere("x"))';

export const ENDINGS = {
  "a throw": read,
  "process.exit": `try { ${read} } catch { process.exit(1); }`,
  "a rejection": `(async () => ${read})()`,
  "a call in an exit listener": 'process.on("exit", () => fromHere("x"))',
  "an exit in a warning listener": 'process.on("warning", () => process.exit(1)); fromHere("x")',
  "a throw that is handled": `process.on("uncaughtException", () => {}); ${read}`,
  "the usual end": 'fromHere("x")',
};

export async function warningsAt(ending, suffix, runtime = process.execPath, flags = []) {
  const imports =
    suffix === "mjs"
      ? 'import { readFileSync } from "node:fs"; import { fromHere } from "from-root";'
      : 'const { readFileSync } = require("node:fs"), { fromHere } = require("from-root");';
  const root = project({ "package.json": "{}", [`dist/m.${suffix}`]: `${imports}\n${ending};` });
  return warningsIn(
    (await attempt(runtime, [...flags, join(root, `dist/m.${suffix}`)], { cwd: root })).stderr,
  );
}

/** The worker never yields after its call, and the main thread terminates it. `before` runs first. */
export async function warningsOfWorker(before, runtime = process.execPath, flags = []) {
  const root = project({
    "package.json": "{}",
    "dist/worker.cjs": `${before}; require("from-root").fromHere("x");
      require("node:worker_threads").parentPort.postMessage("done");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);`,
    "main.cjs": `const worker = new (require("node:worker_threads").Worker)(__dirname + "/dist/worker.cjs");
      worker.on("message", () => worker.terminate());`,
  });
  return warningsIn(
    (await attempt(runtime, [...flags, join(root, "main.cjs")], { cwd: root })).stderr,
  );
}
