import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { findRootFor } from "../../library/resolve/base.js";
import { explain } from "../../library/resolve/explain.js";
import { pathUnder } from "../../library/resolve/place.js";
import { hasCode } from "../../shared/disk/codes.js";
import { printable } from "../../shared/text/printable.js";
import { existingDirectory, callFromFlags, rootIn } from "./locate.js";
import { print, printJson, forOutput } from "./output.js";
import type { Invocation } from "./usage.js";

export function pathCommand({ flags, operands }: Invocation): void {
  const [call, start] = callFromFlags(flags, operands);
  print(forOutput(pathUnder(rootIn(call, findRootFor(call, start)), call)));
}

const APPLICATION_ORDER = [
  "Inside a program, fromApp uses an override if there is one. Otherwise it starts at the first of these:",
  "  1. the script that pm2 runs",
  "  2. LAMBDA_TASK_ROOT, under Lambda's launcher",
  "  3. the project that is installing, in a dependency's install script",
  "  4. the program that the main thread started with, unless it is a dependency's",
  "  5. the working directory, outside any node_modules",
];

export function explainCommand({ flags }: Invocation): void {
  const [call, start] = callFromFlags(flags);
  const result = findRootFor(call, start);
  const explanation = explain(start, result);
  const { root, reason, marker, caller, searched } = explanation;
  const because = {
    marker: `it is the nearest directory that matches ${marker}`,
    package: "it is the directory of an installed package",
    override: "FROM_ROOT_DIR names it",
    fallback: "it is the fallback",
  };
  const lines = [
    `Start:    ${caller}`,
    ...searched.map(
      (directory, index) => `${index === 0 ? "Searched:" : "         "} ${directory}`,
    ),
    ...(result.passedOver ?? []).map((sentence) => `Note:     ${sentence}`),
    `Root:     ${root ?? "none"}`,
    ...(reason ? [`Because:  ${because[reason]}`] : []),
    "",
    ...APPLICATION_ORDER,
  ];
  if (flags.json) printJson(explanation);
  else print(lines.map(printable).join("\n"));
  rootIn(call, result);
}

export function initCommand({ operands: [directory = "."] }: Invocation): void {
  const marker = join(existingDirectory(directory), ".project-root");
  try {
    writeFileSync(marker, "", { flag: "wx" });
    print(`Created ${printable(marker)}`);
  } catch (error) {
    if (!hasCode(error, "EEXIST")) throw error;
    print(`${printable(marker)} already exists`);
  }
}
