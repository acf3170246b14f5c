import { describe, expect, test } from "vitest";
import { toolFile, tools } from "../../frameworks/tools.ts";
import { node24 } from "../../hosts/runtimes.ts";
import { checkout, project } from "../../support/files.ts";
import { attempt } from "../../support/run.ts";
import { installedIn, testEslint } from "./eslint-cases.ts";

describe("ESLint 10", () => testEslint(installedIn(checkout, "eslint")));
describe("ESLint 9", () => testEslint(installedIn(tools, "eslint9")));

test("oxlint runs the rule", async () => {
  const cwd = project({
    ".oxlintrc.json": JSON.stringify({
      jsPlugins: ["from-root/eslint"],
      rules: { "from-root/check": "error" },
    }),
    "config.json": "",
    "m.ts":
      'import { fromRoot } from "from-root";\nexport const a: string = fromRoot("confg.json");',
  });
  expect(await attempt(node24, [toolFile("oxlint/bin/oxlint"), "m.ts"], { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('The nearest name is "config.json"'),
  });
});
