import type { BigIntStats, Stats } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { io, runAsync, runSync, type Task } from "../../shared/disk/io.js";
import { comparable, isWithin, toPosix } from "../../shared/layout/paths.js";
import { printable } from "../../shared/text/printable.js";
import { readBoolean, readOptions, readPath, type Reader } from "../../shared/values/arguments.js";
import { rootOf, startOf } from "../resolve/base.js";
import { readCall, readOptionsCall, readSegments, type Arguments } from "../resolve/call.js";
import { makeBindable } from "../resolve/entry.js";
import { joinSegments } from "../resolve/join.js";
import type { Options } from "../resolve/options.js";
import { pathUnder } from "../resolve/place.js";
import { pathBeside } from "../resolve/beside.js";
import * as ask from "./ask.js";
import { segmentsIn } from "./callback.js";
import * as change from "./change.js";
import * as content from "./content.js";
import { expand, homeDirectory } from "./expand.js";
import { filterReader, type Filter } from "./filter.js";
import { glob, matches } from "./glob.js";
import { decodeId, encodeId, pathInProject, projectPathOf } from "./id.js";
import { Walk, type WalkSettings } from "./listing.js";
import * as names from "./names.js";
import { projectOfCall, rootAround, type PathProject } from "./project.js";
import { copy, move, type Transfer, type TransferOptions } from "./transfer.js";

/**
 * What every path argument takes. A relative string counts from the working directory, as in `node:fs`.
 *
 * @example
 * const size = (file: AnyPath): number => new Path(file).statSync().size;
 * size(import.meta.url);
 */
export type AnyPath = string | URL | Path;

/**
 * Options of `walk` and `glob`.
 *
 * @example
 * for await (const path of Path.fromRoot().walk({ filter: ({ name }) => name !== "node_modules" })) console.log(path);
 */
export interface WalkOptions {
  /**
   * Enter symlinks to directories, unless they lead back to one that is being walked.
   * @default false
   */
  followSymlinks?: boolean | undefined;
  /**
   * Leaves out each path for which it gives `false`, with all that is below it. Synchronous.
   * @default all
   */
  filter?: ((path: Path) => boolean) | undefined;
}

/**
 * Options of `copyTo` and `copyInto`. The filter is asked of each entry inside the source.
 *
 * @example
 * await Path.fromRoot("site").copyTo(Path.fromRoot("out"), { filter: ({ suffix }) => suffix !== ".psd" });
 */
export type CopyOptions = TransferOptions & Pick<WalkOptions, "filter">;

const pathArgument = (path: AnyPath): string => readPath(path, "The path");

/**
 * An immutable, absolute path that knows its project. Each method that touches the disk returns a
 * promise and has a `…Sync` twin.
 *
 * @example
 * const config = Path.fromRoot("config.json");
 * await config.readJson();
 * await config.withSuffix(".bak").writeText(config.projectPath);
 */
export class Path {
  /** The absolute path with `/` between its parts. */
  readonly posix: string; // an own property, so that deep equality tells two paths apart
  readonly #path: string;
  #project: PathProject | undefined;
  #root: string | undefined;

  /** A relative path counts from the working directory, as in `node:fs`. Segments are added as by `join`. */
  constructor(path: AnyPath, ...segments: string[]) {
    this.#path = joinSegments(resolve(pathArgument(path)), readSegments(segments));
    this.#project = path instanceof Path ? path.#project : undefined;
    this.posix = toPosix(this.#path);
    Object.freeze(this);
  }

  static #in(project: PathProject | undefined, path: string): Path {
    const made = new Path(path);
    made.#project = project;
    return made;
  }

  /** `fromRoot`, as a `Path` in the caller's project. */
  static fromRoot(this: void, ...args: Arguments): Path {
    const call = readCall(Path.fromRoot, args);
    const root = rootOf(call, startOf(call));
    return Path.#in(() => root, pathUnder(root, call));
  }

  /** `fromHere`, as a `Path` in the caller's project. Needs no root until one is asked for. */
  static fromHere(this: void, ...args: Arguments): Path {
    const call = readCall(Path.fromHere, args);
    const start = startOf(call);
    return Path.#in(projectOfCall(call, start), pathBeside(call, start));
  }

