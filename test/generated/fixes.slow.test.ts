// A program after `migrate`, and after the fixes that `trace` prints, is compared with itself before:
// started as it was, and then from elsewhere. Where it is started from is drawn, as are namesakes of its files.
import fs from "node:fs";
import { join, relative } from "node:path";
import { afterAll, expect, test } from "vitest";
import { node24 } from "../hosts/runtimes.ts";
import { snapshot, write } from "../support/files.ts";
import { run } from "../support/run.ts";
import {
  dataIn,
  FROM_CWD,
  libraryProject,
  programOf,
  READS,
  WRITES,
} from "../third-party/cases.ts";
import { cli, rowsIn, trace, traceElsewhere } from "../tools/trace/tracing.ts";
import { draws, SEED, titled } from "./draw.ts";

/** Each gives its string back, and so shows an edit. None is a library's object. */
const LOOK_ALIKES = {
  storage: (p) =>
    `({ from: () => ({ download: (key) => key }) }).from("x").download(${p("d/a.txt")})`,
  bucket: (p) => `((bucket) => bucket.download(${p("d/a.txt")}))({ download: (key) => key })`,
  map: (p) => `new Map().set("views", ${p("d")}).get("views")`,
};
/** Each uses a path in a way that an absolute one would change. */
const TRAPS = {
  handedBack: (p) => `((name) => [fs.existsSync(name), name.length])(${p("d/a.txt")})`,
  underRoot: (p) => `h.get(express().use((_, res) => res.download("a.txt", { root: ${p("d")} })))`,
};
const USES = { ...READS, ...WRITES, ...TRAPS, ...LOOK_ALIKES };
const LINE = {
  use: [...Object.keys(USES), ...Object.keys({ ...TRAPS, ...LOOK_ALIKES })],
  way: Object.keys(FROM_CWD),
};

const SETTINGS = {
  format: ["cjs", "mjs"],
  /** The package that holds the code. A shared one is imported by `api`. */
  holder: ["single", "api", "shared"],
  start: ["package", "package", "root", "script"],
  /** Whether a script of package.json says where it is started. */
  isDeclared: [false, true],
  /** Whether the other likely directories have files of the same names. */
  namesakes: [false, true],
  app: [false, true],
};

/** With a namesake in its own package, only a script can show that a program is started elsewhere. */
const settle = (draw) => ({
  ...draw,
  ...(draw.holder === "single" && draw.start === "root" && { start: "package" }),
  ...(draw.namesakes && draw.start !== "package" && { isDeclared: true }),
});

function layoutOf({ holder, start, format }) {
  const started = holder === "single" ? "." : "apps/api";
  const own = holder === "shared" ? "packages/shared" : started;
  const source = join(own, `src/main.${format}`);
  const entry = holder === "shared" ? "apps/api/src/entry.mjs" : source;
  const cwd = { package: started, root: ".", script: join(entry, "..") }[start];
  return { own, source, entry, cwd, likely: [".", started, own, join(own, "src")] };
}

/** `edits` give the code for the path of some lines, by their indexes. */
function projectFor(settings, drawn, { edits = {} } = {}) {
  const { own, source, entry, cwd, likely } = layoutOf(settings);
  const lines = drawn.map(({ use, way }, index) =>
    USES[use]((name) => {
      const spelt = use in LOOK_ALIKES || use === "handedBack" ? FROM_CWD.plain : FROM_CWD[way];
      return edits[index] ?? spelt(name.replace("d", `d${index}`));
    }),
  );
  const root = libraryProject(
    { [source]: programOf(lines, settings.format === "mjs") },
    join(own, "src"),
  );
  const manifest = JSON.parse(fs.readFileSync(join(root, "package.json")));
  const line = `cd ${cwd} && node ${relative(join(root, cwd), join(root, entry))}`;
  const top = { ...manifest, scripts: settings.isDeclared ? { start: line } : {} };
  write(root, { "package.json": JSON.stringify(top) });
  if (settings.holder !== "single")
    write(root, {
      "package.json": JSON.stringify({ ...top, workspaces: ["apps/*", "packages/*"] }),
      "apps/api/package.json": JSON.stringify({ ...manifest, name: "api" }),
    });
  if (settings.holder === "shared")
    write(root, {
      "packages/shared/package.json": JSON.stringify({
        ...manifest,
        name: "shared",
        main: `src/main.${settings.format}`,
      }),
      "node_modules/shared": { link: "../packages/shared" },
      [entry]: 'import "shared";',
    });
  for (const directory of settings.namesakes ? [...likely, cwd] : [cwd])
    for (const index of drawn.keys()) {
      const data = join(directory, `d${index}`);
      write(root, {
        ...dataIn(data),
        [`${data}/a.txt`]: `in ${directory}`,
        [`${data}/${directory.length}.txt`]: "",
      });
    }
  return root;
}

