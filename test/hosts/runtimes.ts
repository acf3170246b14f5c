// The binaries that `npm run test:slow` installs. A test whose binary is missing fails.
import { join, win32 } from "node:path";
import { expect } from "vitest";
import { sandbox } from "../support/files.ts";
import { attempt, run } from "../support/run.ts";

const installed = (path) => join(import.meta.dirname, "runtimes/node_modules", path);

export const bun = installed(".bin/bun");
export const bun13 = installed("bun13/bin/bun");
export const deno = installed(".bin/deno");
export const pnpm = installed(".bin/pnpm");
export const node22 = installed("node22/bin/node");
export const node24 = installed("node24/bin/node");
export const node26 = installed("node26/bin/node");
/** The directory that holds git 2.34. */
export const oldGit = installed("git234/bin");

export const onDriveZ = (path) => win32.join("Z:\\", path);

let ready;
const env = { WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=", LC_ALL: "C.UTF-8" };

/** Runs Windows Node under Wine. Its output goes through a file, since it cannot use this side's pipes. */
export async function windowsNode(args, options = {}) {
  env.WINEPREFIX ??= sandbox();
  await (ready ??= run("winecfg", ["-v", "win10"], { env, stdio: "ignore" }));
  const output = join(sandbox({ output: "" }), "output");
  const script =
    'output=$1; shift; wine "$@" </dev/null >"$output" 2>&1; status=$?; cat "$output"; exit $status';
  const command = ["-c", script, "sh", output, installed("node-windows/node.exe"), ...args];
  const result = await run("sh", command, { ...options, env: { ...env, ...options.env } });
  expect(result.stdout).not.toContain("FROM_ROOT_");
  return result;
}

/** The directory that Wine serves as \\host\share, without a network. */
export function shareOfWine() {
  return join(env.WINEPREFIX, "dosdevices/unc/host/share");
}

export async function stopWine() {
  if (ready) await attempt("wineserver", ["-k"], { env, stdio: "ignore" });
}
