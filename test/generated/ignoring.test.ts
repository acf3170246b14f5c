// The main entry's own reader of ignore rules is compared with git.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ignoringOf } from "../../src/shared/built/ignored.ts";
import { clearCache } from "../../src/shared/values/cache.ts";
import { sandbox, write } from "../support/files.ts";
import { environment } from "../support/run.ts";
import { draws } from "./draw.ts";

const PATTERNS = [
  ..."build /build build/ /build/ build/* build/** build/**/*.js **/build **/out/ *.js * /*".split(
    " ",
  ),
  ..."[Bb]uild bu?ld b* [!a]ut [z-a] app/build app/*/ app/**/out /out .* é \\#x #build build/Release".split(
    " ",
  ),
  ..."!build !build/ !*/ !app !/app/ !*.js !**/out".split(" "),
  "build  ",
  "",
];
const DIRECTORIES = "build Build build/a app/build app/x/out out .tool/out é #x app".split(" ");

test("a directory is ignored where git ignores a script in it", () => {
  const root = sandbox(Object.fromEntries(DIRECTORIES.map((name) => [`${name}/m.js`, ""])));
  const options = { cwd: root, env: { ...environment, GIT_CONFIG_GLOBAL: "/dev/null" } };
  execFileSync("git", ["init", "-q"], options);
  const files = DIRECTORIES.map((name) => `${name}/m.js`);
  const table = { first: PATTERNS, second: PATTERNS, third: PATTERNS, inner: PATTERNS };
  for (const { inner, ...top } of draws(table, Number(process.env.RUNS ?? 60))) {
    write(root, { ".gitignore": Object.values(top).join("\n"), "app/.gitignore": inner });
    clearCache();
    const input = files.join("\0");
    const byGit = spawnSync("git", ["check-ignore", "-z", "--stdin"], { ...options, input });
    const ours = files.filter((file) => ignoringOf(join(root, file)).kind === "ignored");
    expect(ours, JSON.stringify([top, inner])).toEqual(
      String(byGit.stdout).split("\0").filter(Boolean),
    );
  }
});
