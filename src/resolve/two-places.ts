// A call in built code has two places: its source's directory, and the running file's.
// See "Two places" in docs/reference.md.
import type { Doubt, Source } from "../caller/index.js";
import { statOfGuess } from "../shared/disk/look.js";
import { DiskCache, onRealDisk } from "../shared/disk/real-fs.js";
import { shippedAround, warnIfStale } from "../shared/formats/shipped.js";
import type { Call } from "./call.js";
import { requirePlace, vouchForPlace, warnOfMissing } from "./doubt.js";
import { joinSegments } from "./join.js";
import { place } from "./place.js";

/** For each call's segments, the directory that was chosen under each doubt. */
const chosen = new DiskCache<string, WeakMap<Doubt, string>>();

/** Whether a doubt has been put to a call, and whether it then proved groundless. */
const tried = new WeakMap<Doubt, boolean>();

const seen = new WeakSet<Doubt>();

/** A call's result beside its source. */
export function beside(call: Call, source: Source): string {
  return vouchForPlace(call, source, place(directoryFor(call, source), call));
}

/** The usual place, unless the call names nothing there and something in the other. */
function directoryFor(call: Call, source: Source): string {
  const usual = requirePlace(source);
  const { doubt } = source;
  const { segments, settings } = call;
  if (doubt?.kind !== "built") return usual;
  if (!seen.has(doubt) && seen.add(doubt) && source.evidence === "file")
    onRealDisk(() => warnIfStale(shippedAround(source.running)));
  if (settings.mkdirs || tried.get(doubt)) return usual;
  const key = segments.length === 1 ? segments[0]! : segments.join("\0");
  const known = chosen.get(key)?.get(doubt);
  if (known !== undefined) return known;

  const holds = (directory: string): boolean => holdsPath(directory, segments);
  const directory = holds(usual) ? usual : doubt.others().find(holds);
  if (directory === undefined) warnOfMissing(call, source, place(usual, call));
  // For a first path it is quicker to see that it is there; for the many after it, that the file is no output.
  tried.set(doubt, tried.has(doubt) && doubt.cause() === undefined && doubt.others().length === 0);
  chosen.keep(
    key,
    (chosen.get(key) ?? new WeakMap<Doubt, string>()).set(doubt, directory ?? usual),
  );
  return directory ?? usual;
}

function holdsPath(directory: string, segments: readonly string[]): boolean {
  try {
    const path = joinSegments(directory, segments);
    return (statOfGuess(path) ?? onRealDisk(() => statOfGuess(path))) !== undefined;
  } catch {
    return false; // an absolute segment, which may lie in the other place
  }
}
