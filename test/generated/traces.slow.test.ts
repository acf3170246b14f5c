// A program under `trace` is compared with itself alone, and what is reported with the same program
// in an empty directory.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node22, node24, node26 } from "../hosts/runtimes.ts";
import { checkout, sandbox, snapshot } from "../support/files.ts";
import { attempt } from "../support/run.ts";
import {
  dataIn,
  FROM_CWD,
  IMPORTS,
  libraryProject,
  programOf,
  READS,
  SOUND,
  UNSEEN,
  WRITES,
} from "../third-party/cases.ts";
import { rowsIn, trace, traceElsewhere } from "../tools/trace/tracing.ts";
import { draws, SEED, titled } from "./draw.ts";

/** `here` is the expression for the script's directory, and `up` leads from there to the root. */
const FIXED = {
  beside: (name, here, up) => `path.join(${here}, "${up}${name}")`,
  added: (name, here, up) => `path.normalize(${here} + "/${up}${name}")`,
  shared: (name) => `path.join(bases.root, "${name}")`,
  ours: (name) => `lib.fromRoot("${name}")`,
};
const WAYS = {
  ...FIXED,
  ...FROM_CWD,
  imported: (name) => `path.join(bases.cwd, "${name}")`,
  pwd: (name) => `path.join(process.env.PWD, "${name}")`,
  importedPwd: (name) => `bases.pwd + "/${name}"`,
};

/** The constants that hold the working directory, by the line that defines them. */
const CONSTANTS = { "bases.cjs:1": "bases.cwd", "bases.cjs:2": "bases.pwd" };

/** Plain `trace` cannot see these. In an empty directory they leave something behind. */
const NATIVE = {
  program: (p) => `void child.execFileSync("mkdir", ["-p", ${p("d/made")}])`,
  addon: (p) => `void new Database(${p("d.db")}).close()`,
};
const WORKERS = { transport: UNSEEN["pino's transport"] };
const USES = { ...READS, ...WRITES, ...IMPORTS, ...WORKERS, ...NATIVE, ...SOUND };

/** Jest cannot load an ES module, and gives a test a copy of `process`. */
const NOT_UNDER_JEST = /^(globby|import|execa|stub)$/;

const SETTINGS = {
  format: ["cjs", "mjs"],
  directory: [".", "src"],
  node: ["20", "22", "24", "26"],
  runner: [false, false, false, "node:test", "jest"],
  // Most programs have several faults. With one or none, the status has to be right too.
  faults: ["many", "many", "one", "none"],
};
const NODES = { 20: process.execPath, 22: node22, 24: node24, 26: node26 };
const settle = (draw) => ({ ...draw, ...(draw.runner === "jest" && { format: "cjs" }) });

function linesFor({ format, directory, node, runner, faults }, seed) {
  const up = directory === "." ? "" : "../";
  const here = format === "mjs" ? "import.meta.dirname" : "__dirname";
  // The addon is built for the Node that installed it, and execa needs a newer one.
  const isOffered = (use) =>
    use !== (node === "20" ? "execa" : "addon") && !(runner === "jest" && NOT_UNDER_JEST.test(use));
  // The rarer kinds are drawn more often than their number would give.
  const rare = Object.keys({ ...WORKERS, ...NATIVE, ...SOUND });
  const use = [...Object.keys(USES), ...rare, ...rare].filter(isOffered);
  const table = { use, way: Object.keys(WAYS), fixed: Object.keys(FIXED) };
  return draws(table, 8, undefined, seed).map(({ use, way, fixed }, index) => {
    const mayBeFaulty = faults === "many" || (faults === "one" && index === 3);
    const path = (name) =>
      WAYS[mayBeFaulty ? way : fixed](name.replace("d", `d${index}`), here, up);
    return { code: USES[use](path), isNative: use in NATIVE };
  });
}

function sourceFor({ format, runner }, lines, first) {
  const code = programOf(
    lines.map((each) => each.code),
    format === "mjs",
    first,
  );
  const test = runner === "jest" ? "test" : 'process.getBuiltinModule("node:test").test';
  return runner
    ? code.replace("h.all([", `${test}("all", () => h.all([`).replace(/\]\);\n$/, "]));\n")
    : code;
}

