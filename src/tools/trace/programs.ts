// Which programs of a command run outside Node, where the watcher cannot see what they read.
import fs from "node:fs";
import { delimiter, resolve } from "node:path";
import { isFile } from "../../shared/disk/look.js";
import { programIndexIn, programName } from "../../shared/text/commands.js";

/** The words of a shell that stand before a command, or that end one. */
const KEYWORD = /^(if|then|elif|else|fi|while|until|do|done|esac|[!{}])$/;
/** What a shell does itself, with no use of a file. */
const READS_NOTHING =
  /^(echo|printf|exit|true|false|:|cd|pwd|export|set|unset|shift|wait|trap|kill|sleep|for|case)$/;
/** A redirection from a file, or a pattern for the names of files. */
const SHELL_READS = /(?<!<)<(?![<&])|(^|\/)\*/;

/** Whether a program runs a script that it is given, and is not one of Node's kind. */
export const isOtherInterpreter = (program: string): boolean =>
  /^((ba|da|z)?sh|python[\d.]*|ruby|perl|php|deno)$/.test(programName(program));

function firstLineOf(file: string): string {
  const descriptor = fs.openSync(file, "r");
  try {
    const bytes = Buffer.alloc(200);
    return bytes.toString("latin1", 0, fs.readSync(descriptor, bytes)).split("\n")[0]!;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Whether a program is Node, a script for it, or a package manager's shim for such a script. */
function runsInNode(program: string, cwd: string, PATH: string): boolean {
  if (program === process.execPath) return true;
  if (/^(node|nodejs|npm|npx|pnpm|yarn)$/.test(programName(program))) return true;
  const directories = /[\\/]/.test(program) ? ["."] : PATH.split(delimiter);
  const file = directories.map((each) => resolve(cwd, each, program)).find(isFile);
  if (file === undefined) return false;
  try {
    const interpreter = /^#!.*/.exec(firstLineOf(file))?.[0];
    return interpreter !== undefined && (/\bnode\b/.test(interpreter) || file.includes(".bin"));
  } catch {
    return false; // it may be run, and not read
  }
}

/** `commands` are simple ones, each as its words. `isInShell` says whether a shell runs them. */
export function programsOutsideNode(
  commands: readonly (readonly string[])[],
  { cwd, PATH, isInShell }: { cwd: string; PATH: string; isInShell: boolean },
): string[] {
  return commands.flatMap((all) => {
    const words = all.filter((word) => !KEYWORD.test(word));
    const program = words[programIndexIn(words)];
    // The `1` of `2>&1` is no program.
    const isSeen = !program || /^\d+$/.test(program) || READS_NOTHING.test(program);
    if (!isSeen && !runsInNode(program, cwd, PATH)) return programName(program);
    return isInShell && words.some((word) => SHELL_READS.test(word)) ? "the shell" : [];
  });
}
