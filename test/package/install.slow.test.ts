import fs from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { checkout, sandbox } from "../support/files.ts";
import { commitAll } from "../support/run.ts";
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
