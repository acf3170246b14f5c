// Keys are planted under drawn names, by every way that a file can be reached. None may leave unless
// docs/deploying.md says so, and the report is compared with the files in the release.
import fs from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { project, snapshot, write } from "../support/files.ts";
import { commitAll, git } from "../support/run.ts";
import { ship } from "../support/shipping.ts";
import { draws, SEED, titled } from "./draw.ts";

const block = (mark) => `-----BEGIN RSA PRIVATE KEY-----\n${mark}${"MIIE".repeat(16)}\n`;

/** Known by their names, or else by what they hold. */
const KEY_NAMES = ["tls.key", "tls.key.bak", "id_rsa.old", "credentials copy.json", "a.p12~"];
const PLAIN_NAMES = ["notes.txt", "deploy.yml", "blob", "cert.pem.1", "lib.js", "é.conf"];
const SETTINGS_NAMES = [".env", ".env.prod.bak", ".npmrc~"];

/** Where a file lies, the code that reaches it, and whether that names the file itself or its directory. */
const WAYS = {
  call: { in: "own", names: "file", code: (path) => `fs.readFileSync(fromRoot(${path}));` },
  plain: { in: "own", names: "file", code: (path) => `fs.readFileSync(${path});` },
  directory: {
    in: "own",
    names: "directory",
    code: (_, top) => `fs.readdirSync(fromRoot(${top}));`,
  },
  hole: {
    in: "own",
    names: "directory",
    code: (_, top) => `fs.readFileSync(fromRoot(${top}, process.argv[2]));`,
  },
  served: { in: "own", names: "directory", code: (_, top) => `app.use(express.static(${top}));` },
  default: { in: "views", names: "directory" },
  committed: { in: "own" },
  included: { in: "own" },
  package: { in: "packages/lib/data" },
  output: { in: "dist" },
};
const KEY = {
  way: Object.keys(WAYS),
  name: [...KEY_NAMES, ...PLAIN_NAMES, ...SETTINGS_NAMES],
  state: ["committed", "committed", "untracked", "ignored", "overlooked"],
  isLinked: [false, false, false, true],
};
const SETTINGS = {
  output: ["dist", "."],
  unread: [false, true],
  exclude: [false, true],
  lacks: [false, "submodule", "sparse", "deleted", "pointer"],
};

const directoryOf = ({ way }, index) =>
  WAYS[way].in === "own" ? `k${index}` : `${WAYS[way].in}/k${index}`;

/** The table in docs/deploying.md. */
function mayLeave({ way, name, state }) {
  if (SETTINGS_NAMES.includes(name)) return false;
  const { names } = WAYS[way];
  if (state === "committed") return names !== undefined;
  return names === "file" && state === "untracked";
}

