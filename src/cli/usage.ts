import { parseArgs } from "node:util";
import { messageOf, quote } from "../shared/printable.js";

export const HELP = `Usage: from-root [command] [options]

Commands:
  (none)               Print the project's root.
  path <segments...>   Print a path under the root.
    --mkdirs           Create it as a directory.
    --mkdirs-parent    Create the directory that holds it.
  explain              Show the directories searched, and why this one won.
    --json             As JSON.
  init [dir]           Create .project-root, unless it exists.
  check                Find calls that name missing files, or that are sure to throw.
    --json             As JSON.
  ship <dir>           Copy what built output needs into it, so that it runs anywhere.
    --include <path>   This too, even if git ignores it. Repeatable.
    --dry-run          Only say what would be done.
  tree [dir]           Draw the files of the project, or of dir, as git sees them.
    --depth <n>        Only n levels.
    --dirs             Only directories.
    --all              Ignored files too.
    --json             As a nested JSON object.

Finding the root:
  --from <path>        Start here, not in the working directory.
  --marker <path>      Look for this, not .project-root and .git. Repeatable.
  --preset <name>      Look for a set: default, package, workspace or heuristic.
  FROM_ROOT_DIR        Is the root, unless --from or other markers are given.

  -h, --help           Print this.
  -v, --version        Print the version.

Exit status: 0 done, 1 no root, a file-system error or a problem found, 2 wrong usage.`;

const FLAGS = {
  from: { type: "string" },
  marker: { type: "string", multiple: true },
  preset: { type: "string" },
  mkdirs: { type: "boolean" },
  "mkdirs-parent": { type: "boolean" },
  json: { type: "boolean" },
  depth: { type: "string" },
  dirs: { type: "boolean" },
  all: { type: "boolean" },
  include: { type: "string", multiple: true },
  "dry-run": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];

const SEARCH = ["from", "marker", "preset"];
const COMMANDS = {
  "": { operands: 0, flags: SEARCH },
  path: { operands: Infinity, flags: [...SEARCH, "mkdirs", "mkdirs-parent"] },
  explain: { operands: 0, flags: [...SEARCH, "json"] },
  init: { operands: 1, flags: [] as string[] },
  check: { operands: 0, flags: [...SEARCH, "json"] },
  ship: { operands: 1, flags: ["include", "dry-run"] },
  tree: { operands: 1, flags: [...SEARCH, "depth", "dirs", "all", "json"] },
};

export interface Invocation {
  command: keyof typeof COMMANDS;
  operands: string[];
  flags: Flags;
}

/** Wrong usage is a `TypeError`, as wrong arguments are in the library. */
export function readInvocation(args: string[]): Invocation {
  let parsed;
  try {
    parsed = parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (cause) {
    throw new TypeError(messageOf(cause).replaceAll("\\n", " "), { cause });
  }
  const { values: flags, positionals } = parsed;
  if (flags.help || flags.version) return { command: "", operands: [], flags };

  const [name = "", ...operands] = positionals;
  if (!Object.hasOwn(COMMANDS, name)) throw new TypeError(`Unknown command ${quote(name)}.`);
  const command = name as Invocation["command"];
  const allowed = COMMANDS[command];
  const extra = operands[allowed.operands];
  if (extra !== undefined) throw new TypeError(`Unexpected argument ${quote(extra)}.`);
  const stray = Object.keys(flags).find((flag) => !allowed.flags.includes(flag));
  if (stray)
    throw new TypeError(`--${stray} does not go with ${quote(`from-root ${command}`.trim())}.`);
  if (command === "tree" && operands.length > 0 && SEARCH.some((flag) => flag in flags)) {
    throw new TypeError("Give tree a directory or options that find the root, not both.");
  }
  return { command, operands, flags };
}
