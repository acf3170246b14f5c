import fs from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { checkout, sandbox } from "../support/files.ts";
import { node, run, tool } from "../support/run.ts";

/** Installs the library into a copy of the demo outside the checkout, and runs the demo and the command. */
export async function expectToRunFrom(source) {
  const app = sandbox({ "package.json": '{ "type": "module" }' });
  for (const name of [".project-root", "config.json", "tsconfig.json", "src"]) {
    fs.cpSync(join(checkout, "fixtures/demo", name), join(app, name), { recursive: true });
  }
  const { stderr } = await run("npm", ["install", "--prefer-offline", "--no-audit", source], {
    cwd: app,
  });
  expect(stderr).not.toContain("install-scripts");
  await run(tool("tsc"), ["-p", app, "--typeRoots", join(checkout, "node_modules/@types")]);
  await node([join(app, "dist/reports/monthly/total.js")]);
  expect(JSON.parse(fs.readFileSync(join(app, "out/monthly/total.json")))).toEqual({
    title: "Fruit sold",
    total: 42,
  });
  expect(
    (await run(join(app, "node_modules/.bin/from-root"), [], { cwd: join(app, "src") })).stdout,
  ).toBe(`${app}\n`);
}
