import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, sandbox } from "../support/files.ts";
import { attempt, commitAll } from "../support/run.ts";
import { expectToRunFrom } from "./installed.ts";

// Slow, because npm installs every development tool in order to build it.
test("installed from a git URL, it runs the demo and the command", async () => {
  const copy = sandbox();
  for (const name of [
    "src",
    ".config",
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    "LICENSE",
  ]) {
    fs.cpSync(join(checkout, name), join(copy, name), { recursive: true });
  }
  await commitAll(copy);
  await expectToRunFrom(`git+file://${copy}`);
});

test("an import circle fails the build", async () => {
  const copy = sandbox({ node_modules: { link: join(checkout, "node_modules") } });
  for (const name of ["src", ".config", "package.json", "tsconfig.json"])
    fs.cpSync(join(checkout, name), join(copy, name), { recursive: true });
  fs.appendFileSync(
    join(copy, "src/shared/layout/paths.ts"),
    'export { installedPackageOf } from "./installed.js";',
  );
  const { status, stderr } = await attempt(process.execPath, [join(copy, ".config/build.js")]);
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: expect.stringContaining("Circular dependency"),
  });
});
