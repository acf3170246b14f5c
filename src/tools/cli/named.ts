// The command `list --named`.
import { join, relative } from "node:path";
import { isFile, realPath } from "../../shared/disk/look.js";
import { toPosix } from "../../shared/layout/paths.js";
import { printable } from "../../shared/text/printable.js";
import { placeText } from "../analysis/index.js";
import { Policy, readApplication, tracedIn } from "../ship/tracers.js";
import { existingDirectory, rootBy } from "./locate.js";
import { note, printList, shortened } from "./output.js";
import type { Invocation } from "./usage.js";

export function namedCommand({ flags, operands: [given] }: Invocation): void {
  const stray = (["git", "all", "exclude"] as const).find((flag) => flags[flag]);
  if (stray) throw new TypeError(`--${stray} does not go with --named.`);
  const from = given === undefined ? undefined : existingDirectory(given);
  const root = realPath(rootBy(from === undefined ? flags : { from }));
  const directory = realPath(from ?? root);
  const reading = readApplication(directory);
  const marker = join(root, ".project-root");
  const files = tracedIn(reading, root, new Policy(root)).flatMap((each) => each.files);
  const all = new Set(
    [...files, ...[marker].filter(isFile)].map((file) => toPosix(relative(directory, file))),
  );
  printList([...all].sort(), flags.null);
  if (!isFile(marker))
    note("There is no .project-root to deploy. Run `from-root init` in the root.");
  for (const { at, why } of reading.unread.filter((each) => !each.at.isExcused))
    note(printable(`${shortened(placeText(at))}: not read, since ${why}.`));
}
