// What each function of `fs`, and of fs-extra, does with the paths that it is given.

export type Effect = "read" | "tested" | "written" | "made" | "changed" | "removed";

/** By argument. A symlink's target is only text. */
const TABLE: readonly [names: string, ...(Effect | undefined)[]][] = [
  ["readFile createReadStream openAsBlob readJson readJSON open", "read"],
  ["readdir opendir stat lstat statfs realpath readlink watch", "read"],
  ["access exists pathExists watchFile unwatchFile", "tested"],
  ["writeFile appendFile createWriteStream outputFile ensureFile createFile", "written"],
  ["writeJson writeJSON outputJson outputJSON", "written"],
  ["mkdir mkdirp mkdirs mkdtemp mkdtempDisposable ensureDir emptyDir", "made"],
  ["chmod lchmod chown lchown utimes lutimes truncate", "changed"],
  ["rm rmdir unlink remove", "removed"],
  ["copyFile cp copy link", "read", "written"],
  ["rename move", "changed", "written"],
  ["symlink", undefined, "written"],
];

/** The names are without `Sync`. */
export const EFFECTS: ReadonlyMap<string, readonly (Effect | undefined)[]> = new Map(
  TABLE.flatMap(([names, ...effects]) => names.split(" ").map((name) => [name, effects] as const)),
);

export const alters = (effect: Effect | undefined): boolean =>
  effect !== undefined && effect !== "read" && effect !== "tested";

/** Whether a function fails if it is given a directory. */
export const needsFile = (name: string): boolean =>
  /^(?!watch|unwatch|ensure)\w+(File|Stream|Json|JSON|Text|Bytes)(Sync)?$/.test(name);

/** `O_WRONLY` and `O_RDWR`, which are the same on every platform. */
const WRITING_BITS = 0b11;

/** Whether these flags of `open` write. */
export const opensForWriting = (flags: unknown): boolean =>
  typeof flags === "number"
    ? (flags & WRITING_BITS) !== 0
    : /[wa+]/.test(typeof flags === "string" ? flags : "");
