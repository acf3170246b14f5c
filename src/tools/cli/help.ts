// What `--help` prints: a line for each command, or one command's part with an example.

const SEARCH = `  --from <path>        Start the search here instead of in the working directory.
  --marker <path>      Look for this instead of .project-root and .git. Can be repeated.
  --preset <name>      Look for a preset: default, package, workspace or heuristic.
  FROM_ROOT_DIR        Sets the root, unless --from or other markers are given.`;

const LISTING = `  --git                Ask git itself for the tracked and unignored files.
  --all                Include ignored files.
  --exclude <pattern>  Leave out what this gitignore pattern matches. Can be repeated.`;

const JSON_FLAG = "  --json               As JSON.";

interface Part {
  readonly operands?: string;
  readonly does: string;
  readonly options: readonly string[];
  readonly example: string;
}

const PARTS: Record<string, Part> = {
  init: {
    operands: "[dir]",
    does: "Mark the project's root with an empty .project-root.",
    options: [],
    example: "init",
  },
  trace: {
    operands: "<command...>",
    does: "Run a command, and report each path that depends on the working directory.",
    options: ["  --elsewhere          Start it in an empty directory, to confirm a fix."],
    example: "trace npm start",
  },
  migrate: {
    operands: "[dir]",
    does: "Turn paths from __dirname or the working directory into calls.",
    options: [
      "  --write              Change the files. Without it, only a diff is shown.",
      "  --app                Assume that the program always means its own directory, and also move what it writes.",
      JSON_FLAG,
    ],
    example: "migrate src --write",
  },
  check: {
    does: "Find calls that name missing files, or that are sure to throw.",
    options: [
      "  --strict             Count a path as read even if it is passed to an unknown function.",
      JSON_FLAG,
      SEARCH,
    ],
    example: "check --from apps/api",
  },
  ship: {
    operands: "<dir>",
    does: "Collect the files that the output in dir needs. Without a build, pass the root.",
    options: [
      "  --to <release>       Write them and the committed files to a new directory, instead of into dir.",
      "  --no-packages        Leave installed packages out.",
      "  --include <path>     Also copy this path, even if git ignores it. Can be repeated.",
      "  --exclude <pattern>  Leave out what this gitignore pattern matches, unless code needs it. Can be repeated.",
      "  --dry-run            List everything that would be copied, and write nothing.",
    ],
    example: "ship dist --to release",
  },
  path: {
    operands: "<segments...>",
    does: "Print a path under the root.",
    options: [
      "  --mkdirs             Create it as a directory.",
      "  --mkdirs-parent      Create the directory that holds it.",
      SEARCH,
    ],
    example: "path out report.json --mkdirs-parent",
  },
  explain: {
    does: "Show the directories searched for the root, and why this one won.",
    options: [JSON_FLAG, SEARCH],
    example: "explain --preset package",
  },
  list: {
    operands: "[dir]",
    does: "Print the files of the project, or of dir, that no .gitignore excludes.",
    options: [
      "  --named              Print only the marker and the files that calls name.",
      "  -0, --null           End each name with NUL instead of a line break.",
      LISTING,
      SEARCH,
    ],
    example: "list --named",
  },
  tree: {
    operands: "[dir]",
    does: "Draw the files that list prints.",
    options: [
      "  --depth <n>          Draw only n levels.",
      "  --dirs               Only directories.",
      JSON_FLAG,
      LISTING,
      SEARCH,
    ],
    example: "tree --depth 2",
  },
};

const usageLine = (name: string): string => `${name} ${PARTS[name]!.operands ?? ""}`.trim();

export function helpFor(command = ""): string {
  if (Object.hasOwn(PARTS, command)) {
    const { does, options, example } = PARTS[command]!;
    const [usage, list] =
      options.length > 0 ? [" [options]", `\n\nOptions:\n${options.join("\n")}`] : ["", ""];
    return `Usage: from-root ${usageLine(command)}${usage}\n\n${does}\n\nExample:\n  from-root ${example}${list}`;
  }
  return `Usage: from-root [command] [options]

Commands:
  (none)               Print the project's root.
${Object.entries(PARTS)
  .map(([name, { does }]) => `  ${usageLine(name).padEnd(21)}${does}`)
  .join("\n")}

Finding the root:
${SEARCH}

  -h, --help           Print this. After a command, print its options and an example.
  -v, --version        Print the version.

The exit status is 0 on success and 2 on wrong usage. It is 1 if there is no root, a file-system error or a problem.`;
}
