// A release, moved and started with the project gone, is compared with the project, started.
import fs from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { project, sandbox, snapshot, write } from "../../support/files.ts";
import { attempt, commitAll, git, run, tool } from "../../support/run.ts";
import { warningsIn, withTools } from "../../support/sample.ts";
import { deploy, ship } from "../../support/shipping.ts";
import { homeOf, projectFor, SECRET, untrackedFor } from "./project.ts";

export const SETTINGS = {
  build: ["none", "tsc", "bundle", "bundle"],
  minify: [false, true],
  evidence: [false, "map", "plugin"],
  packages: ["inside", "external"],
  format: ["cjs", "esm"],
  workspace: [false, "files", "all"],
  imports: [false, "relative", "#", "hole", "worked out"],
  generated: [false, true],
  data: ["here", "root", "here and root"],
  state: [false, true],
  library: [false, true],
  optional: [false, "if", "catch"],
  untracked: [false, true],
  git: [false, "init", "commit"],
};

export function settle(draw) {
  return {
    ...draw,
    ...(draw.build !== "bundle" && { minify: false, packages: "external" }),
    ...(draw.build === "none" && { evidence: false }),
    ...(draw.build === "tsc" && { evidence: draw.evidence && "map" }),
  };
}

const BUILDS = {
  none: () => {},
  tsc(home, { evidence }) {
    const flags =
      "--allowJs --noCheck --noResolve --lib es5 --module nodenext --rootDir src --outDir dist";
    const sources = fs
      .readdirSync(join(home, "src"), { recursive: true })
      .filter((name) => name.endsWith(".js"));
    const args = [
      ...flags.split(" "),
      ...(evidence ? ["--sourceMap"] : []),
      ...sources.map((name) => `src/${name}`),
    ];
    return run(tool("tsc"), args, { cwd: home });
  },
  bundle(home, { minify, evidence, packages, format }) {
    const options = {
      entryPoints: ["src/main.js"],
      outdir: "dist",
      bundle: true,
      platform: "node",
      format,
      minify,
      sourcemap: evidence === "map",
      external: [
        "../config/*",
        "../generated/*",
        "../locales/*",
        "../local/*",
        "pages",
        "#config/*",
      ],
      packages: packages === "external" ? packages : undefined,
    };
    const plugins = evidence === "plugin" ? '(await import("from-root/esbuild")).default()' : "";
    return withTools(
      home,
      `await load("esbuild").build({ ...${JSON.stringify(options)}, plugins: [${plugins}] });`,
    );
  },
};

/** docs/hosts.md: in such a bundle, a call beside its source cannot find that. */
const isRefused = ({ minify, evidence, data, workspace, packages }) =>
  minify && !evidence && (data.includes("here") || (workspace && packages === "inside"));

async function start(file, { imports, library }) {
  // Only plain paths and libraries may count on the package's directory.
  const options = imports === "worked out" || library ? { cwd: join(file, "../..") } : {};
  const { status, stdout, stderr } = await attempt(process.execPath, [file], options);
  return { status, stdout, warnings: warningsIn(stderr), error: /code: '(\w+)'/.exec(stderr)?.[1] };
}

const secretsIn = (directory) =>
  Object.entries(snapshot(directory)).flatMap(([name, text]) =>
    String(text).includes(SECRET) ? name : [],
  );

export async function compareRelease(settings) {
  const root = project(projectFor(settings), "app (c++) [1]");
  const home = homeOf(settings);
  if (settings.git) await (settings.git === "commit" ? commitAll(root) : git(root, "init"));
  write(root, untrackedFor(settings));
  await BUILDS[settings.build](join(root, home), settings);
  const hasBuild = settings.build !== "none";
  const main = `${home}/${hasBuild ? "dist" : "src"}/main.js`;
  const right = await start(join(root, main), settings);
  if (isRefused(settings)) expect(right.error).toBe("ERR_CALLER_NOT_FOUND");
  else {
    expect(right).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\[/), warnings: [] });
    expect(right.stdout).not.toContain("false");
  }

  const twin = join(sandbox(), "app");
  await run("cp", ["-al", root, twin]);
  const mirror = await ship(
    join(root, home),
    hasBuild ? "dist" : ".",
    "--to",
    join(root, "release"),
  );
  expect(mirror.status, mirror.stdout + mirror.stderr).toBe(isRefused(settings) ? 1 : 0);
  if (mirror.status === 0) {
    const there = deploy(root, "release");
    const given = await start(join(there, main), settings);
    expect({ given, secrets: secretsIn(there) }, mirror.stdout).toEqual({
      given: right,
      secrets: [],
    });
  }
  if (!hasBuild) return;

  const inPlace = await ship(join(twin, home), "dist");
  expect({ stderr: inPlace.stderr, stdout: inPlace.stdout }).toEqual({
    stderr: "",
    stdout: expect.stringMatching(inPlace.status ? /--to/ : /Deploy all/),
  });
  // In place, what only a library opens stays behind.
  if (settings.library) expect(inPlace.stdout).toMatch(/stays behind.*\n.*about.md/);
  else if (inPlace.status === 0) {
    const there = deploy(twin, `${home}/dist`);
    const given = await start(join(there, "main.js"), settings);
    expect({ given, secrets: secretsIn(there) }, inPlace.stdout).toEqual({
      given: right,
      secrets: [],
    });
  }
  // With nothing outside the output to import, one directory can be right.
  const isFoldable =
    !settings.imports && !settings.generated && (settings.evidence || !settings.minify);
  if (isFoldable) expect(inPlace.status, inPlace.stdout).toBe(0);
}
