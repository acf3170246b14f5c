// One typo is one finding, and no file takes for ever.
import { expect, test } from "vitest";
import { check } from "../../../src/tools/analysis/check.ts";
import { describeFault } from "../../../src/tools/analysis/fault.ts";
import { project, sandbox } from "../../support/files.ts";
import { ship } from "../../support/shipping.ts";

const HEAD = 'import fs from "node:fs"; import { fromApp, fromHere, fromRoot } from "from-root";\n';
const checked = (code, files = {}) =>
  check(sandbox({ ".project-root": "", "src/m.ts": HEAD + code, ...files }));

test.for([
  [{}, 1],
  [{ "x/": "" }, 0],
])("a variable that grows on each line, with %j", ([files, typos]) => {
  const code = `let s = fromRoot("x");\n${'if (c) s = s + "/p";\n'.repeat(100)}fs.readFileSync(s);`;
  const { calls, findings, unread } = checked(code, files);
  expect({ calls, findings: findings.length, unread: unread.length }).toEqual({
    calls: 1,
    findings: typos,
    unread: 0,
  });
});

test("the same typo in two places is two findings", () => {
  const code = 'const D = fromRoot("x");\nfs.readFileSync(D + "/p");\nfs.readFileSync(D + "/p");';
  expect(checked(code, { "x/": "" }).findings.map(({ line }) => line)).toEqual([3, 4]);
});

test("past its budget a file's calls are unread, and other files are still checked", () => {
  const chain = Array.from(
    { length: 1000 },
    (_, n) => `const c${n + 1} = q ? c${n} + "/a" : c${n} + "/b";\n`,
  );
  const { findings, unread } = checked(`const c0 = fromRoot("x");\n${chain.join("")}`, {
    "src/z.ts": `${HEAD}fromRoot("none");`,
  });
  expect({
    findings: findings.map(({ file }) => file.slice(-4)),
    unread: unread.map(({ why }) => why),
  }).toEqual({ findings: ["z.ts"], unread: [expect.stringContaining("steps to read")] });
});

test("the note on a directory of TypeScript gives the fix", () => {
  const [{ fault }] = checked('load(fromHere("routes"));', { "src/routes/a.ts": "" }).notes;
  expect(describeFault(fault)).toContain("{ sourceMaps: false }");
});

test.concurrent.for([
  ["confg.json", {}, 1],
  ["other.yaml", {}, 0],
  ["other.yaml", { private: true }, 1],
])("check and ship agree on fromApp(%j) in the package %j", async ([name, manifest, status]) => {
  const code = `${HEAD}fs.readFileSync(fromApp("${name}"));`;
  const root = project({
    ".gitignore": "dist",
    "package.json": JSON.stringify(manifest),
    "config.json": "",
    "src/m.js": code,
    "dist/m.js": code,
  });
  expect({
    findings: check(root).findings.length,
    shipStatus: (await ship(root, "dist", "--dry-run")).status,
  }).toEqual({ findings: status, shipStatus: status });
});
