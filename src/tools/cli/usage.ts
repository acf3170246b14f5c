import { parseArgs } from "node:util";
import { nearest } from "../../shared/text/nearest.js";
import { messageOf, quote } from "../../shared/text/printable.js";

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
  to: { type: "string" },
  "no-packages": { type: "boolean" },
  strict: { type: "boolean" },
  app: { type: "boolean" },
  elsewhere: { type: "boolean" },
  write: { type: "boolean" },
  named: { type: "boolean" },
  "dry-run": { type: "boolean" },
  git: { type: "boolean" },
  exclude: { type: "string", multiple: true },
  null: { type: "boolean", short: "0" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];

const SEARCH = ["from", "marker", "preset"];
const LISTING = ["all", "git", "exclude"];
const COMMANDS = {
  "": { operands: 0, flags: SEARCH },
  path: { operands: Infinity, flags: [...SEARCH, "mkdirs", "mkdirs-parent"] },
  explain: { operands: 0, flags: [...SEARCH, "json"] },
  init: { operands: 1, flags: [] as string[] },
  trace: { operands: Infinity, flags: ["elsewhere"] },
  check: { operands: 0, flags: [...SEARCH, "json", "strict"] },
  migrate: { operands: 1, flags: ["write", "app", "json"] },
  ship: { operands: 1, flags: ["to", "no-packages", "include", "exclude", "dry-run"] },
  tree: { operands: 1, flags: [...SEARCH, ...LISTING, "depth", "dirs", "json"] },
  list: { operands: 1, flags: [...SEARCH, ...LISTING, "null", "named"] },
  help: { operands: 1, flags: [] as string[] },
};

export interface Invocation {
  command: keyof typeof COMMANDS;
  operands: string[];
  flags: Flags;
}

function suggestion(given: string, names: string[]): string {
  const meant = nearest(given, names);
  return meant === undefined ? "" : ` Did you mean ${quote(meant)}?`;
}

/** All that follows `trace` and its flag is the user's command, with its own options. */
function readTrace([name, ...args]: string[]): Invocation | undefined {
  const elsewhere = args[0] === "--elsewhere";
  const [first = "", ...rest] = elsewhere ? args.slice(1) : args;
  if (name !== "trace" || (first.startsWith("-") && first !== "--")) return undefined;
  return {
    command: name,
    operands: first === "--" ? rest : [first, ...rest],
    flags: { elsewhere },
  };
}

/** Wrong usage is a `TypeError`, as wrong arguments are in the library. */
export function readInvocation(args: string[]): Invocation {
  const traced = readTrace(args);
  if (traced) return traced;
  let parsed;
  try {
    parsed = parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (cause) {
    const unknown = /^Unknown option '(-.*?)'/s.exec((cause as Error).message)?.[1];
    const flags = Object.keys(FLAGS).map((flag) => `--${flag}`);
    const message =
      unknown === undefined
        ? messageOf(cause).replaceAll("\\n", " ")
        : `Unknown option ${quote(unknown)}.${suggestion(unknown, flags)}`;
    throw new TypeError(message, { cause });
  }
  const { values: flags, positionals } = parsed;
  if (flags.help) return { command: "help", operands: positionals, flags };
  if (flags.version) return { command: "", operands: [], flags };

  const [name = "", ...operands] = positionals;
  if (!Object.hasOwn(COMMANDS, name))
    throw new TypeError(
      `Unknown command ${quote(name)}.${suggestion(name, Object.keys(COMMANDS).filter(Boolean))}`,
    );
  const command = name as Invocation["command"];
  const allowed = COMMANDS[command];
  const extra = operands[allowed.operands];
  if (extra !== undefined) throw new TypeError(`Unexpected argument ${quote(extra)}.`);
  const stray = Object.keys(flags).find((flag) => !allowed.flags.includes(flag));
  if (stray)
    throw new TypeError(`--${stray} does not go with ${quote(`from-root ${command}`.trim())}.`);
  if (
    ["tree", "list"].includes(command) &&
    operands.length > 0 &&
    SEARCH.some((flag) => flag in flags)
  ) {
    throw new TypeError(`Give ${command} a directory or options that find the root, not both.`);
  }
  return { command, operands, flags };
}
