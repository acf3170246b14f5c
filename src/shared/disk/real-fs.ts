// The file system as it is, whatever a test has done to `node:fs`.
import { builtin } from "../process/runtime.js";
import { Cache } from "../values/cache.js";

const fs = builtin("node:fs");
const NAMES = [
  "closeSync",
  "existsSync",
  "fstatSync",
  "lstatSync",
  "openSync",
  "readdirSync",
  "readFileSync",
  "readlinkSync",
  "readSync",
  "realpathSync",
  "statSync",
] as const;
type Name = (typeof NAMES)[number];
/** As they were at load, which keeps the patches of Yarn PnP and Electron and leaves out later spies. */
const kept = Object.fromEntries(NAMES.map((name) => [name, fs[name]])) as Pick<typeof fs, Name>;

/** Whether a function is a spy of Jest, Vitest, Bun, node:test, Sinon or Jasmine. */
export function isSpy(fn: object): boolean {
  const { mock, isSinonProxy, and } = fn as Record<string, unknown>;
  return Boolean(mock ?? isSinonProxy ?? and);
}

/** Whether a function that a test had replaced when the library loaded is now Node's own again. */
function wasRestored(name: Name): boolean {
  const early = kept[name];
  const now = fs[name];
  if (early === now || isSpy(now)) return false;
  // A stub that is no spy shows only in its name.
  return isSpy(early) || (early.name !== name && now.name === name);
}

/** A function of `node:fs`, as it is without a test's stubs. */
export function real<Chosen extends Name>(name: Chosen): (typeof kept)[Chosen] {
  if (wasRestored(name)) Object.assign(kept, { [name]: fs[name] });
  return kept[name];
}

/** A quick look that nearly always rules a mock out. An upgrade may have removed the binary too. */
function seemsToLackRuntime(): boolean {
  try {
    const exists = real("existsSync");
    if (!isSpy(exists) && exists(process.execPath)) return false;
    // `existsSync` cannot tell "no" from "not allowed".
    const stat = real("lstatSync");
    return isSpy(stat) || !stat(process.execPath, { throwIfNoEntry: false });
  } catch (error) {
    return (error as { code?: string }).code === "ENOENT";
  }
}

/** Node's binding to the file system. mock-fs hangs its own on that while it is active. */
interface FsBinding {
  _mockedBinding?: unknown;
}

/** `process.binding` is deprecated, so it is called only when a mock is likely. */
function fsBinding(): FsBinding | undefined {
  try {
    return (process as { binding?: (name: string) => FsBinding }).binding?.("fs");
  } catch {
    return undefined; // refused under --permission
  }
}

/** Whether the answers of `real` are made up: by mock-fs, or by stubs that were there before the library. */
function isMocked(): boolean {
  if (isSpy(real("openSync")) || isSpy(real("readSync"))) return true;
  if (!seemsToLackRuntime()) return false;
  const isStubbed = isSpy(real("lstatSync")) || real("existsSync").name !== "existsSync";
  return isStubbed || Boolean(fsBinding()?._mockedBinding);
}

/**
 * Runs `look` with mock-fs switched off, since that works below `node:fs`. If the caller has just looked,
 * it passes the result as `known`, and that is given back where no mock is active.
 */
export function onRealDisk<Result>(look: () => Result, known?: Result): Result {
  const binding = seemsToLackRuntime() && !isSpy(real("lstatSync")) ? fsBinding() : undefined;
  const mocked = binding?._mockedBinding;
  if (!mocked) return known ?? look();
  delete binding._mockedBinding;
  try {
    return look();
  } finally {
    binding._mockedBinding = mocked;
  }
}

/** A cache of what was read from the disk. It keeps nothing that a stub or a mock may have said. */
export class DiskCache<Key, Value> extends Cache<Key, Value> {
  override keep<Kept extends Value>(key: Key, value: Kept): Kept {
    return isMocked() ? value : super.keep(key, value);
  }
}

/** Runs a `require` of the library's own, which Node would otherwise serve through a test's stubs. */
export function withoutStubs<Exports>(load: () => Exports): Exports {
  const names = (Object.keys(kept) as Name[]).filter(
    (name) => real(name) !== fs[name] && real(name).name === name,
  );
  const stubs = names.map((name) => [name, fs[name]] as const);
  for (const name of names) Reflect.set(fs, name, kept[name]);
  try {
    return onRealDisk(load);
  } finally {
    for (const [name, stub] of stubs) Reflect.set(fs, name, stub);
  }
}