  /** The path with this `id` under the caller's root, and never outside it. */
  static fromId(this: void, id: string, options?: Omit<Options, "mkdirs" | "confine">): Path;
  static fromId(...args: unknown[]): Path {
    const projectPath = decodeId(args[0]);
    const call = { ...readOptionsCall(Path.fromId, [args[1]]), args };
    const root = rootOf(call, startOf(call));
    return Path.#in(() => root, pathInProject(root, projectPath));
  }

  /** The working directory, or a path under it. */
  static cwd(...segments: string[]): Path {
    return new Path(process.cwd(), ...segmentsIn(segments));
  }

  /** The user's home directory, or a path under it. */
  static home(...segments: string[]): Path {
    return new Path(homeDirectory(), ...segmentsIn(segments));
  }

  /** A new, empty directory in the system's temporary one, which only this user may enter. It is not removed for you. */
  static async temp(prefix?: string): Promise<Path> {
    return new Path(await runAsync(change.temporaryDirectory(prefix)));
  }
  /** The synchronous {@link temp}. */
  static tempSync(prefix?: string): Path {
    return new Path(runSync(change.temporaryDirectory(prefix)));
  }

  /** Expands `~`, `$NAME`, `${NAME}` and, on Windows, `%NAME%`. An unset or empty variable is an error. */
  static expand(text: string): Path {
    return new Path(expand(text));
  }

