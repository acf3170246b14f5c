// The scripts that a pm2 file starts in a directory of its own, with `cwd`.
import { dirname, isAbsolute, join, posix, resolve } from "node:path";
import { entriesOf, statOfGuess } from "../../shared/disk/look.js";
import { readNearby } from "../../shared/text/encoding.js";

export const pm2FilesIn = (directory: string): string[] =>
  entriesOf(directory)
    .filter(({ name }) => /^(ecosystem|pm2|process(es)?)\b.*\.([cm]?js|json5?|ya?ml)$/.test(name))
    .map(({ name }) => join(directory, name));

/** The values of a key in JavaScript, JSON or YAML. Of an expression such as `join(__dirname, "run")`, its string. */
function valuesOf(key: string, text: string): string[] {
  const entries = text.matchAll(new RegExp(String.raw`\b${key}["']?\s*:\s*(.+)`, "g"));
  return Array.from(entries, ([, rest]) => {
    const [, base = "", quoted] =
      /^((?:[\w.]+\()?__dirname\s*[,+]\s*)?["'`](.*?)["'`]/.exec(rest!) ?? [];
    if (quoted === undefined)
      return /^__dirname\b/.test(rest!) ? "." : rest!.replace(/[\s,}].*/, "");
    return base === "" ? quoted.replace("${__dirname}", ".") : posix.join(".", quoted);
  });
}

/** Each script of the file, from the directory `cwd` that it is started in. */
export function startsInPm2File(file: string): { cwd: string; script: string }[] {
  const text = readNearby(file);
  const own = dirname(file);
  const [directories, scripts] = [valuesOf("cwd", text), valuesOf("script", text)];
  const isPaired = directories.length === scripts.length;
  return directories.flatMap((directory, at) =>
    (isPaired ? [scripts[at]!] : scripts).flatMap((script) => {
      // A package manager goes to the package, and is no script of the project's.
      if (!/[./]/.test(script)) return [];
      if (!isAbsolute(directory)) {
        const cwd = resolve(own, directory);
        if (isAbsolute(script)) return { cwd, script: join(own, posix.basename(script)) };
        if (statOfGuess(resolve(cwd, script))) return { cwd, script };
        return isPaired && statOfGuess(cwd) ? { cwd, script } : [];
      }
      // The directory is one on a server. If the script lies in it, it is the deployed project.
      const inside = posix.relative(directory, posix.resolve(directory, script));
      const isDeployed = !inside.startsWith("..");
      return isDeployed ? [] : { cwd: directory, script: join(own, posix.basename(script)) };
    }),
  );
}
