// The script of package.json that a command such as `npm start` runs.
import { join, relative } from "node:path";
import { isFile } from "../../shared/disk/look.js";
import { packageAround, scriptsIn } from "../../shared/layout/manifest.js";
import { ancestorsOf } from "../../shared/layout/paths.js";
import {
  commandsIn,
  isAssignment,
  programIndexIn,
  programName,
} from "../../shared/text/commands.js";
import { asCommand } from "../../shared/text/shell.js";

/** A script of package.json that a command runs. */
export interface PackageScript {
  readonly name: string;
  /** The directory of the nearest package. */
  readonly home: string;
  /** Missing if the nearest package.json has no such script. */
  readonly text: string | undefined;
  /** The command that it comes down to, if it is only one. */
  readonly words: readonly string[] | undefined;
}

function scriptNameIn(
  words: readonly string[],
  scripts: Record<string, string>,
): string | undefined {
  const [program = "", ...args] = words.slice(words.findIndex((word) => !/^\w+=|^env$/.test(word)));
  const manager = programName(program);
  const [first = "", second = ""] = args.filter((word) => !word.startsWith("-"));
  if (manager === "node")
    return args[0] === "--run" ? first : /^--run=(.*)/.exec(args[0] ?? "")?.[1];
  if (manager === "deno") return first === "task" ? second : undefined;
  if (manager === "bun") {
    const name = first === "run" ? second : first;
    return first !== "test" && Object.hasOwn(scripts, name) ? name : undefined;
  }
  if (!/^(npm|pnpm|yarn)$/.test(manager)) return undefined;
  // The value of a flag may come first, as in `npm -w api start`.
  const at = args.findIndex((word) => /^(run|run-script|start|restart|test)$/.test(word));
  if (at === -1) return Object.hasOwn(scripts, first) ? first : undefined;
  if (!args[at]!.startsWith("run")) return args[at];
  return args.slice(at + 1).find((word) => !word.startsWith("-")) ?? "";
}

/** The file of a command that a package at or above `directory` has installed. */
export function installedCommand(name: string, directory: string): string | undefined {
  return ancestorsOf(directory)
    .map((each) => join(each, "node_modules", ".bin", name))
    .find(isFile);
}

/** The words of a script as a user has to type them, with no package manager to set variables and the PATH. */
function asTyped(words: readonly string[], home: string): readonly string[] {
  // cross-env is installed too, and does what env does.
  const command = words[0] === "cross-env" ? words.slice(1) : words;
  const at = programIndexIn(command);
  const isInstalled = at !== -1 && installedCommand(command[at]!, home) !== undefined;
  const typed = isInstalled ? command.toSpliced(at, 0, "npx") : command;
  return isAssignment(typed[0]!) ? ["env", ...typed] : typed;
}

const CHOOSES_PACKAGE = /^(-[wCF]|--(workspaces?|prefix|dir|filter|cwd))(=|$)/;

/** A package manager goes to the package to run a script, so it cannot be started elsewhere. */
export function packageScriptIn(words: readonly string[], depth = 0): PackageScript | undefined {
  const home = packageAround(process.cwd()) ?? process.cwd();
  const scripts = scriptsIn(home);
  const name = scriptNameIn(words, scripts);
  if (name === undefined) return undefined;
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  if (words.slice(0, end).some((word) => CHOOSES_PACKAGE.test(word)))
    return { name, home, text: undefined, words: undefined };

  const isDefault = name === "start" && isFile(join(home, "server.js"));
  const own = Object.hasOwn(scripts, name) ? scripts[name] : undefined;
  const text = own ?? (isDefault ? "node server.js" : undefined);
  const [only, ...more] = commandsIn(text ?? "");
  const isSimple = only && more.length === 0 && !/[$<>*`]/.test(text!);
  if (!isSimple) return { name, home, text, words: undefined };
  const whole = [...only, ...words.slice(end + 1)];
  const inner = depth < 5 ? packageScriptIn(whole, depth + 1) : undefined;
  return inner ?? { name, home, text, words: asTyped(whole, home) };
}

/** The line that traces a script's own command with --elsewhere, from where the user stands. */
export function lineForElsewhere(words: readonly string[], home = process.cwd()): string {
  const line = asCommand(["from-root", "trace", "--elsewhere", ...words]);
  const way = relative(".", home);
  return way === "" ? line : `${asCommand(["cd", way])} && ${line}`;
}