function commandFor({ node, runner }, root, main) {
  const jest = [
    join(checkout, "node_modules/jest/bin/jest.js"),
    "--testTimeout=60000",
    "--transform={}",
  ];
  if (runner === "jest") return [NODES[node], ...jest, "--projects", root];
  return [NODES[node], ...(runner ? ["--test"] : []), join(root, main)];
}

const all = titled(draws(SETTINGS, Number(process.env.RUNS ?? 10), settle));

test.concurrent.for(all.map((row, at) => [...row, at]))("%s", async ([, settings, at]) => {
  const { format, directory, runner } = settings;
  const lines = linesFor(settings, SEED * 10_000 + at);
  const main = `${directory}/main.${format}`;

  /** What each line gives, with the files that it leaves in the project. `start` runs the command. */
  async function started(start, first) {
    const root = libraryProject(
      {
        [main]: sourceFor(settings, lines, first),
        "jest.config.json": '{ "testRegex": "main.cjs$" }',
        [`${directory}/bases.cjs`]: `exports.cwd = process.cwd();\nexports.pwd = process.env.PWD;
          exports.root = require("path").resolve(__dirname, "${directory === "." ? "." : ".."}");`,
        ...Object.assign({}, ...lines.map((_, index) => dataIn(`d${index}`))),
      },
      directory,
    );
    const env = { RESULTS: join(sandbox(), "results.json") };
    const outcome = await start(root, commandFor(settings, root, main), env);
    expect(fs.existsSync(env.RESULTS), outcome.stderr).toBe(true);
    const results = JSON.parse(fs.readFileSync(env.RESULTS)).map((each, index) =>
      JSON.stringify([
        each,
        snapshot(join(root, `d${index}`)),
        fs.existsSync(join(root, `d${index}.db`)),
      ]),
    );
    return { ...outcome, results };
  }
  const aloneIn =
    (cwdOf) =>
    (root, [program, ...args], env) => {
      const cwd = cwdOf(root);
      return attempt(program, args, { cwd, env: { ...env, PWD: cwd } });
    };
  const under = (tracer) => (root, command, env) => tracer(root, command, { env });
  /**
   * The lines that a report names, by their numbers or else by their directories.
   * An entry at a constant stands for the `candidates` that use it, if there are several.
   */
  const reportedIn = (outcome, candidates) => {
    const indexOf = (row) => /main\.\w+:(\d+)/.exec(row)?.[1] - 3;
    const named = (row) => lines[indexOf(row)] ?? lines[/^\(no line\).* d(\d)/.exec(row)?.[1]];
    const usersOfConstant = (row) => {
      const constant = CONSTANTS[row.split(" ")[0].replace(/.*\//, "")];
      const users = candidates.filter(({ code }) => constant && code.includes(constant));
      return users.length > 1 ? codeOf(users) : undefined;
    };
    const all = rowsIn(outcome).flatMap((row) => named(row)?.code ?? usersOfConstant(row) ?? row);
    return [...new Set(all)].sort();
  };
  const codeOf = (some) => [...new Set(some.map(({ code }) => code))].sort();

  const right = await started(aloneIn((root) => root));
  const elsewhere = await started(aloneIn(() => sandbox()));
  expect(right.results.join()).not.toContain("failed");
  const faulty = lines.filter((_, index) => elsewhere.results[index] !== right.results[index]);

  const traced = await started(under(trace));
  expect(traced.results).toEqual(right.results);
  if (!runner) expect(traced.stdout).toBe(right.stdout);
  const visible = faulty.filter((each) => !each.isNative);
  expect(reportedIn(traced, visible), traced.stderr + sourceFor(settings, lines)).toEqual(
    codeOf(visible),
  );

  const confirmed = await started(under(traceElsewhere));
  expect(confirmed.results).toEqual(elsewhere.results);
  expect(reportedIn(confirmed, faulty), confirmed.stderr).toEqual(codeOf(faulty));
  expect(confirmed.status, confirmed.stderr).toBe(faulty.length === 0 ? 0 : 1);

  if (runner) return;
  const first = format === "mjs" ? 'import "from-root/chdir"; ' : 'require("from-root/chdir"); ';
  expect(await started(under(traceElsewhere), first)).toMatchObject({
    results: right.results,
    status: 0,
    stderr: expect.stringContaining("No path in this run"),
  });
});
