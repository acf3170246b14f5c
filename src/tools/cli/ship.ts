import { dirname, join, resolve } from "node:path";
import { repositoryAround } from "../../library/project/repository.js";
import { projectRootOf } from "../../library/root/search.js";
import { runSync } from "../../shared/disk/io.js";
import { entriesOf, isDirectory, isFile, realPath, statOfGuess } from "../../shared/disk/look.js";
import { physicalPath } from "../../shared/disk/physical.js";
import { isWithin } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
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
import { commandsFor } from "./ship-commands.js";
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
    // A package of the workspace may lie beside the root.
    const isOwn = isWithin(runSync(repositoryAround(root))?.top ?? root, path);
    if (statOfGuess(path) && isOwn && !isWithin(path, root)) return path;
    throw wrongArgument("--include", "an existing path below the root", given);
  });
  if (output === root && flags.to === undefined)
    throw new TypeError(
      `${quote(output)} is the project's root. Name the directory that the build wrote. If there is no build, add --to <release>.`,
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
    refuseOutput(output, `lies outside the root, ${quote(root)}, so it has no place in a release`);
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
  const isSound = !plan.hasFailed;
  if (isSound && !isDryRun)
    await withProgress("Copying", plan.items.size, (advance) => writeRelease(plan, advance));
  return [
    plan,
    { written: isSound ? plan.items : new Map<string, never>(), isDryRun, isRelease: true },
  ];
}

async function shipInPlace(order: Order, isDryRun: boolean): Promise<[Plan, Outcome]> {
  const { plan, earlier } = await planShipment(order);
  if (plan.mustWriteNothing) return [plan, { written: new Map(), isDryRun, isRelease: false }];
  const changes = await withProgress("Comparing", plan.items.size, (advance) =>
    changesFor(plan, earlier, order.root, advance),
  );
  if (!isDryRun)
    await withProgress("Copying", changes.written.size, (advance) =>
      writeInPlace(plan, changes, advance),
    );
  return [plan, { ...changes, isDryRun, isRelease: false }];
}

export async function shipCommand(invocation: Invocation): Promise<void> {
  const order = readOrder(invocation);
  const ship = order.release === undefined ? shipInPlace : shipTo;
  const [plan, outcome] = await ship(order, invocation.flags["dry-run"] ?? false);
  print(report(plan, outcome, commandsFor(invocation)));
  if (plan.hasFailed) process.exitCode = 1;
}
