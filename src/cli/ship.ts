import { dirname, join, resolve } from "node:path";
import { projectRootOf } from "../root/search.js";
import { runSync } from "../shared/disk/io.js";
import { entriesOf, isDirectory, realPath, statOfGuess } from "../shared/disk/look.js";
import { physicalPath } from "../shared/disk/physical.js";
import { isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import { readPath, wrongArgument } from "../shared/values/arguments.js";
import { planInPlace } from "../ship/in-place.js";
import { refuseOutput } from "../ship/output.js";
import type { Order, Plan } from "../ship/plan.js";
import { Earlier } from "../ship/record.js";
import { planRelease } from "../ship/release.js";
import { changesFor, writeInPlace } from "../ship/write-in-place.js";
import { abandonedIn, writeRelease } from "../ship/write-release.js";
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
  if (isWithin(output, root) || statOfGuess(join(output, ".git")))
    refuseOutput(output, "is, or holds, the project's root");
  return { root, output, included, withPackages: !flags["no-packages"] };
}

function readRelease(given: string, { root, output }: Order): string {
  const release = runSync(physicalPath(resolve(readPath(given, "--to"))));
  if (!isWithin(root, output))
    refuseOutput(output, `lies outside the root, ${quote(root)}, so it has no place in a mirror`);
  if (isWithin(output, release))
    throw wrongArgument("--to", "a directory outside the output", given);
  const isEmpty =
    isDirectory(release) && entriesOf(release).length === abandonedIn(release, release).length;
  if (statOfGuess(release) && !isEmpty)
    throw new Error(`${quote(given)} is not an empty directory. Remove it, or name another.`);
  return release;
}

async function shipTo(release: string, order: Order, isDryRun: boolean): Promise<[Plan, Outcome]> {
  const plan = planRelease(order, release);
  const isSound = plan.problems.length === 0;
  if (isSound && !isDryRun)
    await withProgress("Copying", plan.items.size, (advance) => writeRelease(plan, advance));
  return [
    plan,
    { written: isSound ? plan.items : new Map<string, never>(), isDryRun, isRelease: true },
  ];
}

async function shipInPlace(order: Order, isDryRun: boolean): Promise<[Plan, Outcome]> {
  const earlier = new Earlier(order.output);
  const plan = planInPlace(order, earlier);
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
  const { to, "dry-run": isDryRun = false } = invocation.flags;
  const order = readOrder(invocation);
  const [plan, outcome] = await (to === undefined
    ? shipInPlace(order, isDryRun)
    : shipTo(readRelease(to, order), order, isDryRun));
  print(report(plan, outcome));
  if (plan.problems.length > 0) process.exitCode = 1;
}