const LACKS = {
  submodule: (root) =>
    git(root, "update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},theme`),
  async sparse(root) {
    await git(root, "update-index", "--skip-worktree", "theme/a.css");
    fs.rmSync(join(root, "theme"), { recursive: true });
  },
  deleted: (root) => fs.rmSync(join(root, "theme/a.css")),
  pointer: (root) => write(root, { "theme/a.css": "version https://git-lfs.github.com/spec/v1\n" }),
};

async function projectWith({ output, unread, lacks }, keys) {
  const paths = keys.map((key, index) => `${directoryOf(key, index)}/${key.name}`);
  const code = keys.map((key, index) =>
    WAYS[key.way].code?.(JSON.stringify(paths[index]), JSON.stringify(directoryOf(key, index))),
  );
  const main = `const fs = require("fs"), { fromRoot } = require("from-root");
    ${code.join("\n")} ${unread ? "fs.readFileSync(fromRoot(process.argv[2]));" : ""}`;
  // A link's target lies in a dot directory, which nothing else brings.
  const placeOf = (index) =>
    keys[index].isLinked ? `.store/${index}/${keys[index].name}` : paths[index];
  const filesIn = (...states) =>
    Object.fromEntries(
      keys.flatMap(({ state, name, isLinked }, index) => {
        if (!states.includes(state)) return [];
        const text = PLAIN_NAMES.includes(name) ? block(`planted${index}x`) : `planted${index}x`;
        const link = { link: "../".repeat(paths[index].split("/").length - 1) + placeOf(index) };
        return [[placeOf(index), text], ...(isLinked ? [[paths[index], link]] : [])];
      }),
    );
  const ignored = Object.keys(filesIn("ignored")).map((path) => `/${path}`);
  const root = project({
    ".gitignore": ["node_modules", ...ignored].join("\n"),
    "package.json": '{ "dependencies": { "lib": "*", "express": "*", "from-root": "*" } }',
    "packages/lib/package.json": '{ "name": "lib" }',
    "packages/lib/index.js": "",
    "node_modules/lib": { link: "../packages/lib" },
    "node_modules/express/package.json": '{ "name": "express" }',
    [join(output, "main.js")]: main,
    "art/a.psd": "",
    ...(lacks === "submodule" ? { "theme/": "" } : { "theme/a.css": "" }),
    ...Object.fromEntries(keys.map((key, index) => [`${directoryOf(key, index)}/plain.txt`, ""])),
    ...filesIn("committed", "overlooked", "ignored"),
  });
  await commitAll(root);
  write(root, filesIn("untracked"));
  for (const [index, { state }] of keys.entries())
    if (state === "overlooked") await git(root, "update-index", "--skip-worktree", placeOf(index));
  await LACKS[lacks]?.(root);
  return root;
}

/** The paths in one section of a report. */
function pathsUnder(title, report) {
  const [, section = ""] = new RegExp(`^${title}:\n((?: {2}.*\n)+)`, "m").exec(report) ?? [];
  return section
    .split("\n")
    .map((line) =>
      line.trim().replace(/^only for being committed: |\. --exclude leaves one out\.$/g, ""),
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

const all = titled(draws(SETTINGS, Number(process.env.RUNS ?? 20)));

test.concurrent.for(all.map((row, at) => [...row, at]))("%s", async ([, settings, at]) => {
  const keys = draws(KEY, 6, undefined, SEED * 10_000 + at);
  const root = await projectWith(settings, keys);
  const flags = [
    ...keys.flatMap((key, index) =>
      key.way === "included" ? ["--include", directoryOf(key, index)] : [],
    ),
    ...(settings.exclude ? ["--exclude", "*.psd", "--exclude", "plain.txt"] : []),
  ];
  const { status, stdout, stderr } = await ship(root, settings.output, "--to", "release", ...flags);
  const context = `${JSON.stringify(keys)}\n${stdout}${stderr}`;
  expect(status, context).toBe(0);

  const release = join(root, "release");
  const texts = Object.values(snapshot(release)).join();
  const left = keys.filter((_, index) => texts.includes(`planted${index}x`));
  expect(left, context).toEqual(keys.filter(mayLeave));

  const inRelease = (name) =>
    name.startsWith("release/") ? resolve(root, name) : join(release, name);
  const holdsFiles = (path) =>
    fs.existsSync(path) && (!fs.statSync(path).isDirectory() || fs.readdirSync(path).length > 0);
  const written = [...pathsUnder("Wrote", stdout), ...pathsUnder("Goes, but look at it", stdout)];
  expect(written.length, context).toBeGreaterThan(0);
  expect(
    written.filter((name) => !fs.existsSync(inRelease(name))),
    context,
  ).toEqual([]);
  expect(
    pathsUnder("Left out", stdout).filter((name) => holdsFiles(inRelease(name))),
    context,
  ).toEqual([]);
  if (left.length > 0) expect(stdout).toContain("it looks like a secret key");
  if (settings.lacks) expect(stdout).toMatch(/theme.*git (submodule|sparse-checkout|restore|lfs)/);
});
