// Gives each run of the tests one temporary directory.
import { chmodSync, mkdtempSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup(project) {
  // Each project inherits this setup, and also what the root provides.
  if (!project.isRootProject()) return undefined;
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "from-root-")));
  chmodSync(scratch, 0o755); // some tests run as another user
  project.provide("scratch", scratch);
  process.env.VITEST_SCRATCH = scratch; // for pack.ts, which also runs outside the tests
  return () => rm(scratch, { recursive: true, force: true });
}
