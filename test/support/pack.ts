// Builds and packs the library once for a whole run.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, readdirSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup(project) {
  // Each project inherits this setup, and also what the root provides.
  if (!project.isRootProject()) return undefined;
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "from-root-")));
  chmodSync(scratch, 0o755); // some tests run as another user
  execFileSync("npm", ["pack", "--pack-destination", scratch], {
    cwd: join(import.meta.dirname, "../.."),
    stdio: "pipe",
  });
  const tarball = join(scratch, readdirSync(scratch)[0]);
  execFileSync("tar", ["-xzf", tarball], { cwd: scratch });
  project.provide("scratch", scratch);
  project.provide("tarball", tarball);
  return () => rm(scratch, { recursive: true, force: true });
}
