// Writes a command so that a shell reads the same words back.
import { onWindows } from "../layout/paths.js";
import { printable } from "./printable.js";

function forPosix(word: string): string {
  if (/^[\w@=:./-]+$/.test(word)) return word;
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  if (printable(word) === word) return quoted(word);
  // A terminal must not be sent such a character, so the shell makes it.
  const inOctal = (character: string): string =>
    Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const isPlain = (character: string): boolean =>
    printable(character) === character && !"%\\-".includes(character);
  const format = Array.from(word, (each) => (isPlain(each) ? each : inOctal(each))).join("");
  return `"$(printf ${quoted(format)})"`;
}

/**
 * The word is read twice: by cmd.exe, and then by the program. To both, `""` inside quotes is a quote. To the
 * program, backslashes before a quote are escapes. cmd.exe expands `%` even inside quotes, so that stands outside.
 */
function forWindows(word: string): string {
  if (/^[\w@=:./\\-]+$/.test(word)) return word;
  const quoted = (part: string): string => `"${part.replace(/(\\*)("|$)/g, "$1$1$2$2")}"`;
  if (word === "") return quoted(word);
  return word
    .split("%")
    .map((part) => part && quoted(part))
    .join("^%");
}

export function asCommand(words: readonly string[]): string {
  return words.map(onWindows ? forWindows : forPosix).join(" ");
}
