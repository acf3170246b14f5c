import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { listFiles, listFilesSync } from "../../../src/library/project/index.ts";
import { sandbox, write } from "../../support/files.ts";
import { commitAll, git } from "../../support/run.ts";

describe.for([
  ["listFiles", listFiles],
  ["listFilesSync", async (options) => listFilesSync(options)],
])("%s", ([, list]) => {
  test("git: true gives the tracked and the unignored files", async () => {
    const root = sandbox({ "tracked.log": "", deleted: "", "src/a\tb\né": "" });
    await commitAll(root);
    fs.rmSync(join(root, "deleted"));
    write(root, {
      ".gitignore": "*.log",
      "new.log": "",
      "new.txt": "",
      "mine.swp": "",
      "nested/a": "",
    });
    await git(join(root, "nested"), "init");
    vi.stubEnv("XDG_CONFIG_HOME", sandbox({ "git/ignore": "*.swp" }));
    expect(await list({ root, git: true })).toEqual([
      ".gitignore",
      "new.txt",
      "src/a\tb\né",
      "tracked.log",
    ]);
    expect(await list({ root, git: true, exclude: ["src/", "*.txt"] })).toEqual([
      ".gitignore",
      "tracked.log",
    ]);
    expect(await list({ root: join(root, "src"), git: true })).toEqual(["a\tb\né"]);
    expect(await list({ root })).toEqual([".gitignore", "mine.swp", "new.txt", "src/a\tb\né"]);
  });

  test("and is a clear error without a repository or without git", async () => {
    const root = sandbox();
    await expect(list({ root, git: true })).rejects.toMatchObject({
      code: "ERR_GIT",
      message: expect.stringContaining("not a git repository"),
    });
    vi.stubEnv("PATH", root);
    await expect(list({ root, git: true })).rejects.toThrow("git is not installed");
  });

  test("an ignored name that is not UTF-8 does not stop it", async () => {
    const root = sandbox({ ".gitignore": "*.log\ncaf?/", "\ufffd": "" });
    fs.writeFileSync(Buffer.from(`${root}/\xe9.log`, "latin1"), "");
    fs.mkdirSync(Buffer.from(`${root}/caf\xe9`, "latin1"));
    expect(await list({ root })).toEqual([".gitignore", "\ufffd"]);
  });
});
