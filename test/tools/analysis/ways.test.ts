import { describe, expect, test } from "vitest";
import { check } from "../../../src/tools/analysis/check.ts";
import { project, sandbox } from "../../support/files.ts";
import { node } from "../../support/run.ts";
import { warningsIn } from "../../support/sample.ts";
import { deploy, ship } from "../../support/shipping.ts";
import { bundlers } from "../plugin/bundlers.ts";
import { filesOf, OTHERS, READS } from "./ways.ts";

function checked(way, isMistyped) {
  const { findings, notes, unread, unparsed } = check(
    sandbox({ ".project-root": "", ...filesOf(way, 0, isMistyped) }),
  );
  return [
    ...findings.map(({ fault }) => fault.kind),
    ...notes.map(() => "note"),
    ...unread.map(({ why }) => why),
    ...unparsed,
  ];
}

describe("check", () => {
  test.for(Object.entries(READS))("%s", ([, way]) => {
    expect({ asWritten: checked(way, false), withTypo: checked(way, true) }).toEqual({
      asWritten: [],
      withTypo: ["missing"],
    });
  });

  test.for(Object.entries(OTHERS))("%s", ([, way]) => {
    expect(checked(way, false)).toEqual([]);
  });
});

test.concurrent.for([
  ["in place", [], "dist", "main.js"],
  ["as a mirror", ["--to", "release"], "release", "dist/main.js"],
])("every way runs once it is shipped %s", async ([, flags, top, main]) => {
  const ways = [...Object.values(READS), ...Object.values(OTHERS)];
  const root = project({
    ".gitignore": "dist\nnode_modules\n",
    "package.json": '{ "type": "module" }',
    "src/main.js": `${ways.map((_, number) => `import "./w${number}/m.ts";`).join("")} console.log("done");`,
    ...Object.assign({}, ...ways.map((way, number) => filesOf(way, number))),
  });
  await bundlers.esbuild(root, 'format: "esm"');
  const { status, stdout } = await ship(root, "dist", ...flags);
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.not.stringContaining("not read"),
  });
  const result = await node([`${deploy(root, top)}/${main}`, "a"]);
  expect({ stdout: result.stdout, warnings: warningsIn(result.stderr) }).toEqual({
    stdout: "done\n",
    warnings: [],
  });
});