/** What the program prints, and the data that it leaves, when it is started as it always was. */
async function behaviourOf(root, settings) {
  const { entry, cwd } = layoutOf(settings);
  const { stdout } = await run(node24, [join(root, entry)], { cwd: join(root, cwd) });
  const files = Object.keys(snapshotOfData(root));
  return { results: stdout.trim().split("\n").at(-1), files };
}

function snapshotOfData(root) {
  const tops = fs.readdirSync(root).filter((name) => /^(d\d|src|apps|packages)$/.test(name));
  return Object.assign({}, ...tops.map((name) => snapshot(join(root, name), `${name}/`)));
}

/** The indexes of the lines that still depend on the working directory. */
async function faultsOf(root, settings) {
  const { entry, cwd } = layoutOf(settings);
  const rows = rowsIn(await traceElsewhere(join(root, cwd), [node24, join(root, entry)]));
  return rows.map((row) => Number(/ d(\d)\b/.exec(row)?.[1] ?? NaN));
}

const counts = { paths: 0, migrate: 0, trace: 0, chdir: 0 };
afterAll(() => {
  // Silence would pass every test above.
  console.log(
    `Of ${counts.paths} paths, migrate moved ${counts.migrate} and trace gave a call for ${counts.trace}. ${counts.chdir} programs got the chdir line.`,
  );
  expect(counts.trace).toBeGreaterThan(counts.paths / 2);
});

const all = titled(draws(SETTINGS, Number(process.env.RUNS ?? 8), settle));

test.concurrent.for(all.map((row, at) => [...row, at]))("%s", async ([, settings, at]) => {
  const drawn = draws(LINE, 6, undefined, SEED * 10_000 + at);
  const { source, entry, cwd } = layoutOf(settings);
  const right = await behaviourOf(projectFor(settings, drawn), settings);
  expect(right.results).not.toContain("failed");
  counts.paths += drawn.filter(({ use }) => !(use in LOOK_ALIKES)).length;

  const migrated = projectFor(settings, drawn);
  const flags = ["migrate", "--write", "--json", ...(settings.app ? ["--app"] : [])];
  const { moved, left, changes } = JSON.parse((await run(cli, flags, { cwd: migrated })).stdout);
  counts.migrate += moved.length;
  const firstLine = 3;
  const listed = left
    .filter(({ file }) => file.endsWith(source))
    .map(({ line }) => line - firstLine);
  expect(await behaviourOf(migrated, settings), changes[0]?.diff).toEqual(right);
  const unlisted = (await faultsOf(migrated, settings)).filter((index) => !listed.includes(index));
  expect(unlisted, fs.readFileSync(join(migrated, source), "utf8")).toEqual([]);

  const traced = projectFor(settings, drawn);
  const report = await trace(join(traced, cwd), [node24, join(traced, entry)]);
  const fixes = rowsIn(report).flatMap((row) => {
    const [, line, call] = /main\.\w+:(\d+) .*\| Write (from\w+\(.*\))\.$/.exec(row) ?? [];
    return call ? [[line - firstLine, `lib.${call}`]] : [];
  });
  counts.trace += fixes.length;
  const edits = Object.fromEntries(fixes);
  const fixed = projectFor(settings, drawn, { edits });
  expect(await behaviourOf(fixed, settings), report.stderr).toEqual(right);
  const remaining = await faultsOf(fixed, settings);
  expect(
    remaining.filter((index) => index in edits),
    report.stderr,
  ).toEqual([]);
  expect(
    remaining.filter((index) => !report.stderr.includes(`:${index + firstLine} `)),
    report.stderr,
  ).toEqual([]);

  const [, script, line] = /first import of (.*?): (.*)/.exec(report.stderr) ?? [];
  if (line === undefined) return;
  counts.chdir++;
  const settled = projectFor(settings, drawn);
  const file = join(settled, cwd, script);
  fs.writeFileSync(file, `${line} ${fs.readFileSync(file, "utf8")}`);
  expect(await behaviourOf(settled, settings), report.stderr).toEqual(right);
  expect(await faultsOf(settled, settings), report.stderr).toEqual([]);
});
