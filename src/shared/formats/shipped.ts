// What `ship` records in a directory. Shipped directories hold this, so every release reads it.
// See "The record" in docs/architecture.md.
import { dirname, isAbsolute, join, relative } from "node:path";
import { readCode, statOfGuess } from "../disk/look.js";
import { edgeAround } from "../layout/edges.js";
import { installedPackageOf } from "../layout/installed.js";
import { ancestorsOf, toPosix, withSeparator } from "../layout/paths.js";
import { warnOnce } from "../process/warn.js";
import { quote } from "../text/printable.js";
import { Cache } from "../values/cache.js";

export const SHIPPED_LIST = ".from-root-shipped.json";
export const SHIPPED_VERSION = 3;

/** For each built file, the source behind each name that its map or its comments give, or behind `""`. */
export type Sources = Record<string, Record<string, string>>;

/** Paths have `/`, and count from the shipped directory. */
export interface Shipment {
  /** Where a directory that was shipped in place lay, from the project's root. */
  readonly builtIn?: string | undefined;
  /** Sources that count as if they were there. */
  readonly leftBehind?: Sources;
  /** Sources that only give a call its other place. */
  readonly inferred?: Sources;
  /** What was put there: each file's digest, and its original from the project's root. */
  readonly files?: Record<string, { digest: unknown; from?: string | undefined }>;
}

export function isShipped(directory: string): boolean {
  return statOfGuess(withSeparator(directory) + SHIPPED_LIST) !== undefined;
}

/** Empty if it cannot be read. `files` is long and comes last, so a running program stops before it. */
export function shipmentIn(directory: string, withFiles = false): Shipment {
  const text = (readCode(join(directory, SHIPPED_LIST)) ?? "").replace(/^\ufeff/, "");
  const end = text.indexOf(',\n  "files": {');
  const json = withFiles || end === -1 ? text : `${text.slice(0, end)}}`;
  try {
    const record = JSON.parse(json) as Shipment & {
      version: unknown;
    };
    if (typeof record.version === "number") return record;
    // Without a version, it is a table of digests.
    return {
      files: Object.fromEntries(
        Object.entries<unknown>({ ...record }).map(([name, digest]) => [name, { digest }]),
      ),
    };
  } catch {
    return {};
  }
}

const shipments = /* @__PURE__ */ new Cache<string, Shipment>(16);
const remembered = (directory: string): Shipment =>
  shipments.get(directory) ?? shipments.keep(directory, shipmentIn(directory));

/** The shipped directory that holds a file. Another user's record has no say. */
export function shippedAround(file: string): string | undefined {
  return ancestorsOf(dirname(file)).find((directory) => {
    const owner = statOfGuess(withSeparator(directory) + SHIPPED_LIST)?.uid;
    return owner !== undefined && (owner === 0 || owner === statOfGuess(file)?.uid);
  });
}

/** The source that `ship` recorded for a name in a built file. */
export function recordedSource(
  kind: "leftBehind" | "inferred",
  file: string,
  name: string,
): string | undefined {
  const directory = shippedAround(file);
  if (directory === undefined) return undefined;
  const sources = remembered(directory)[kind]?.[toPosix(relative(directory, file))];
  // Deno applies a map itself, and gives its names in full.
  const source =
    sources?.[name] ??
    (isAbsolute(name) ? sources?.[toPosix(relative(dirname(file), name))] : undefined);
  return typeof source === "string" ? join(directory, source) : undefined;
}

/** Whether `ship` has recorded a source of a file. */
export function isRecorded(file: string): boolean {
  const directory = shippedAround(file);
  if (directory === undefined) return false;
  const { leftBehind, inferred } = remembered(directory);
  const name = toPosix(relative(directory, file));
  return (leftBehind?.[name] ?? inferred?.[name]) !== undefined;
}

/** Whether a file lies in output that was shipped in place. */
export function isShippedInPlace(file: string): boolean {
  const directory = shippedAround(file);
  if (directory === undefined) return false;
  const { builtIn, files } = remembered(directory);
  return builtIn !== undefined || files !== undefined;
}

/** The warning for a shipped directory that still lies in a project. */
export function whyStale(directory: string): string | undefined {
  const { builtIn } = remembered(directory);
  const outer =
    builtIn && installedPackageOf(directory) === undefined
      ? edgeAround(dirname(directory))
      : undefined;
  if (outer === undefined || toPosix(relative(outer, directory)) !== builtIn) return undefined;
  return (
    `${quote(directory)} was shipped in place, so it is the root, and not ${quote(outer)}. ` +
    `Calls read its copies, and write where the next build deletes.\n` +
    "To run it here, delete it and build again. To deploy it with the project's layout, use `from-root ship --to`."
  );
}

export function warnIfStale(directory: string | undefined): void {
  const why = directory && whyStale(directory);
  if (why) warnOnce("FROM_ROOT_UNLIKELY_ROOT", directory, why);
}
