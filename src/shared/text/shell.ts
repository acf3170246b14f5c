// Writes a command so that a shell reads the same words back.
import { onWindows } from "../layout/paths.js";

function forPosix(word: string): string {
  return /^[\w@=:./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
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
