// Markers that do not mean what they seem to.
import { basename, join } from "node:path";
import { isFile, realPath, statOfGuess } from "../../shared/disk/look.js";
import { real } from "../../shared/disk/real-fs.js";
import { comparable, onWindows } from "../../shared/layout/paths.js";
import { builtin, optionalVariable } from "../../shared/process/runtime.js";
import { quote } from "../../shared/text/printable.js";

const STICKY = 0o1000;
const SUPERUSER = 0;

/**
 * Why `marker` is passed over in a directory that anybody may write to, if it is. It counts if it
 * belongs to this user or to the owner of the calling code.
 */
export function whyUntrusted(directory: string, marker: string, start: string): string | undefined {
  const path = join(directory, marker.split(/[\\/]/)[0]!);
  const owner = real("lstatSync")(path, { throwIfNoEntry: false })?.uid;
  const { uid, mode } = statOfGuess(directory)!;
  // Without the sticky bit it is somebody's project on a lax file system, and no shared directory.
  const trusted = [ownUser(), ownerOf(start), ...(mode & STICKY ? [] : [uid, SUPERUSER])];
  return owner === undefined || trusted.includes(owner)
    ? undefined
    : `${quote(path)} was passed over: it belongs to another user (${owner}), in a directory that anybody may write to.`;
}

function ownerOf(directory: string): number | undefined {
  return (
    statOfGuess(directory)?.uid ??
    (basename(directory) ? ownerOf(join(directory, "..")) : undefined)
  );
}

function ownUser(): number | undefined {
  try {
    return process.geteuid?.();
  } catch {
    return undefined; // Deno without --allow-sys
  }
}

export function isHome(directory: string): boolean {
  try {
    return comparable(realPath(builtin("node:os").homedir())) === comparable(realPath(directory));
  } catch {
    return false;
  }
}

/** The warning for a search that has walked out of a package and up to a repository in the home directory. */
export function whyUnlikely(searched: readonly string[]): string | undefined {
  const root = searched.at(-1)!;
  if (!mayBeHome(root)) return undefined;
  const app = searched
    .slice(0, -1)
    .findLast((directory) => isFile(join(directory, "package.json")));
  if (app === undefined || !isHome(root)) return undefined;
  return (
    `The root of ${quote(app)} is taken to be the home directory, ${quote(root)}, because that is a git repository.\n` +
    `If the application is its own root, run \`from-root init\` there, which makes ${quote(join(app, ".project-root"))}.`
  );
}

/** A quick test that rules most directories out. After a yes, `isHome` has to ask the system. */
function mayBeHome(directory: string): boolean {
  const home = optionalVariable(onWindows ? "USERPROFILE" : "HOME");
  return home === undefined || statOfGuess(home)?.ino === statOfGuess(directory)?.ino;
}
