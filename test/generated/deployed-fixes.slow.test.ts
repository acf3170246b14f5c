// After each fix that `migrate` or `trace` prints, a program has to work where it did before: built, under
// its host, and in its image. And `trace --elsewhere` must not change the project through an argument.
import fs from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { sandbox, snapshot } from "../support/files.ts";
import { run } from "../support/run.ts";
import { paste } from "../support/shipping.ts";
import { cli, rowsIn, trace, traceElsewhere } from "../tools/trace/tracing.ts";
import { draws, SEED, titled } from "./draw.ts";
import { Application, importOf, linesOf, READ, SETTINGS } from "./fixes/application.ts";

const READS = 3;
const counts = { paths: 0, migrate: 0, entries: 0, trace: 0, chdir: 0 };
afterAll(() => {
  // Silence would pass every test below.
  console.log(
    `TOTAL of ${counts.paths} paths, migrate moved ${counts.migrate}. Of ${counts.entries} entries, trace gave a call for ${counts.trace}. ${counts.chdir} programs got the chdir line.`,
  );
  expect(counts.migrate).toBeGreaterThan(counts.paths / 3);
  expect(counts.trace).toBeGreaterThan(counts.entries / 3);
});

/** The project has only `.git`, as before from-root was used. */
async function builtApplication(settings, reads) {
  const application = new Application(settings, reads);
  fs.rmSync(join(application.root, ".project-root"));
  fs.mkdirSync(join(application.root, ".git"));
  await application.build();
  return application;
}

/** Takes the steps that a report gives for the marker, builds, and runs the program everywhere. */
async function outputsAfter(application, report, cwd) {
  const init = /commit that: (from-root init.*)/.exec(report)?.[1];
  if (init) expect(await paste(cwd, init)).toMatchObject({ status: 0 });
  const line = /will lack the marker.*: (.*)/.exec(report)?.[1];
  if (line) fs.appendFileSync(join(application.root, "Dockerfile"), `${line}\n`);
  await application.build();
  const inImage = application.settings.image ? [await application.outputInImage()] : [];
  return [await application.output(), ...inImage];
}

/** The source with each of the calls that `trace` has given, and how many those are. */
function withCalls(settings, reads, report) {
  const lines = linesOf(settings, reads).map(({ code, text }, index) => {
    const row = rowsIn(report).find(
      (each) => each.match(/main\.\w+:(\d+)/)?.[1] === `${index + 1}`,
    );
    const [, verb, call] = /\| (Write|Start its path from) (from\w+\(.*\))\.$/.exec(row) ?? [];
    if (!call) return text;
    return verb === "Write" ? text.replace(code, call) : text.replace("process.cwd()", call);
  });
  const count = lines.filter((line) => /\bfrom(Root|Package|Here)\(/.test(line)).length;
  const head = importOf(settings, "fromHere, fromPackage, fromRoot");
  return { count, text: `${head} ${lines.join("\n")}\n` };
}

const all = titled(draws(SETTINGS, Number(process.env.RUNS ?? 8)));

test.concurrent.for(all.map((row, at) => [...row, at]))("%s", async ([, settings, at]) => {
  const reads = draws(READ, READS, undefined, SEED * 10_000 + at);
  const printed = reads.map((_, index) => `text ${index}\n`).join("");
  const right = settings.image ? [printed, printed] : [printed];
  const original = await builtApplication(settings, reads);
  expect(await outputsAfter(original, "")).toEqual(right);

  const before = snapshot(original.home);
  const rewriting = await traceElsewhere(original.home, ["node", "rewrite.cjs", settings.argument]);
  expect(rewriting.stderr).toContain("What it wrote is in");
  expect(snapshot(original.home)).toEqual(before);

  const migrated = await builtApplication(settings, reads);
  const { stdout } = await run(cli, ["migrate", "--write", "--json"], { cwd: migrated.root });
  const { moved, left, next } = JSON.parse(stdout);
  const inSource = ({ file }) => file === migrated.source;
  counts.migrate += moved.filter(inSource).length;
  counts.paths += [...moved, ...left].filter(inSource).length;
  expect(await outputsAfter(migrated, next.join("\n"), migrated.root), stdout).toEqual(right);
  if (!left.some(inSource)) expect(await migrated.output(sandbox()), stdout).toBe(printed);

  const { args, env } = original.launch();
  const report = await trace(original.home, ["node", ...args], { env });
  const entries = rowsIn(report).length;
  const { count, text } = withCalls(settings, reads, report);
  expect(entries, report.stderr).toBeGreaterThan(0);
  counts.entries += entries;
  counts.trace += count;
  const fixed = await builtApplication(settings, reads);
  fs.writeFileSync(fixed.source, text);
  expect(await outputsAfter(fixed, report.stderr, fixed.home), report.stderr).toEqual(right);
  if (count === entries) expect(await fixed.output(sandbox()), report.stderr).toBe(printed);

  const [, script, line] = /first import of (.*?): (.*)/.exec(report.stderr) ?? [];
  if (line === undefined) return;
  counts.chdir++;
  const settled = await builtApplication(settings, reads);
  const file = join(settled.home, script);
  fs.writeFileSync(file, `${line} ${fs.readFileSync(file, "utf8")}`);
  expect(await outputsAfter(settled, report.stderr, settled.home), report.stderr).toEqual(right);
  expect(await settled.output(sandbox()), report.stderr).toBe(printed);
});