  #derive(path: string): Path {
    return Path.#in(this.#project, path);
  }

  #rootPath(): string {
    return (this.#root ??= this.#project ? this.#project() : rootAround(this.#path));
  }

  *#giving(task: Task<unknown>, result: Path = this): Task<Path> {
    yield* task;
    return result;
  }

  *#deriving(task: Task<string>): Task<Path> {
    return this.#derive(yield* task);
  }

  *#derivingAll(task: Task<string[]>): Task<Path[]> {
    return (yield* task).map((path) => this.#derive(path));
  }

  #readFilter(): Reader<Filter> {
    return filterReader((path) => this.#derive(path));
  }

  #walkSettings(options: WalkOptions | undefined): WalkSettings {
    return readOptions<WalkSettings>(options, {
      followSymlinks: readBoolean,
      filter: this.#readFilter(),
    });
  }

  *#globbing(pattern: string, options?: WalkOptions): Task<Path[]> {
    return yield* this.#derivingAll(glob(this.#path, pattern, this.#walkSettings(options)));
  }

  *#transferring(
    transfer: typeof copy,
    destination: AnyPath,
    options?: CopyOptions,
    isInto = false,
  ): Task<Path> {
    const given =
      destination instanceof Path ? destination : this.#derive(pathArgument(destination));
    const to = isInto ? given.#derive(join(given.#path, this.name)) : given;
    const readers = {
      overwrite: readBoolean,
      ...(transfer === copy && { filter: this.#readFilter() }),
    };
    const namesDirectory =
      !isInto &&
      (pathArgument(destination).endsWith(sep) || pathArgument(destination).endsWith("/"));
    const settings = readOptions<Pick<Transfer, "overwrite">>(options, readers);
    return yield* this.#giving(
      transfer({ ...settings, source: this.#path, destination: to.#path, namesDirectory }),
      to,
    );
  }

  *#linking(target: AnyPath): Task<Path> {
    return yield* this.#giving(change.symlink(this.#path, pathArgument(target)));
  }

  /** The absolute path in the platform's form. */
  toString(): string {
    return this.#path;
  }

  /** The absolute path in the platform's form. To store a path, prefer `id` or `projectPath`. */
  toJSON(): string {
    return this.#path;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Path(${printable(this.#path)})`;
  }

  /** The `file:` URL. */
  get url(): URL {
    return pathToFileURL(this.#path);
  }

  /** The root of this path's project. */
  get root(): Path {
    return Path.#in(() => this.#rootPath(), this.#rootPath());
  }

  /** Relative to the root, with `/`: the same on every machine. `.` for the root itself. */
  get projectPath(): string {
    return projectPathOf(this.#rootPath(), this.#path);
  }

  /** The unpadded base64url of `projectPath`, for databases and URLs. */
  get id(): string {
    return encodeId(this.projectPath);
  }

  /** The last part: `a.tar.gz`. */
  get name(): string {
    return names.nameOf(this.#path);
  }

  /** The name without its last suffix: `a.tar`. */
  get stem(): string {
    return names.stemOf(this.name);
  }

  /** The last suffix: `.gz`. Empty for `.bashrc`. */
  get suffix(): string {
    return names.suffixOf(this.name);
  }

  /** Every suffix: `[".tar", ".gz"]`. */
  get suffixes(): string[] {
    return names.suffixesOf(this.name);
  }

  /** The directory above. The file system's root is its own parent. */
  get parent(): Path {
    return this.#derive(dirname(this.#path));
  }

  /** Every directory above, nearest first. */
  get parents(): Path[] {
    return names.parentsOf(this.#path).map((path) => this.#derive(path));
  }

  /** The file system's root, then each name. */
  get parts(): string[] {
    return names.partsOf(this.#path);
  }

  /** Adds segments, by the rules of `fromRoot`. */
  join(...segments: string[]): Path {
    return this.#derive(joinSegments(this.#path, readSegments(segments)));
  }

  /** With another last part. */
  withName(name: string): Path {
    return this.#derive(names.withName(this.#path, name));
  }

  /** With another stem and the same suffix. */
  withStem(stem: string): Path {
    return this.#derive(names.withStem(this.#path, stem));
  }

  /** With another last suffix, or with none for `""`. */
  withSuffix(suffix: string): Path {
    return this.#derive(names.withSuffix(this.#path, suffix));
  }

  /** The way from `base` to this path, in the platform's form. It may start with `..`. */
  relativeTo(base: AnyPath): string {
    return relative(pathArgument(base), this.#path) || ".";
  }

  /** Whether this path lies below `directory`, going by names alone. A path is not inside itself. */
  isInside(directory: AnyPath): boolean {
    return !this.equals(directory) && isWithin(resolve(pathArgument(directory)), this.#path);
  }

  /** Whether both are the same path, going by names alone. */
  equals(other: AnyPath): boolean {
    return comparable(this.#path) === comparable(resolve(pathArgument(other)));
  }

  /** Whether a relative glob matches the end of this path, or an absolute one all of it. */
  matches(pattern: string): boolean {
    return matches(this.posix, pattern);
  }

  /** Whether something is here. A dangling symlink is nothing. */
  exists(): Promise<boolean> {
    return runAsync(ask.exists(this.#path));
  }
  /** The synchronous {@link exists}. */
  existsSync(): boolean {
    return runSync(ask.exists(this.#path));
  }

  /** Whether this is a file, or a symlink to one. */
  isFile(): Promise<boolean> {
    return runAsync(ask.isFile(this.#path));
  }
  /** The synchronous {@link isFile}. */
  isFileSync(): boolean {
    return runSync(ask.isFile(this.#path));
  }

  /** Whether this is a directory, or a symlink to one. */
  isDirectory(): Promise<boolean> {
    return runAsync(ask.isDirectory(this.#path));
  }
  /** The synchronous {@link isDirectory}. */
  isDirectorySync(): boolean {
    return runSync(ask.isDirectory(this.#path));
  }

  /** Whether this is a symlink, dangling or not. */
  isSymlink(): Promise<boolean> {
    return runAsync(ask.isSymlink(this.#path));
  }
  /** The synchronous {@link isSymlink}. */
  isSymlinkSync(): boolean {
    return runSync(ask.isSymlink(this.#path));
  }

  /** Whether this is a file of no bytes or a directory of no entries. */
  isEmpty(): Promise<boolean> {
    return runAsync(ask.isEmpty(this.#path));
  }
  /** The synchronous {@link isEmpty}. */
  isEmptySync(): boolean {
    return runSync(ask.isEmpty(this.#path));
  }

  /** Whether the process may use this path as `mode` says, such as `fs.constants.W_OK`. */
  access(mode?: number): Promise<boolean> {
    return runAsync(ask.access(this.#path, mode));
  }
  /** The synchronous {@link access}. */
  accessSync(mode?: number): boolean {
    return runSync(ask.access(this.#path, mode));
  }

  /** `fs.stat`. */
  stat(options: { bigint: true }): Promise<BigIntStats>;
  /** `fs.stat`. */
  stat(options?: { bigint?: false }): Promise<Stats>;
  stat(options?: object): Promise<unknown> {
    return runAsync(ask.stat("stat", this.#path, options));
  }
  /** The synchronous {@link stat}. */
  statSync(options: { bigint: true }): BigIntStats;
  /** The synchronous {@link stat}. */
  statSync(options?: { bigint?: false }): Stats;
  statSync(options?: object): unknown {
    return runSync(ask.stat("stat", this.#path, options));
  }

  /** `fs.lstat`. */
  lstat(options: { bigint: true }): Promise<BigIntStats>;
  /** `fs.lstat`. */
  lstat(options?: { bigint?: false }): Promise<Stats>;
  lstat(options?: object): Promise<unknown> {
    return runAsync(ask.stat("lstat", this.#path, options));
  }
  /** The synchronous {@link lstat}. */
  lstatSync(options: { bigint: true }): BigIntStats;
  /** The synchronous {@link lstat}. */
  lstatSync(options?: { bigint?: false }): Stats;
  lstatSync(options?: object): unknown {
    return runSync(ask.stat("lstat", this.#path, options));
  }

  /** This path with every symlink followed. */
  realPath(): Promise<Path> {
    return runAsync(this.#deriving(io("realpath", this.#path)));
  }
  /** The synchronous {@link realPath}. */
  realPathSync(): Path {
    return runSync(this.#deriving(io("realpath", this.#path)));
  }

  /** What this symlink points to, made absolute. */
  readLink(): Promise<Path> {
    return runAsync(this.#deriving(ask.readLink(this.#path)));
  }
  /** The synchronous {@link readLink}. */
  readLinkSync(): Path {
    return runSync(this.#deriving(ask.readLink(this.#path)));
  }

  /** The text, without a byte-order mark. Bytes that are not valid are an error. */
  readText(options?: content.ReadOptions): Promise<string> {
    return runAsync(content.readText(this.#path, options));
  }
  /** The synchronous {@link readText}. */
  readTextSync(options?: content.ReadOptions): string {
    return runSync(content.readText(this.#path, options));
  }

  /** The bytes. */
  readBytes(): Promise<Buffer> {
    return runAsync(io("readFile", this.#path));
  }
  /** The synchronous {@link readBytes}. */
  readBytesSync(): Buffer {
    return runSync(io("readFile", this.#path));
  }

  /** The parsed JSON. `Value` is taken on trust. */
  readJson<Value = unknown>(options?: content.ReadOptions): Promise<Value> {
    return runAsync(content.readJson<Value>(this.#path, options));
  }
  /** The synchronous {@link readJson}. */
  readJsonSync<Value = unknown>(options?: content.ReadOptions): Value {
    return runSync(content.readJson<Value>(this.#path, options));
  }

  /** Writes UTF-8, and gives this path. */
  writeText(text: string, options?: content.WriteOptions): Promise<Path> {
    return runAsync(this.#giving(content.writeText(this.#path, text, options)));
  }
  /** The synchronous {@link writeText}. */
  writeTextSync(text: string, options?: content.WriteOptions): Path {
    return runSync(this.#giving(content.writeText(this.#path, text, options)));
  }

  /** Writes bytes, and gives this path. */
  writeBytes(bytes: Uint8Array, options?: content.WriteOptions): Promise<Path> {
    return runAsync(this.#giving(content.writeBytes(this.#path, bytes, options)));
  }
  /** The synchronous {@link writeBytes}. */
  writeBytesSync(bytes: Uint8Array, options?: content.WriteOptions): Path {
    return runSync(this.#giving(content.writeBytes(this.#path, bytes, options)));
  }

  /** Writes indented JSON, and gives this path. A value that JSON cannot hold is a `TypeError`. */
  writeJson(value: unknown, options?: content.WriteOptions): Promise<Path> {
    return runAsync(this.#giving(content.writeJson(this.#path, value, options)));
  }
  /** The synchronous {@link writeJson}. */
  writeJsonSync(value: unknown, options?: content.WriteOptions): Path {
    return runSync(this.#giving(content.writeJson(this.#path, value, options)));
  }

  /** Appends text, in UTF-16 if the file is marked so, and gives this path. */
  appendText(text: string, options?: content.WriteOptions): Promise<Path> {
    return runAsync(this.#giving(content.appendText(this.#path, text, options)));
  }
  /** The synchronous {@link appendText}. */
  appendTextSync(text: string, options?: content.WriteOptions): Path {
    return runSync(this.#giving(content.appendText(this.#path, text, options)));
  }

  /** Creates this directory and its parents, unless it exists. */
  mkdir(options?: change.MkdirOptions): Promise<Path> {
    return runAsync(this.#giving(change.mkdir(this.#path, options)));
  }
  /** The synchronous {@link mkdir}. */
  mkdirSync(options?: change.MkdirOptions): Path {
    return runSync(this.#giving(change.mkdir(this.#path, options)));
  }

  /** Creates an empty file, or sets the times of what is here to now. */
  touch(): Promise<Path> {
    return runAsync(this.#giving(change.touch(this.#path)));
  }
  /** The synchronous {@link touch}. */
  touchSync(): Path {
    return runSync(this.#giving(change.touch(this.#path)));
  }

  /** Sets the permission bits. */
  chmod(mode: number): Promise<Path> {
    return runAsync(this.#giving(io("chmod", this.#path, mode)));
  }
  /** The synchronous {@link chmod}. */
  chmodSync(mode: number): Path {
    return runSync(this.#giving(io("chmod", this.#path, mode)));
  }

  /** Makes this path a symlink to `target`. A relative string is stored as it is, and counts from the link. */
  symlinkTo(target: AnyPath): Promise<Path> {
    return runAsync(this.#linking(target));
  }
  /** The synchronous {@link symlinkTo}. */
  symlinkToSync(target: AnyPath): Path {
    return runSync(this.#linking(target));
  }

  /** Copies this file or directory to exactly `destination`, and gives that. */
  copyTo(destination: AnyPath, options?: CopyOptions): Promise<Path> {
    return runAsync(this.#transferring(copy, destination, options));
  }
  /** The synchronous {@link copyTo}. */
  copyToSync(destination: AnyPath, options?: CopyOptions): Path {
    return runSync(this.#transferring(copy, destination, options));
  }

  /** Moves this file, directory or symlink to exactly `destination`, and gives that. */
  moveTo(destination: AnyPath, options?: TransferOptions): Promise<Path> {
    return runAsync(this.#transferring(move, destination, options));
  }
  /** The synchronous {@link moveTo}. */
  moveToSync(destination: AnyPath, options?: TransferOptions): Path {
    return runSync(this.#transferring(move, destination, options));
  }

  /** Copies this into `directory` under its own name, and gives the new path. */
  copyInto(directory: AnyPath, options?: CopyOptions): Promise<Path> {
    return runAsync(this.#transferring(copy, directory, options, true));
  }
  /** The synchronous {@link copyInto}. */
  copyIntoSync(directory: AnyPath, options?: CopyOptions): Path {
    return runSync(this.#transferring(copy, directory, options, true));
  }

  /** Moves this into `directory` under its own name, and gives the new path. */
  moveInto(directory: AnyPath, options?: TransferOptions): Promise<Path> {
    return runAsync(this.#transferring(move, directory, options, true));
  }
  /** The synchronous {@link moveInto}. */
  moveIntoSync(directory: AnyPath, options?: TransferOptions): Path {
    return runSync(this.#transferring(move, directory, options, true));
  }

  /** Removes a file, a symlink (never its target) or a directory. */
  remove(options?: change.RemoveOptions): Promise<void> {
    return runAsync(change.remove(this.#path, options));
  }
  /** The synchronous {@link remove}. */
  removeSync(options?: change.RemoveOptions): void {
    return runSync(change.remove(this.#path, options));
  }

  /** The entries of this directory, sorted by name. */
  list(): Promise<Path[]> {
    return runAsync(this.#derivingAll(new Walk(this.#path, {}, 1).all()));
  }
  /** The synchronous {@link list}. */
  listSync(): Path[] {
    return runSync(this.#derivingAll(new Walk(this.#path, {}, 1).all()));
  }

  /** What matches a relative glob under this directory, sorted. Names with a leading dot match too. */
  glob(pattern: string, options?: WalkOptions): Promise<Path[]> {
    return runAsync(this.#globbing(pattern, options));
  }
  /** The synchronous {@link glob}. */
  globSync(pattern: string, options?: WalkOptions): Path[] {
    return runSync(this.#globbing(pattern, options));
  }

  /** Everything below this directory, lazily, depth first in name order. */
  async *walk(options?: WalkOptions): AsyncGenerator<Path, void> {
    const walk = new Walk(this.#path, this.#walkSettings(options));
    for (let path = await runAsync(walk.next()); path; path = await runAsync(walk.next()))
      yield this.#derive(path);
  }
  /** The synchronous {@link walk}. */
  *walkSync(options?: WalkOptions): Generator<Path, void> {
    const walk = new Walk(this.#path, this.#walkSettings(options));
    for (let path = runSync(walk.next()); path; path = runSync(walk.next()))
      yield this.#derive(path);
  }
}

makeBindable({ fromRoot: Path.fromRoot, fromHere: Path.fromHere, fromId: Path.fromId });
