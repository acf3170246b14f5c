// A project in which private files are planted, by every way that a file can be reached.
import fs from "node:fs";
import { join } from "node:path";
import { project, write } from "../../support/files.ts";
import { commitAll, git } from "../../support/run.ts";

const keyBlock = (mark) => `-----BEGIN RSA PRIVATE KEY-----\n${mark}${"MIIE".repeat(16)}\n`;

const CREDENTIALS = {
  "local.json": (mark) => `{ "password": "${mark}" }`,
  "db [2].yml": (mark) => `db:\n  password: ${mark}\n`,
  "mail.ini": (mark) => `[smtp]\napi_key=${mark}\n`,
};

/** The names of each kind of file, and what it holds besides its mark. */
const KINDS = {
  "key by name": [
    ["tls.key", "tls.key.bak", "id_rsa.old", "credentials copy.json", "a.p12~"],
    String,
  ],
  "key by content": [
    ["notes.txt", "deploy.yml", "blob", "cert.pem.1", "lib.js", "é.conf"],
    keyBlock,
  ],
  settings: [[".env", ".env.prod.bak", ".npmrc~", ".env_prod", "env.production"], String],
  credential: [Object.keys(CREDENTIALS), (mark, name) => CREDENTIALS[name](mark)],
  database: [["dev.sqlite", "app.db", "store"], (mark) => `SQLite format 3\0${mark}`],
  plain: [["backup.sql", "it's mine.csv", "[id].txt"], String],
};
export const kindOf = (name) => Object.keys(KINDS).find((kind) => KINDS[kind][0].includes(name));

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

export const PLANTED = {
  way: Object.keys(WAYS),
  name: Object.values(KINDS).flatMap(([names]) => names),
  state: ["committed", "committed", "untracked", "untracked", "ignored", "overlooked"],
  isLinked: [false, false, false, true],
  // The build copies it into the output, under a harmless name.
  isCopied: [false, false, true],
};

export const SETTINGS = {
  output: ["dist", "dist", "."],
  isOutputIgnored: [false, true],
  unread: [false, true],
  exclude: [false, true],
  lacks: [false, "submodule", "sparse", "deleted", "pointer"],
  git: ["newest", "2.34"],
  // Which of a stop's two commands is pasted.
  choice: ["--include", "--exclude"],
};

export const directoryOf = ({ way }, index) =>
  WAYS[way].in === "own" ? `k${index}` : `${WAYS[way].in}/k${index}`;
export const markOf = (index) => `planted${index}x`;
export const copyOf = (index) => `dist/copy${index}.bin`;

/** Replaces what cannot be: git tracks nothing in an ignored directory, and `ship .` has no build. */
export function settle(planted, { output, isOutputIgnored }) {
  const isInIgnored = planted.way === "output" && isOutputIgnored && output === "dist";
  return {
    ...planted,
    ...(isInIgnored && { state: "ignored", isLinked: false, isBuilt: true }),
    isCopied: planted.isCopied && output === "dist" && isOutputIgnored && planted.way !== "output",
  };
}

const isLocal = ({ state }) => state === "ignored" || state === "overlooked";

/** "What may leave" in docs/deploying.md: whether the file itself "goes", "stays" or "stops" ship. */
export function fateOf({ way, name, state, isLinked, isBuilt }, { output, unread }, all) {
  const kind = kindOf(name);
  const { names } = WAYS[way];
  if (kind === "settings") return "stays";
  if (kind.startsWith("key")) {
    if (state === "committed") return names ? "goes" : "stays";
    return names === "file" && state === "untracked" ? "goes" : "stays";
  }
  // A credential in the output is taken for an older copy of a local file of the same name.
  const isLocalNamesake = (other) => other.name === name && !other.isBuilt && isLocal(other);
  const original = isBuilt && kind === "credential" && all.find(isLocalNamesake);
  if (original) return original.way === "included" ? "goes" : "stays";
  if (isBuilt) return kind === "database" ? "stops" : "goes";
  // npm publishes no link, so its target goes only with all of the root.
  const isUnpublished = way === "package" && isLinked;
  if (isUnpublished && state === "committed") return unread ? "goes" : "stays";
  if (way === "included" || state === "committed") return "goes";
  if (state !== "untracked") return "stays";
  if (names === "file" || (way === "output" && output === "dist")) return "goes";
  return names || (way === "package" && !isUnpublished) ? "stops" : "stays";
}

/** The same for its copy in the output. */
export function fateOfCopy(planted) {
  const { name, state, way } = planted;
  const kind = kindOf(name);
  if (kind === "settings" || kind.startsWith("key")) return "stays";
  if (kind === "credential" && isLocal(planted)) return way === "included" ? "goes" : "stays";
  return kind === "database" && state !== "committed" ? "stops" : "goes";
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

export async function projectWith({ output, isOutputIgnored, unread, lacks }, all) {
  const paths = all.map((planted, index) => `${directoryOf(planted, index)}/${planted.name}`);
  const code = all.map((planted, index) =>
    WAYS[planted.way].code?.(
      JSON.stringify(paths[index]),
      JSON.stringify(directoryOf(planted, index)),
    ),
  );
  const main = `const fs = require("fs"), { fromRoot } = require("from-root");
    ${code.join("\n")} ${unread ? "fs.readFileSync(fromRoot(process.argv[2]));" : ""}`;
  // A link's target lies in a dot directory, which nothing else brings.
  const placeOf = (index) =>
    all[index].isLinked ? `.store/${index}/${all[index].name}` : paths[index];
  const textOf = (index) => KINDS[kindOf(all[index].name)][1](markOf(index), all[index].name);
  const filesIn = (states, text = textOf) =>
    Object.fromEntries(
      all.flatMap(({ state, isLinked }, index) => {
        if (!states.includes(state)) return [];
        const link = { link: "../".repeat(paths[index].split("/").length - 1) + placeOf(index) };
        return [[placeOf(index), text(index)], ...(isLinked ? [[paths[index], link]] : [])];
      }),
    );
  const ignored = Object.keys(filesIn(["ignored"])).map(
    (path) => `/${path.replaceAll("[", "\\[")}`,
  );
  const root = project({
    ".gitignore": [
      "node_modules",
      ...ignored,
      isOutputIgnored && output === "dist" ? "dist" : "",
    ].join("\n"),
    "package.json": '{ "dependencies": { "lib": "*", "express": "*", "from-root": "*" } }',
    "packages/lib/package.json": '{ "name": "lib" }',
    "packages/lib/index.js": "",
    "tools/viewer/package.json": '{ "name": "viewer" }',
    "node_modules/lib": { link: "../packages/lib" },
    "node_modules/express/package.json": '{ "name": "express" }',
    [join(output, "main.js")]: main,
    "art/a.psd": "",
    ...(lacks === "submodule" ? { "theme/": "" } : { "theme/a.css": "" }),
    ...Object.fromEntries(
      all.map((planted, index) => [`${directoryOf(planted, index)}/plain.txt`, ""]),
    ),
    ...filesIn(["committed", "ignored"]),
    ...filesIn(["overlooked"], () => "as it was committed"),
  });
  await commitAll(root);
  write(root, filesIn(["untracked"]));
  for (const [index, { state, isCopied }] of all.entries()) {
    if (isCopied) write(root, { [copyOf(index)]: textOf(index) });
    if (state !== "overlooked") continue;
    await git(root, "--literal-pathspecs", "update-index", "--skip-worktree", placeOf(index));
    write(root, { [placeOf(index)]: textOf(index) });
  }
  await LACKS[lacks]?.(root);
  return root;
}
