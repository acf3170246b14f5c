// An Express application under `trace`, beside the same one alone. It times itself, so the report is not counted.
import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { checkout, figure, interleave, ratio, write } from "./support.js";

const REQUESTS = 5000;

const APP = `const express = require("express"), http = require("node:http");
const server = express().use(express.static("public")).listen(0, "127.0.0.1", async () => {
  const started = performance.now(), agent = new http.Agent({ keepAlive: true });
  const get = (path) => new Promise((done) => http.get({ host: "127.0.0.1", port: server.address().port, path, agent }, (response) => {
    require("node:assert").equal(response.statusCode, 200);
    response.resume().on("end", done);
  }));
  for (let n = 0; n < ${REQUESTS}; n++) await get("/" + (n % 100) + ".txt");
  console.log(JSON.stringify({ started, requests: performance.now() - started }));
  process.exit();
});`;

const MANY = `for (let n = 0; n < process.env.USES; n++) require("fs").existsSync(require("path").resolve("public", n + ".txt"));
globalThis.gc();
const directory = process.env._FROM_ROOT_TRACE, fs = require("fs");
console.log(JSON.stringify({ heap: process.memoryUsage().heapUsed, disk: fs.statSync(directory + "/" + fs.readdirSync(directory)[0]).size }));`;

export default async function trace(root) {
  const cwd = join(root, "trace");
  write(join(cwd, "app.js"), APP);
  write(join(cwd, "many.js"), MANY);
  for (let n = 0; n < 100; n++) write(join(cwd, `public/${n}.txt`), "x".repeat(2000));
  symlinkSync(join(checkout, "test/third-party/node_modules"), join(cwd, "node_modules"));
  const watched = [join(root, "node_modules/from-root/dist/cli.cjs"), "trace", process.execPath];
  const measure = (args, env) =>
    JSON.parse(spawnSync(process.execPath, args, { cwd, env: { ...process.env, ...env } }).stdout);

  const { alone, traced } = await interleave(9, {
    alone: () => measure(["app.js"]),
    traced: () => measure([...watched, "app.js"]),
  });
  for (const [key, title] of [
    ["started", "start-up"],
    ["requests", `${REQUESTS} static requests`],
  ]) {
    figure(
      `Express's ${title}`,
      `${alone[key].toFixed(0)} ms, under trace ${traced[key].toFixed(0)} ms`,
    );
    ratio("  under trace / alone", traced[key] / alone[key], { atMost: 1.25 });
  }
  const [few, many] = [1e4, 1e6].map((USES) =>
    measure([...watched, "--expose-gc", "many.js"], { USES }),
  );
  ratio("heap after 1,000,000 uses / after 10,000", many.heap / few.heap, { atMost: 1.1 });
  ratio("the record on disk, likewise", many.disk / few.disk, { atMost: 1.1 });
}
