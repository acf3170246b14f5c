import { check, type Fault } from "../analysis/check.js";
import type { ReadCall } from "../analysis/project.js";
import { printable, quote } from "../shared/text/printable.js";
import { rootBy } from "./locate.js";
import { counted, print, printJson, shortened } from "./output.js";
import type { Invocation } from "./usage.js";

function describe({ kind, path = "", nearest, message }: Fault): string {
  const [named, near] = [path, nearest ?? ""].map((each) => quote(shortened(each)));
  if (kind === "throws") return `this call throws: ${message}`;
  if (kind === "case") return `${named} is spelt ${near} on disk, and would be missing on Linux.`;
  return `${named} does not exist.${nearest === undefined ? "" : ` The nearest name is ${near}.`}`;
}

export function checkCommand({ flags }: Invocation): void {
  const root = rootBy(flags);
  const { calls, findings, unread, unparsed } = check(root);
  if (findings.length > 0) process.exitCode = 1;
  if (flags.json) {
    const placeOf = ({ file, line, column }: ReadCall): object => ({ file, line, column });
    return printJson({
      root,
      calls,
      findings: findings.map((call) => ({ ...placeOf(call), ...call.fault })),
      unread: unread.map((call) => ({ ...placeOf(call), why: call.why })),
      unparsed,
    });
  }
  const lines = [
    ...findings.map(
      ({ file, line, column, fault }) => `${shortened(file)}:${line}:${column}: ${describe(fault)}`,
    ),
    ...unparsed.map(
      ({ file, why }) => `${shortened(file)}: not checked, since it cannot be read: ${why}`,
    ),
    `${counted(calls, "call")}, ${counted(findings.length, "problem")}, ${unread.length} unread.`,
  ];
  print(lines.map(printable).join("\n"));
}
