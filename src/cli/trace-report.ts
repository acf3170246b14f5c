// What `trace` says.
import { relative } from "node:path";
import { toPosix } from "../shared/layout/paths.js";
import type { Recorded } from "../trace/records.js";
import { findingsIn, type Finding } from "../trace/report/findings.js";
import { chdirLineFor, fixFor } from "../trace/report/fix.js";
import { gapsIn, hasWatched } from "../trace/report/gaps.js";
import { shortened } from "./output.js";

const WIDEST_COLUMN = 45;

function cellsOf(finding: Finding): string[] {
  const { at, library, use } = finding;
  const path = toPosix(relative(use.cwd, use.path)) || ".";
  const did = use.action === "missed" ? `looked for ${path} (missing)` : `${use.action} ${path}`;
  return [
    at ? `${shortened(at.file)}:${at.line}` : "(no line)",
    library ? `${library} ${did}` : did,
    fixFor(finding),
  ];
}

function table(rows: readonly string[][]): string[] {
  const widths = [0, 1].map((at) =>
    Math.min(WIDEST_COLUMN, Math.max(...rows.map((row) => row[at]!.length))),
  );
  return rows.map((row) => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("   "));
}

export function report(
  records: readonly Recorded[],
  typed: readonly string[],
): { lines: string[]; count: number } {
  const findings = findingsIn(
    records.filter((each) => each.kind === "use"),
    typed,
  );
  const [count, gaps] = [findings.length, gapsIn(records)];
  if (count === 0) {
    const verdict = !hasWatched(records)
      ? "from-root watched nothing: no program ran in Node. It cannot watch Bun or Deno, or a command that replaces NODE_OPTIONS."
      : gaps.length > 0
        ? "from-root could watch only part of this run, and saw no fault in that part."
        : "No path in this run depended on the working directory.";
    return { lines: [verdict, ...gaps], count };
  }
  // A child or a worker has the directory of the script that started it.
  const first = records.flatMap((each) => (each.kind === "start" ? [each.main ?? ""] : []));
  const main = findings
    .toSorted((a, b) => first.indexOf(a.use.argv[0] ?? "") - first.indexOf(b.use.argv[0] ?? ""))
    .find((each) => each.main)?.main;
  const lines = [
    `${count} ${count === 1 ? "path depends" : "paths depend"} on the working directory:`,
    ...table(findings.map(cellsOf)),
    ...gaps,
    main === undefined
      ? "To fix all at once, start the program with: node --import from-root/chdir"
      : `To fix all at once, make this the first import of ${shortened(main)}: ${chdirLineFor(main)}`,
  ];
  return { lines, count };
}
