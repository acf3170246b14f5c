// The directory that `fromHere` answers from. "Where fromHere answers from" in docs/deciding.md has the rules.
import { DiskCache } from "../../shared/disk/real-fs.js";
import { placesOf, type Places, type Source } from "../caller/index.js";
import type { ResolverCall } from "./call.js";
import { requirePlace, warnIfPlaceUnsure } from "./doubt.js";
import { pathUnder } from "./place.js";
import { chooseDirectory, warnIfFromOutput } from "./two-places.js";
import { checkAnswerFromOutput } from "./unknown-source.js";

interface Choice {
  readonly directory: string;
  /** Whether a call with `mkdirs` has asked for it. Only such a call warns of data in the output. */
  readonly wasForWriting: boolean;
}

/** For each call's segments, what was chosen among each file's places. */
const choices = /* @__PURE__ */ new DiskCache<string, WeakMap<Places, Choice>>();

/** A call's result beside its source. */
export function pathBeside(call: ResolverCall, source: Source): string {
  return warnIfPlaceUnsure(call, source, pathUnder(directoryFor(call, source), call));
}

function directoryFor(call: ResolverCall, source: Source): string {
  const own = requirePlace(source);
  const places = placesOf(source);
  if (places.kind === "one") return own;

  const { segments, settings } = call;
  const isForWriting = Boolean(settings.mkdirs);
  const key = segments.join("\0");
  const known = choices.get(key)?.get(places);
  if (known && (known.wasForWriting || !isForWriting)) return known.directory;

  let directory = own;
  if (places.kind === "two") {
    directory = known?.directory ?? chooseDirectory(places, segments);
    warnIfFromOutput(call, source, places, directory);
  } else checkAnswerFromOutput(call, source, places.origin);
  const byPlaces = choices.get(key) ?? new WeakMap<Places, Choice>();
  choices.keep(key, byPlaces.set(places, { directory, wasForWriting: isForWriting }));
  return directory;
}
