import { hasCode } from "../../shared/disk/codes.js";
import { PathEscapeError } from "../../shared/errors.js";
import { ownVersion } from "../../shared/process/version.js";
import { messageOf, printable } from "../../shared/text/printable.js";
import { explainCommand, initCommand, pathCommand } from "./commands.js";
import { helpFor } from "./help.js";
import { note, print } from "./output.js";
import { readInvocation, type Invocation } from "./usage.js";

/** Each command loads only its own code. */
async function runCommand(invocation: Invocation): Promise<void> {
  if (invocation.flags.named) return (await import("./named.js")).namedCommand(invocation);
  switch (invocation.command) {
    case "tree":
      return (await import("./files.js")).treeCommand(invocation);
    case "list":
      return (await import("./files.js")).listCommand(invocation);
    case "check":
      return (await import("./check.js")).checkCommand(invocation);
    case "migrate":
      return (await import("./migrate.js")).migrateCommand(invocation);
    case "trace":
      return (await import("./trace.js")).traceCommand(invocation);
    case "ship":
      return (await import("./ship.js")).shipCommand(invocation);
    case "explain":
      return explainCommand(invocation);
    case "init":
      return initCommand(invocation);
    default:
      return pathCommand(invocation);
  }
}

async function main(): Promise<void> {
  const invocation = readInvocation(process.argv.slice(2));
  if (invocation.command === "help") print(helpFor(invocation.operands[0]));
  else if (invocation.flags.version) print(ownVersion());
  else await runCommand(invocation);
}

function fail(error: Error): void {
  const isUsage = error instanceof TypeError || error instanceof PathEscapeError;
  // The library's messages have their own line breaks; in the system's, one is part of a file's name.
  const message =
    "syscall" in error ? messageOf(error) : error.message.split("\n").map(printable).join("\n");
  note(message + (isUsage ? "\nSee from-root --help." : ""));
  process.exitCode = isUsage ? 2 : 1;
}

process.stdout.on("error", (error: Error) => {
  if (!hasCode(error, "EPIPE", "EOF")) fail(error);
});
main().catch(fail);
