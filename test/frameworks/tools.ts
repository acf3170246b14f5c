// Real frameworks, which `npm run test:slow` installs. A test whose tool is missing fails.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:net";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inject, onTestFinished } from "vitest";
import { node24 } from "../hosts/runtimes.ts";
import { install, sandbox, write } from "../support/files.ts";
import { environment, run } from "../support/run.ts";
import { warningsIn } from "../support/sample.ts";

export const tools = join(import.meta.dirname, "tools");
/** Earlier majors that many still use. */
export const earlier = join(import.meta.dirname, "earlier");
/** Nuxt and TanStack Start. */
export const onNitro = join(import.meta.dirname, "nitro");
export const toolFile = (path) => join(tools, "node_modules", path);

const quiet = {
  NEXT_TELEMETRY_DISABLED: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  NO_COLOR: "1",
};

/** One copy of the tools beside the sandboxes, of hard links where it can be. Some tools refuse symlinks. */
function sharedModules(from) {
  const shared = join(inject("scratch"), basename(from));
  if (!fs.existsSync(shared)) {
    const staged = sandbox();
    const copy = 'cp -al "$0" "$1" 2>/dev/null || { rm -rf "$1"; cp -a "$0" "$1"; }';
    execFileSync("sh", ["-c", copy, join(from, "node_modules"), join(staged, "node_modules")]);
    try {
      fs.renameSync(staged, shared);
    } catch {
      // Another test file was quicker.
    }
  }
  return join(shared, "node_modules");
}

/** A project with these packages in its own node_modules, as an install would leave it. Tools spell its name in many ways. */
export function frameworkProject(
  files,
  marker = ".project-root",
  from = tools,
  name = "my app (é)",
) {
  const root = write(join(sandbox(), name), {
    [marker]: "",
    "package.json": '{ "name": "app", "type": "module" }',
  });
  execFileSync("cp", ["-al", sharedModules(from), join(root, "node_modules")]);
  return install(write(root, files));
}

/** SvelteKit 2's adapter takes brackets in a path for a glob. */
export const earlierProject = (files) => frameworkProject(files, undefined, earlier, "my app é");

/** The runtime and the arguments that start each tool. Astro needs a newer Node. */
const COMMANDS = {
  next: [process.execPath, "next/dist/bin/next"],
  nitro: [process.execPath, "nitropack/dist/cli/index.mjs"],
  nuxt: [node24, ".bin/nuxt"],
  astro: [node24, "astro/bin/astro.mjs"],
  astro5: [process.execPath, "astro/astro.js"],
  vite: [process.execPath, "vite/bin/vite.js"],
  vite24: [node24, "vite/bin/vite.js"],
  "react-router": [node24, ".bin/react-router"],
  "react-router-serve": [node24, ".bin/react-router-serve"],
  tsc: [process.execPath, "typescript/bin/tsc"],
  tsup: [node24, ".bin/tsup"],
  tsdown: [node24, ".bin/tsdown"],
  nest: [node24, ".bin/nest"],
  rstest: [node24, ".bin/rstest"],
  ncc: [process.execPath, ".bin/ncc"],
};

export function command(root, line, ...more) {
  const [name, ...args] = line.split(" ");
  const [runtime, script] = COMMANDS[name];
  return [runtime, [join(root, "node_modules", script), ...args, ...more]];
}

export async function build(root, line, env) {
  const { stdout, stderr } = await run(...command(root, line), {
    cwd: root,
    env: { ...quiet, ...env },
  });
  // Next says this in any CI.
  return (stdout + stderr).replace(/⚠ No build cache found.*/, "");
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a server on the loopback address. `$PORT` in its arguments stands for the port. */
export async function serve([runtime, args], cwd) {
  const port = String(await freePort());
  const child = spawn(
    runtime,
    args.map((each) => each.replace("$PORT", port)),
    {
      cwd,
      detached: true,
      env: { ...environment, ...quiet, PORT: port, HOST: "127.0.0.1", HOSTNAME: "127.0.0.1" },
    },
  );
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const stop = async () => {
    if (child.exitCode !== null || child.signalCode !== null) return;
    process.kill(-child.pid, "SIGKILL");
    await once(child, "exit");
  };
  onTestFinished(stop);

  /** The JSON at a path, once the server is up and `isReady` accepts it. */
  async function get(path, isReady = () => true) {
    let last;
    for (let tries = 0; tries < 300 && child.exitCode === null; tries++) {
      const response = await fetch(`http://127.0.0.1:${port}${path}`).catch(() => undefined);
      last = await response?.text();
      if (response?.ok && isReady(JSON.parse(last))) return JSON.parse(last);
      if (response?.status === 500) break;
      await sleep(200);
    }
    throw new Error(`No answer from ${path}: ${last}\n${output}`);
  }
  const said = async () => (await sleep(200), output);
  return { get, stop, said, warnings: async () => warningsIn(await said()) };
}
