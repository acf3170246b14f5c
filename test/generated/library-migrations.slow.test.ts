// A program with real libraries after `migrate` is compared with itself before it, and with what `trace` finds.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { node24 } from "../hosts/runtimes.ts";
import { sandbox, snapshot } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { attempt, run } from "../support/run.ts";
import {
  dataIn,
  FROM_CWD,
  IMPORTS,
  libraryProject,
  programOf,
  READS,
  UNSEEN,
  WRITES,
} from "../third-party/cases.ts";
import { draws, SEED, titled } from "./draw.ts";

const cli = join(pack().packed, "dist/cli.cjs");
const migrate = async (cwd, ...flags) =>
  JSON.parse((await run(cli, ["migrate", "--write", "--json", ...flags], { cwd })).stdout);

/** What each line gives, with the files that it leaves in the project and in the working directory. */
async function resultsOf(root, main, count, cwd = root, runtime = node24) {
  const { stdout } = await run(runtime, [join(root, main)], { cwd });
  const filesIn = (top, at) =>
    Object.keys(snapshot(top === root ? join(root, `d${at}`) : top)).filter(
      (name) => top === root || name.startsWith(`d${at}`),
    );
  const results = JSON.parse(stdout.trim().split("\n").at(-1));
  expect(results).toHaveLength(count);
  return results.map((each, at) => [each, filesIn(root, at), cwd === root ? [] : filesIn(cwd, at)]);
}

describe.concurrent("each row of the table, against its library", () => {
  test.for(Object.entries({ ...READS, ...WRITES, ...UNSEEN }))("%s", async ([name, use]) => {
    const made = () =>
      libraryProject({
        "m.cjs": programOf([use((path) => `"./${path.replace("d", "d0")}"`)], false),
        ...dataIn("d0"),
      });
    // The addons are built for the Node that installed them.
    const results = (root, cwd) =>
      resultsOf(root, "m.cjs", 1, cwd, name in UNSEEN ? process.execPath : node24);
    const [right, root] = [await results(made()), made()];
    expect(await results(root, sandbox())).not.toEqual(right);
    if (!(name in READS)) expect((await migrate(root)).moved).toEqual([]);
    const { moved, left } = await migrate(root, ...(name in READS ? [] : ["--app"]));
    expect({ moved: moved.length, left }).toEqual({ moved: 1, left: [] });
    expect(await results(root, sandbox())).toEqual(right);
  });
});

const WAYS = {
  ...FROM_CWD,
  imported: (name) => `path.join(bases.relative, "${name}")`,
  fallback: (name) => `(process.env.UNSET ?? "${name}")`,
  changed: (name) => `path.join(options.directory, "${name}")`,
};
const USES = { ...READS, ...WRITES, ...IMPORTS };
const LINE = { use: Object.keys(USES), way: Object.keys(WAYS) };
const SETTINGS = {
  format: ["cjs", "mjs"],
  app: [false, true],
  change: [false, false, false, false, "chdir", "shell"],
};
const CHANGES = { chdir: 'process.chdir("inner")', shell: 'void shell.cd("inner")' };

const all = titled(draws(SETTINGS, Number(process.env.RUNS ?? 8)));

test.concurrent.for(all.map((row, at) => [...row, at]))(
  "%s",
  async ([, { format, app, change }, at]) => {
    const drawn = draws(LINE, 6, undefined, SEED * 10_000 + at);
    const lines = drawn.map(({ use, way }, index) =>
      USES[use]((name) => WAYS[way](name.replace("d", `d${index}`))),
    );
    if (change) lines[3] = CHANGES[change];
    const main = `main.${format}`;
    const first =
      'const options = { directory: process.cwd() }; Object.assign(options, { directory: "inner" }); ';
    const made = () =>
      libraryProject({
        [main]: programOf(lines, format === "mjs", first),
        "bases.cjs": 'exports.relative = ".";',
        ...Object.assign(
          {},
          ...lines.flatMap((_, index) => [dataIn(`d${index}`), dataIn(`inner/d${index}`)]),
        ),
      });
    const started = async (root, cwd) => [
      await resultsOf(root, main, lines.length, cwd),
      snapshot(join(root, "inner")),
    ];
    const migrated = async () => {
      const root = made();
      return [root, await migrate(root, ...(app ? ["--app"] : []))];
    };

    const right = await started(made());
    const [root, { changes }] = await migrated();
    expect(await started(root), changes[0]?.diff).toEqual(right);

    // From elsewhere, a line is as it was there, or as it is at home. Unasked, the project is not written to.
    const [[before], [after]] = [
      await started(made(), sandbox()),
      await started((await migrated())[0], sandbox()),
    ];
    for (const [index, each] of after.entries()) {
      expect([before[index], right[0][index]], lines[index]).toContainEqual(each);
      if (!app) expect(each[1], lines[index]).toEqual(before[index][1]);
    }

    const [again] = await migrated();
    const { left, changes: further } = await migrate(again, ...(app ? ["--app"] : []));
    const { stderr } = await attempt(cli, ["trace", node24, main], { cwd: again });
    const code = readFileSync(join(again, main), "utf8").split("\n");
    // The paths that are made from one constant are listed once, at the constant.
    const constant = code.findIndex((text) => text.includes("const options =")) + 1;
    const isListed = (line) =>
      left.some((each) => each.line === line) ||
      (code[line - 1]?.includes("options.directory") && isListed(constant));
    const found = [...stderr.matchAll(/^(?:main\.\w+:(\d+)|\S+:\d+|\(no line\)) {3}.*/gm)];
    // A path that the source does not spell out has the helper's line. Its directory tells whose it is.
    const firstLine = code.indexOf("h.all([") + 2;
    const lineOf = (text, line) => Number(line ?? firstLine + Number(/\bd(\d)\b/.exec(text)?.[1]));
    // The change of directory is named in each reason.
    const missed = found
      .filter(([text, line]) => !isListed(lineOf(text, line)) && !text.includes("inner   "))
      .map(([text]) => text);
    expect({ missed, further }, lines.join("\n")).toEqual({ missed: [], further: [] });
  },
);
