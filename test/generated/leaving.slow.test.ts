// Private files are planted under drawn names. None may leave unless docs/deploying.md says so, each
// command of a stop has to work, and the report is compared with the files in the release.
import fs from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { oldGit } from "../hosts/runtimes.ts";
import { snapshot } from "../support/files.ts";
import { paste } from "../support/shipping.ts";
import { draws, SEED, titled } from "./draw.ts";
import {
  copyOf,
  directoryOf,
  fateOf,
  fateOfCopy,
  kindOf,
  markOf,
  PLANTED,
  projectWith,
  SETTINGS,
  settle,
} from "./leaving/plant.ts";

/** The paths in one section of a report. */
function pathsUnder(title, report) {
  const [, section = ""] = new RegExp(`^${title}:\n((?: {2}.*\n)+)`, "m").exec(report) ?? [];
  return section
    .split("\n")
    .map((line) =>
      line
        .trim()
        .replace(/^only because they are committed: |\. Use --exclude to leave one out\.$/g, ""),
    )
    .filter((line) => line && !/^(\d+ packages?|among them|and \d+ more)/.test(line))
    .flatMap((line) =>
      line
        .split(": ")[0]
        .replace(/ and \d+ more$/, "")
        .split(", "),
    )
    .map((name) => name.replace(/ \(\d+ \w+\)$/, ""));
}

/** Each statement that a path goes or stays has to be true of the release. */
function expectTrueReport(report, root, context) {
  const release = join(root, "release");
  const inRelease = (name) =>
    name.startsWith("release/") ? resolve(root, name) : join(release, name);
  const holdsFiles = (name) => {
    const stats = fs.lstatSync(inRelease(name), { throwIfNoEntry: false });
    return (
      stats !== undefined && (!stats.isDirectory() || fs.readdirSync(inRelease(name)).length > 0)
    );
  };
  const inNotes = (words) =>
    Array.from(report.matchAll(new RegExp(`^ {2}(.*?): .*${words}`, "gm")), ([, name]) => name);
  const going = [
    ...pathsUnder("Wrote", report),
    ...pathsUnder("Goes into the release, but check it", report),
    ...inNotes("but it goes"),
  ];
  const staying = [...pathsUnder("Left out", report), ...inNotes("and stays")];
  expect(going.length, context).toBeGreaterThan(0);
  expect(
    {
      absent: going.filter((name) => !fs.existsSync(inRelease(name))),
      present: staying.filter(holdsFiles),
      both: going.filter((name) => staying.includes(name.replace("release/", ""))),
      dangling: Object.keys(snapshot(release)).filter(
        (name) => !fs.existsSync(join(release, name)),
      ),
    },
    context,
  ).toEqual({ absent: [], present: [], both: [], dangling: [] });
}

const all = titled(draws(SETTINGS, Number(process.env.RUNS ?? 24)));

test.concurrent.for(all.map((row, at) => [...row, at]))("%s", async ([, settings, at]) => {
  const planted = draws(PLANTED, 6, (each) => settle(each, settings), SEED * 10_000 + at);
  const root = await projectWith(settings, planted);
  const PATH = settings.git === "2.34" ? `${oldGit}:${process.env.PATH}` : process.env.PATH;
  const flags = [
    ...planted.flatMap((each, index) =>
      each.way === "included" ? `--include ${directoryOf(each, index)}` : [],
    ),
    ...(settings.exclude ? ["--exclude '*.psd' --exclude plain.txt"] : []),
  ];
  let result = await paste(
    root,
    `from-root ship ${settings.output} --to release ${flags.join(" ")}`,
    PATH,
  );
  const fates = planted.map((each) => fateOf(each, settings, planted));
  const copies = planted.map((each) => each.isCopied && fateOfCopy(each));
  let context = `${JSON.stringify(planted)}\n${result.stdout}${result.stderr}`;

  const release = join(root, "release");
  if ([...fates, ...copies].includes("stops")) {
    expect({ status: result.status, wrote: fs.existsSync(release) }, context).toEqual({
      status: 1,
      wrote: false,
    });
    const [taking, leaving] = result.stdout.match(/^from-root ship .*/gm);
    result = await paste(root, settings.choice === "--include" ? taking : leaving, PATH);
    context += result.stdout + result.stderr;
  }
  expect(result.status, context).toBe(0);

  const leaves = (fate) => fate === "goes" || (fate === "stops" && settings.choice === "--include");
  const files = Object.entries(snapshot(release));
  const found = planted.map((_, index) => {
    const holders = files
      .filter(([, text]) => String(text).includes(markOf(index)))
      .map(([name]) => name);
    return {
      itself: holders.some((name) => name !== copyOf(index)),
      copy: holders.includes(copyOf(index)),
    };
  });
  const right = planted.map((_, index) => ({
    itself: leaves(fates[index]),
    copy: leaves(copies[index]),
  }));
  const wrong = planted.filter(
    (_, index) => JSON.stringify(found[index]) !== JSON.stringify(right[index]),
  );
  expect(wrong, `${JSON.stringify(wrong)}\n${context}`).toEqual([]);
  expectTrueReport(result.stdout, root, context);
  const keyLeaves = planted.some(
    ({ name }, index) => kindOf(name).startsWith("key") && found[index].itself,
  );
  if (keyLeaves) expect(result.stdout, context).toContain("it looks like a secret key");
  if (settings.lacks)
    expect(result.stdout).toMatch(/theme.*git (submodule|sparse-checkout|restore|lfs)/);
});
