import { spawn } from "node:child_process";
import { join } from "node:path";
import { inject } from "vitest";
import { bind } from "./bind.ts";
import { checkout, write } from "./files.ts";

/** The variables of the test runner, npm and git would leak into the tools under test. */
export const environment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(VITEST|NODE_ENV|NODE_PATH|GIT_|npm_(package|lifecycle|config_(local_prefix|allow))|TEST$)/.test(
        name,
      ),
  ),
);

/** Runs a program, by default in a directory that has nothing to do with it. */
export function attempt(
  command,
  args,
  { cwd = inject("scratch"), env = {}, input = "", ...options } = {},
) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      cwd,
      env: { ...environment, NO_COLOR: "1", ...env },
      ...options,
    });
    const result = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"])
      child[stream]?.setEncoding("utf8").on("data", (text) => (result[stream] += text));
    child.on("error", reject).on("close", (status) => resolve({ ...result, status }));
    child.stdin?.on("error", () => {}).end(input);
  });
}

export async function run(command, args, options) {
  const result = await attempt(command, args, options);
  if (result.status !== 0)
    throw new Error(`${command} ${args.join(" ")} failed:\n${result.stdout}${result.stderr}`);
  return result;
}

export const node = (args, options) => run(process.execPath, args, options);
export const tool = (name) => join(checkout, "node_modules/.bin", name);

export function git(cwd, ...args) {
  const settings = [
    "user.name=test",
    "user.email=test@example.com",
    "protocol.file.allow=always",
    "core.excludesFile=",
  ];
  return run("git", [...settings.flatMap((each) => ["-c", each]), ...args], {
    cwd,
    env: { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" },
  });
}

export async function commitAll(directory) {
  await git(directory, "init");
  await git(directory, "add", "-A");
  await git(directory, "commit", "-m", "All");
}

/** The start of a script: the library as `lib`, `show` to print a value, `code` to catch an error's. */
export function prelude(file) {
  const load = /\.m?ts$|\.mjs$/.test(file)
    ? 'import * as lib from "from-root";'
    : 'const lib = require("from-root");';
  return `${load} const show = (value) => console.log(JSON.stringify(value));
    const code = (call) => { try { return call(); } catch (error) { return error.code ?? error.message; } };\n`;
}

/** Writes a script into a project, runs it, and gives what it showed. */
export async function shown(
  directory,
  file,
  source,
  { flags = [], runtime = process.execPath, ...options } = {},
) {
  const code = prelude(file) + source;
  write(directory, { [file]: code });
  if (process.env.BOUND)
    write(directory, { [file]: bind(code, join(directory, file))?.code ?? code });
  return JSON.parse((await run(runtime, [...flags, join(directory, file)], options)).stdout);
}
