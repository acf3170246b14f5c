// Builds and packs the library when a test first needs it, and only once for a whole run.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";

/** As it is before any test has changed it. */
const env = { ...process.env };

const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** Whether this worker is the first to ask. Only one of them can make the directory. */
function claim(directory) {
  try {
    fs.mkdirSync(directory);
    return true;
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}

function packInto(directory) {
  try {
    const checkout = join(import.meta.dirname, "../..");
    execFileSync("npm", ["pack", "--pack-destination", directory], {
      cwd: checkout,
      env,
      stdio: "pipe",
    });
    const tarball = join(directory, fs.readdirSync(directory)[0]);
    execFileSync("tar", ["-xzf", tarball], { cwd: directory, env });
    return { tarball, packed: join(directory, "package") };
  } catch (error) {
    return { failure: error.message };
  }
}

/** Gives the `tarball`, and the directory that it was unpacked into, `packed`. */
export function pack() {
  const directory = join(process.env.VITEST_SCRATCH, "pack");
  const report = join(directory, "report.json");
  if (claim(directory)) {
    fs.writeFileSync(`${report}.part`, JSON.stringify(packInto(directory)));
    fs.renameSync(`${report}.part`, report);
  }
  while (!fs.existsSync(report)) sleep(100);
  const { failure, ...paths } = JSON.parse(fs.readFileSync(report, "utf8"));
  if (failure) throw new Error(failure);
  return paths;
}
