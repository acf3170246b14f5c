import { dirname, join, relative, resolve } from "node:path";
import { projectRootOf } from "../../library/root/search.js";
import { runSync } from "../../shared/disk/io.js";
import { entriesOf, isDirectory, isFile, realPath, statOfGuess } from "../../shared/disk/look.js";
import { physicalPath } from "../../shared/disk/physical.js";
import { isWithin } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import { asCommand } from "../../shared/text/shell.js";
import { readPath, wrongArgument } from "../../shared/values/arguments.js";
import {
  abandonedIn,
  changesFor,
  planShipment,
  refuseOutput,
  writeInPlace,
  writeRelease,
  type Order,
  type Plan,
} from "../ship/index.js";
import { existingDirectory, rootBy } from "./locate.js";
import { print } from "./output.js";
import { withProgress } from "./progress.js";
import { report, type Outcome } from "./ship-report.js";
import type { Invocation } from "./usage.js";

function readOrder({ flags, operands: [directory] }: Invocation): Order {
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
  if (output === root && flags.to === undefined)
    throw new TypeError(
      `${quote(output)} is the project's root. Name the directory that the build wrote; or, with no build, add --to <release>.`,
    );
  if (output !== root && (isWithin(output, root) || statOfGuess(join(output, ".git"))))
    refuseOutput(output, "is, or holds, the project's root");
  const release = flags.to === undefined ? undefined : readRelease(flags.to, root, output);
  const excluded = (flags.exclude ?? []).map((given) => readPath(given, "--exclude"));
  return { root, output, included, excluded, withPackages: !flags["no-packages"], release };
}

function readRelease(given: string, root: string, output: string): string {
  const release = runSync(physicalPath(resolve(readPath(given, "--to"))));
  if (!isWithin(root, output))
    refuseOutput(output, `lies outside the root, ${quote(root)}, so it has no place in a mirror`);
  if (isWithin(output, release) && !isFile(join(output, "package.json")) && output !== root)
    throw wrongArgument("--to", "a directory outside the output", given);
  const isEmpty =
    isDirectory(release) && entriesOf(release).length === abandonedIn(release, release).length;
  if (statOfGuess(release) && !isEmpty)
    throw new Error(`${quote(given)} is not an empty directory. Remove it, or name another.`);
  return release;
}

async function shipTo(order: Order, isDryRun: boolean): Promise<[Plan, Outcome]> {
  const { plan } = await planShipment(order);
  const isSound = plan.problems.length === 0;
  if (isSound && !isDryRun)
    await withProgress("Copying", plan.items.size, (advance) => writeRelease(plan, advance));
  return [
    plan,
    { written: isSound ? plan.items : new Map<string, never>(), isDryRun, isRelease: true },
  ];
}

async function shipInPlace(order: Order, isDryRun: boolean): Promise<[Plan, Outcome]> {
  const { plan, earlier } = await planShipment(order);
  const changes = await withProgress("Comparing", plan.items.size, (advance) =>
    changesFor(plan, earlier, order.root, advance),
  );
  if (!isDryRun)
    await withProgress("Copying", changes.written.size, (advance) =>
      writeInPlace(plan, changes, advance),
    );
  return [plan, { ...changes, isDryRun, isRelease: false }];
}

/** The same command, taking these paths too. */
function commandWith({ flags, operands }: Invocation, paths: Iterable<string>): string {
  const included = [...(flags.include ?? []), ...Array.from(paths, (path) => relative(".", path))];
  const option = (name: string, value: string): string[] =>
    value.startsWith("-") ? [`${name}=${value}`] : [name, value];
  return asCommand([
    "from-root",
    "ship",
    ...operands,
    ...(flags.to === undefined ? [] : option("--to", flags.to)),
    ...(flags["no-packages"] ? ["--no-packages"] : []),
    ...(flags.exclude ?? []).flatMap((pattern) => option("--exclude", pattern)),
    ...included.flatMap((path) => option("--include", path)),
  ]);
}

export async function shipCommand(invocation: Invocation): Promise<void> {
  const order = readOrder(invocation);
  const ship = order.release === undefined ? shipInPlace : shipTo;
  const [plan, outcome] = await ship(order, invocation.flags["dry-run"] ?? false);
  print(report(plan, outcome, commandWith(invocation, plan.lacking)));
  if (plan.problems.length > 0) process.exitCode = 1;
}
