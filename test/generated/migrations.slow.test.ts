// A program after `migrate` is compared with the same program before it.
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { project, write } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { node, run, tool } from "../support/run.ts";
import { draws, SEED, titled } from "./draw.ts";
import { CALL, programFor, SETTINGS } from "./migrations/program.ts";

/** As a project's build does: it compiles, copies the data, and adds a file of its own. */
function build(home, { format }, sourceMap) {
  const [src, dist] = ["src", "dist"].map((name) => join(home, name));
  fs.rmSync(dist, { recursive: true, force: true });
  fs.cpSync(src, dist, { recursive: true, filter: (path) => !/\.[jt]s$/.test(path) });
  write(dist, { "a/public/bundle.css": "" });
  for (const name of fs
    .readdirSync(src, { recursive: true })
    .filter((each) => /\.[jt]s$/.test(each))) {
    const output = name.replace(/ts$/, "js");
    const { outputText, sourceMapText } = ts.transpileModule(
      fs.readFileSync(join(src, name), "utf8"),
      {
        fileName: name,
        compilerOptions: { module: format === "esm" ? "esnext" : "commonjs", sourceMap },
      },
    );
    const sources = [relative(dirname(join(dist, output)), join(src, name))];
    write(dist, { [output]: outputText });
    if (sourceMap)
      write(dist, { [`${output}.map`]: JSON.stringify({ ...JSON.parse(sourceMapText), sources }) });
  }
}

/** As written, and compiled with and without maps. */
async function outputsOf(home, settings) {
  const source = `src/a/m.${settings.language}`;
  const all = [
    await (settings.language === "ts"
      ? run(tool("tsx"), [source], { cwd: home })
      : node([source], { cwd: home })),
  ];
  for (const sourceMap of [true, false]) {
    build(home, settings, sourceMap);
    all.push(await node(["dist/a/m.js"], { cwd: home }));
  }
  return all;
}

const all = titled(draws(SETTINGS, Number(process.env.RUNS ?? 16)));

test.concurrent.for(all.map((row, at) => [...row, at]))("%s", async ([, settings, at]) => {
  const calls = [
    ...draws(CALL, 10, undefined, SEED * 10_000 + at),
    { join: "join", target: "beside", holder: "none" },
  ];
  const root = project(programFor(settings, calls));
  const home = join(root, settings.member ? "apps/app" : ".");
  const before = await outputsOf(home, settings);
  const migrate = async () =>
    JSON.parse(
      (
        await run(join(pack().packed, "dist/cli.cjs"), ["migrate", "--write", "--json"], {
          cwd: root,
        })
      ).stdout,
    );
  const { moved, unparsed, changes } = await migrate();
  expect({ hasMoved: moved.length > 0, unparsed }).toEqual({ hasMoved: true, unparsed: [] });
  expect(await outputsOf(home, settings), changes[0].diff).toEqual(before);
  expect((await migrate()).changes).toEqual([]);
});
