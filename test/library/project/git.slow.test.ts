// The listing against real git.
import fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { listFiles, listFilesSync } from "../../../src/library/project/index.ts";
import { sandbox, write } from "../../support/files.ts";
import { commitAll, git } from "../../support/run.ts";

async function expectAsGit(root, exclude = []) {
  const { stdout } = await git(
    root,
    "ls-files",
    "-z",
    "--others",
    "--exclude-standard",
    ...exclude.map((pattern) => `--exclude=${pattern}`),
  );
  // Git names a nested repository as "directory/", which is not a file.
  const expected = stdout
    .split("\0")
    .filter((name) => name && !name.endsWith("/"))
    .sort();
  expect(listFilesSync({ root, exclude })).toEqual(expected);
  expect(await listFiles({ root, exclude })).toEqual(expected);
  return expected;
}

const repository = (files, config = "") =>
  sandbox({
    ".git/HEAD": "ref: refs/heads/main\n",
    ".git/objects/": "",
    ".git/refs/": "",
    ".git/config": config,
    ...files,
  });

const directoryName = fc.constantFrom("a", "b", "A", "ab", "d.x", "é", "s p");
const fileName = fc.constantFrom(
  "f",
  "F",
  "f.x",
  "g.x",
  "ff",
  "#h",
  "!n",
  "t ",
  "[f]",
  "*",
  "ü",
  "Ü",
  "b\\c",
  ".d",
  "-",
);
const directories = fc.array(directoryName, { maxLength: 3 });
const part = fc.oneof(
  directoryName,
  fileName,
  fc.constantFrom(
    "*",
    "**",
    "?",
    "??",
    "*.x",
    "f*",
    "a**",
    "**b",
    "***",
    "[ab]",
    "[!a]",
    "[^f]*",
    "[A-F]",
    "[[:upper:]]",
    "[]f]",
    "[a",
    "\\#h",
    "\\!n",
    "t\\ ",
    "\\[f\\]",
    "\\*",
    "b\\\\c",
    "f\\",
  ),
);
const pattern = fc
  .tuple(
    fc.constantFrom("", "", "!"),
    fc.constantFrom("", "", "/"),
    fc.oneof(
      part,
      fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join("/")),
    ),
    fc.constantFrom("", "", "", "/", " ", "/ ", "\r"),
  )
  .map((pieces) => pieces.join(""))
  // Git 2.39 lets the "**" of "a**/b" and "/a**" cross directories, against its own manual.
  .filter((text) => !(text.includes("a**") && /\/[^ ]/.test(text)));
const patterns = fc.array(pattern, { maxLength: 5 }).map((lines) => lines.join("\n"));

test("generated trees and ignore files", { timeout: 500_000 }, async () => {
  const scenario = fc.record({
    files: fc.array(fc.tuple(directories, fileName), { minLength: 25, maxLength: 40 }),
    ignores: fc.array(fc.tuple(fc.array(directoryName, { maxLength: 1 }), patterns), {
      minLength: 1,
      maxLength: 5,
    }),
    info: patterns,
    exclude: fc.array(fc.constantFrom("f", "/a", "!g.x", "b/"), { maxLength: 1 }),
    ignoreCase: fc.boolean(),
    below: directoryName,
  });
  const agrees = async ({ files, ignores, info, exclude, ignoreCase, below }) => {
    const top = repository(
      { ".git/info/exclude": info, [`${below}/`]: "" },
      `[core]\n\tignorecase = ${ignoreCase}\n`,
    );
    write(top, Object.fromEntries(files.map(([path, name]) => [[...path, name].join("/"), ""])));
    write(
      top,
      Object.fromEntries(ignores.map(([path, text]) => [[...path, ".gitignore"].join("/"), text])),
    );
    await expectAsGit(top, exclude);
    await expectAsGit(join(top, below));
    fs.rmSync(top, { recursive: true });
  };
  await fc.assert(fc.asyncProperty(scenario, agrees), {
    seed: Number(process.env.SEED ?? 5),
    numRuns: Number(process.env.RUNS ?? 150),
  });
});

test("a deeper file re-includes a directory, but nothing is re-included below an ignored one", async () => {
  const files = {
    ".gitignore": "build/\n!build/x\n.gitignore",
    "build/x": "",
    "a/.gitignore": "!build/",
    "a/build/x": "",
  };
  expect(await expectAsGit(repository(files))).toEqual(["a/build/x"]);
});

test("symlinks are listed and not followed, not even to an ignore file", async () => {
  const files = {
    "d/x": "",
    link: { link: "d" },
    dangling: { link: "none" },
    "d/.gitignore": { link: "../rules" },
    rules: "x",
    ".gitignore": "link/",
  };
  expect(await expectAsGit(repository(files))).toEqual([
    ".gitignore",
    "d/.gitignore",
    "d/x",
    "dangling",
    "link",
    "rules",
  ]);
});

test("a nested repository is not entered, but a directory with a stray .git is", async () => {
  const top = repository({ "nested/x": "", "stray/.git/": "", "stray/x": "" });
  await commitAll(join(top, "nested"));
  await git(join(top, "nested"), "worktree", "add", "../worktree");
  expect(await expectAsGit(top)).toEqual(["stray/x"]);
});

test("a worktree shares its repository's info/exclude", async () => {
  const top = sandbox({ "main/.gitignore": ".gitignore", "main/tracked": "" });
  await commitAll(join(top, "main"));
  await git(join(top, "main"), "worktree", "add", "../linked");
  write(top, { "main/.git/info/exclude": "a\ntracked", "linked/a": "", "linked/b": "" });
  expect(await expectAsGit(join(top, "linked"))).toEqual(["b"]);
});
