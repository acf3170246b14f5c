import { dirname, resolve } from "node:path";
import { projectRootOf } from "../root/search.js";
import { realPath, statOfGuess } from "../shared/disk/look.js";
import { isWithin } from "../shared/layout/paths.js";
import { printable } from "../shared/text/printable.js";
import { readPath, wrongArgument } from "../shared/values/arguments.js";
import type { Remark } from "../ship/plan.js";
import { ship } from "../ship/ship.js";
import { existingDirectory, rootBy } from "./locate.js";
import { counted, print, shortened } from "./output.js";
import type { Invocation } from "./usage.js";

function section(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [`${title}:`, ...[...new Set(lines)].map((line) => `  ${line}`)];
}

export function shipCommand({ flags, operands: [directory] }: Invocation): void {
  if (directory === undefined)
    throw new TypeError("Name the directory that the build wrote, as in: from-root ship dist");
  const output = realPath(existingDirectory(directory));
  const here = projectRootOf(process.cwd());
  // The project that the command is run in may itself lie in another.
  const root =
    here !== undefined && isWithin(output, here)
      ? here
      : (projectRootOf(dirname(output)) ?? here ?? rootBy(flags));
  const included = (flags.include ?? []).map((given) => {
    const path = resolve(readPath(given, "--include"));
    if (statOfGuess(path) && isWithin(root, path) && path !== root) return path;
    throw wrongArgument("--include", "an existing path below the root", given);
  });
  const isDryRun = flags["dry-run"] ?? false;
  const { plan, written } = ship({ root, output, included, isDryRun });

  const groups = new Map<string, number>();
  for (const [to, item] of written) {
    const group = "group" in item ? item.group : to;
    groups.set(group, (groups.get(group) ?? 0) + Number(group !== to));
  }
  const remarks = (all: Remark[]): string[] =>
    all.map(({ about, why }) => `${shortened(about)}: ${why}.`.replace(/\.\.$/, "."));
  const lines = [
    ...section(
      isDryRun ? "Would write" : "Wrote",
      Array.from(
        groups,
        ([path, count]) => shortened(path) + (count > 0 ? ` (${counted(count, "file")})` : ""),
      ),
    ),
    ...(groups.size === 0 ? [`${shortened(output)} is up to date.`] : []),
    ...section("Left out", remarks(plan.leftOut)),
    ...section("Calls that were not read, whose files --include takes", remarks(plan.unread)),
    ...section("Could not be shipped", remarks(plan.problems)),
  ];
  print(lines.map(printable).join("\n"));
  if (plan.problems.length > 0) process.exitCode = 1;
}
