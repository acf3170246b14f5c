import { hasCode } from "../../shared/disk/codes.js";
import { PathEscapeError } from "../../shared/errors.js";
import { ownVersion } from "../../shared/process/version.js";
import { messageOf, printable } from "../../shared/text/printable.js";
import { explainCommand, initCommand, pathCommand } from "./commands.js";
import { helpFor } from "./help.js";
import { note, print } from "./output.js";
import { readInvocation } from "./usage.js";

async function main(): Promise<void> {
  const invocation = readInvocation(process.argv.slice(2));
  if (invocation.command === "help") print(helpFor(invocation.operands[0]));
  else if (invocation.flags.version) print(ownVersion());
  else if (invocation.command === "tree") (await import("./files.js")).treeCommand(invocation);
  else if (invocation.flags.named) (await import("./named.js")).namedCommand(invocation);
  else if (invocation.command === "list") (await import("./files.js")).listCommand(invocation);
  else if (invocation.command === "check") (await import("./check.js")).checkCommand(invocation);
  else if (invocation.command === "migrate")
    (await import("./migrate.js")).migrateCommand(invocation);
  else if (invocation.command === "trace")
    await (await import("./trace.js")).traceCommand(invocation);
  else if (invocation.command === "ship") await (await import("./ship.js")).shipCommand(invocation);
  else if (invocation.command === "explain") explainCommand(invocation);
  else if (invocation.command === "init") initCommand(invocation);
  else pathCommand(invocation);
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
