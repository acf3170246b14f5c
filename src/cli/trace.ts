// The command `trace`. Standard output is the program's, so the report goes to standard error.
import { hasCode } from "../shared/disk/codes.js";
import { printable, quote } from "../shared/text/printable.js";
import { runWatched } from "../trace/run.js";
import { asCommand, note } from "./output.js";
import type { Invocation } from "./usage.js";

export async function traceCommand({ operands }: Invocation): Promise<void> {
  const [program] = operands;
  if (!program) throw new TypeError("Name the command to run, as in: from-root trace npm start");
  const run = await runWatched(operands, asCommand(operands)).catch((error: unknown) => {
    if (!hasCode(error, "ENOENT", "EACCES") || !("spawnargs" in (error as object))) throw error;
    const isMissing = hasCode(error, "ENOENT");
    note(
      `The command ${quote(program)} ${isMissing ? "was not found" : "cannot be run: it is not executable"}.`,
    );
    process.exitCode = isMissing ? 127 : 126;
  });
  if (!run) return;
  // The program does not wait for the code that reads sources.
  const { lines, count } = (await import("./trace-report.js")).report(run.records, operands);
  if (count === 0 && run.status) lines.push("The command failed, so it may not have got far.");
  await new Promise((resolve) =>
    process.stderr.write(`${lines.map(printable).join("\n")}\n`, resolve),
  );
  process.exitCode = run.status || Number(count > 0 || run.signal !== null);
  if (run.signal) process.kill(process.pid, run.signal);
}
