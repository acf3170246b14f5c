// Asks git itself.
import type { ExecFileOptionsWithBufferEncoding } from "node:child_process";
import { join, resolve } from "node:path";
import { hasCode } from "../../shared/disk/codes.js";
import { statOfGuess } from "../../shared/disk/look.js";
import { ancestorsOf } from "../../shared/layout/paths.js";
import { builtin } from "../../shared/process/runtime.js";
import { printable, quote } from "../../shared/text/printable.js";

/** A hook gets these for its own directory. They would mislead a git that is started in another. */
const OF_HOOKS = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX"];

function processOptionsFor(root: string): ExecFileOptionsWithBufferEncoding {
  const env = { ...process.env };
  // Without a `.git`, only those variables say where the repository is.
  if (ancestorsOf(resolve(root)).some((each) => statOfGuess(join(each, ".git"))))
    for (const name of OF_HOOKS) delete env[name];
  return { env, maxBuffer: 2 ** 30, encoding: "buffer", windowsHide: true };
}

function commandFor(root: string, flags: readonly string[]): string[] {
  // A repository's own settings may name a program to run as its monitor.
  return ["-C", root, "-c", "core.fsmonitor=false", "ls-files", "-z", ...flags];
}

function refusal(root: string, error: Error, stderr: Buffer | undefined): Error {
  const reason = hasCode(error, "ENOENT")
    ? "git is not installed, or not on the PATH"
    : printable(
        stderr
          ?.toString()
          .trim()
          .replace(/\s*\n\s*/g, " ") || error.message,
      );
  return Object.assign(new Error(`Git cannot list ${quote(root)}: ${reason}.`, { cause: error }), {
    code: "ERR_GIT",
  });
}

const splitAtNul = (output: Buffer): string[] => output.toString().split("\0").filter(Boolean);

/** The names that `git ls-files` gives in `root`. */
export function lsFilesSync(root: string, flags: readonly string[]): string[] {
  try {
    return splitAtNul(
      builtin("node:child_process").execFileSync("git", commandFor(root, flags), {
        ...processOptionsFor(root),
        stdio: "pipe",
      }),
    );
  } catch (error) {
    throw refusal(root, error as Error, (error as { stderr?: Buffer }).stderr);
  }
}

export function lsFiles(root: string, flags: readonly string[]): Promise<string[]> {
  return new Promise((fulfil, reject) => {
    builtin("node:child_process").execFile(
      "git",
      commandFor(root, flags),
      processOptionsFor(root),
      (error, stdout, stderr) =>
        error ? reject(refusal(root, error, stderr)) : fulfil(splitAtNul(stdout)),
    );
  });
}
