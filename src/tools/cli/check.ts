import { printable } from "../../shared/text/printable.js";
import { check, describeFault, type CodePlace, type CheckMessage } from "../analysis/index.js";
import { rootBy } from "./locate.js";
import { counted, note, print, printJson, shortened } from "./output.js";
import type { Invocation } from "./usage.js";

export function checkCommand({ flags }: Invocation): void {
  const root = rootBy(flags);
  const { calls, findings, notes, unread, unparsed } = check(root, flags.strict);
  if (findings.length > 0) process.exitCode = 1;
  if (flags.json) {
    const placeOf = ({ file, line, column }: CodePlace): object => ({ file, line, column });
    const flat = (remark: CheckMessage): object => ({ ...placeOf(remark), ...remark.fault });
    return printJson({
      root,
      calls,
      findings: findings.map(flat),
      notes: notes.map(flat),
      unread: unread.map((call) => ({ ...placeOf(call), why: call.why })),
      unparsed,
    });
  }
  const lineOf =
    (label: string) =>
    ({ file, line, column, fault }: CheckMessage) =>
      `${shortened(file)}:${line}:${column}: ${label}${describeFault(fault, shortened)}`;
  const counts = [
    counted(calls, "call"),
    counted(findings.length, "problem"),
    ...(notes.length > 0 ? [counted(notes.length, "note")] : []),
    `${unread.length} unread.`,
  ];
  const lines = [
    ...findings.map(lineOf("")),
    ...notes.map(lineOf("note: ")),
    ...unparsed.map(
      ({ file, why }) => `${shortened(file)}: not checked, since it cannot be read: ${why}`,
    ),
    counts.join(", "),
  ];
  if (unread.length > 0)
    note(
      'A call whose path is known only at run time is not checked, and counts as "unread". --json lists them.',
    );
  if (findings.length > 0)
    note("To excuse a finding, put // from-root-ignore at the end of its line.");
  print(lines.map(printable).join("\n"));
}
