// The script of package.json that a command such as `npm start` runs.
import { join } from "node:path";
import { isFile } from "../../shared/disk/look.js";
import { packageAround, scriptsIn } from "../../shared/layout/manifest.js";
import { commandsIn, isAssignment, programName } from "../../shared/text/commands.js";

/** A script of package.json that a command runs. */
export interface PackageScript {
  readonly name: string;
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

/** A package manager goes to the package to run a script, so it cannot be started elsewhere. */
export function packageScriptIn(words: readonly string[], depth = 0): PackageScript | undefined {
  const home = packageAround(process.cwd()) ?? process.cwd();
  const scripts = scriptsIn(home);
  const name = scriptNameIn(words, scripts);
  if (name === undefined) return undefined;
  const isDefault = name === "start" && isFile(join(home, "server.js"));
  const own = Object.hasOwn(scripts, name) ? scripts[name] : undefined;
  const text = own ?? (isDefault ? "node server.js" : undefined);
  const [only, ...more] = commandsIn(text ?? "");
  const isSimple = only && more.length === 0 && !/[$<>*`]/.test(text!);
  if (!isSimple) return { name, text, words: undefined };
  const inner = depth < 5 ? packageScriptIn(only, depth + 1) : undefined;
  return inner ?? { name, text, words: isAssignment(only[0]!) ? ["env", ...only] : only };
}
