// What `trace` reports is compared with the same program, started in an empty directory.
import { join } from "node:path";
import { expect, test } from "vitest";
import { node22, node24 } from "../hosts/runtimes.ts";
import {
  dataIn,
  FROM_CWD,
  IMPORTS,
  libraryProject,
  programOf,
  READS,
  WRITES,
} from "../libraries/cases.ts";
import { packed, sandbox, snapshot } from "../support/files.ts";
import { attempt, run } from "../support/run.ts";
import { draws, SEED, titled } from "./draw.ts";

/** `here` is the expression for the script's directory, and `up` leads from there to the root. */
const WAYS = {
  ...FROM_CWD,
  imported: (name) => `path.join(bases.cwd, "${name}")`,
  beside: (name, here, up) => `path.join(${here}, "${up}${name}")`,
  added: (name, here, up) => `path.normalize(${here} + "/${up}${name}")`,
  shared: (name) => `path.join(bases.root, "${name}")`,
  ours: (name) => `lib.fromRoot("${name}")`,
};
const USES = { ...READS, ...WRITES, ...IMPORTS };
const LINE = { use: Object.keys(USES), way: Object.keys(WAYS) };
const SETTINGS = { format: ["cjs", "mjs"], directory: [".", "src"], node: ["20", "22", "24"] };
const NODES = { 20: process.execPath, 22: node22, 24: node24 };

const all = titled(draws(SETTINGS, Number(process.env.RUNS ?? 10)));

test.concurrent.for(all.map((row, at) => [...row, at]))("%s", async ([, settings, at]) => {
  const { format, directory, node } = settings;
  const up = directory === "." ? "" : "../";
  const here = format === "mjs" ? "import.meta.dirname" : "__dirname";
  const lines = draws(LINE, 8, undefined, SEED * 10_000 + at).map(({ use, way }, index) =>
    USES[use]((name) => WAYS[way](name.replace("d", `d${index}`), here, up)),
  );
  const main = `${directory}/main.${format}`;

  /** What each line gives, with the files that it leaves in the project; and the lines that `trace` reports. */
  async function started({ isElsewhere, isTraced, first }) {
    const root = libraryProject(
      {
        [main]: programOf(lines, format === "mjs", first),
        [`${directory}/bases.cjs`]: `exports.cwd = process.cwd();\nexports.root = require("path").resolve(__dirname, "${up}.");`,
        ...Object.assign({}, ...lines.map((_, index) => dataIn(`d${index}`))),
      },
      directory,
    );
    const command = [NODES[node], join(root, main)];
    const options = { cwd: isElsewhere ? sandbox() : root };
    const { stdout, stderr } = await (isTraced
      ? attempt(join(packed, "dist/cli.cjs"), ["trace", ...command], options)
      : run(command[0], command.slice(1), options));
    const results = JSON.parse(stdout.trim().split("\n").at(-1));
    return {
      results: results.map((each, index) =>
        JSON.stringify([each, snapshot(join(root, `d${index}`))]),
      ),
      reported: [...stderr.matchAll(/^(?:.*?\.[cm]js:(\d+)|\(no line\)) {3}.*/gm)].map(
        ([text, line]) => (text.includes("main.") && lines[line - 3]) || text,
      ),
      stderr,
    };
  }

  const [right, elsewhere] = [await started({}), await started({ isElsewhere: true })];
  expect(right.results.join()).not.toContain("failed");
  const traced = await started({ isTraced: true });
  expect(traced.results).toEqual(right.results);
  const differing = lines.filter((_, index) => elsewhere.results[index] !== right.results[index]);
  expect(traced.reported, traced.stderr).toEqual(differing);

  const first = format === "mjs" ? 'import "from-root/chdir"; ' : 'require("from-root/chdir"); ';
  expect(await started({ isElsewhere: true, isTraced: true, first })).toEqual({
    results: right.results,
    reported: [],
    stderr: expect.stringContaining("No path in this run"),
  });
});
