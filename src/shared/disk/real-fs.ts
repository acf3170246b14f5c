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

/** A function of `node:fs`. One that was already replaced at load gives way once it is restored. */
export function real<Chosen extends Name>(name: Chosen): (typeof kept)[Chosen] {
  const early = kept[name];
  const now = fs[name];
  if (early !== now && !isSpy(now) && (isSpy(early) || (early.name !== name && now.name === name)))
    Object.assign(kept, { [name]: now });
  return kept[name];
}

/** No made-up file system holds the program that is running. */
function isMadeUp(): boolean {
  try {
    const exists = real("existsSync");
    if (!isSpy(exists) && exists(process.execPath)) return false;
    // That one cannot tell "no" from "not allowed".
    const stat = real("lstatSync");
    return isSpy(stat) || !stat(process.execPath, { throwIfNoEntry: false });
  } catch (error) {
    return (error as { code?: string }).code === "ENOENT";
  }
}

/** Runs `look` with mock-fs, which works below `node:fs`, out of the way. Without it, `known` saves the look. */
export function onRealDisk<Result>(look: () => Result, known?: Result): Result {
  const { binding: bindingOf } = process as {
    binding?: (name: string) => { _mockedBinding?: unknown };
  };
  const binding = isMadeUp() && !isSpy(real("lstatSync")) ? bindingOf?.("fs") : undefined;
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
    const isStubbed = isSpy(real("openSync")) || isSpy(real("readSync")) || isMadeUp();
    return isStubbed ? value : super.keep(key, value);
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
