// Turns the command's flags into a call of the resolver. Only here are relative paths resolved.
import { resolve } from "node:path";
import { workingDirectoryStart } from "../../library/resolve/application.js";
import { requireRoot, findRootFor } from "../../library/resolve/base.js";
import { readCall, type ResolverCall } from "../../library/resolve/call.js";
import type { Options, Start } from "../../library/resolve/options.js";
import type { Marker } from "../../library/root/markers.js";
import { rootNotFound } from "../../library/root/not-found.js";
import { presets } from "../../library/root/presets.js";
import { readMarkers } from "../../library/root/read-markers.js";
import type { Search } from "../../library/root/search.js";
import { statIfPresent } from "../../shared/disk/look.js";
import { quote } from "../../shared/text/printable.js";
import { readPath, wrongArgument } from "../../shared/values/arguments.js";
import type { Flags } from "./usage.js";

function markersOf({ marker = [], preset }: Flags): Marker[] | undefined {
  if (marker.length > 0) readMarkers(marker, "--marker");
  if (preset === undefined) return marker.length > 0 ? marker : undefined;
  if (!Object.hasOwn(presets, preset))
    throw wrongArgument("--preset", `one of ${Object.keys(presets).join(", ")}`, preset);
  return [...marker, ...presets[preset as keyof typeof presets]];
}

export function callFromFlags(
  flags: Flags,
  segments: string[] = [],
): [call: ResolverCall, start: Start] {
  if (flags.mkdirs && flags["mkdirs-parent"])
    throw new TypeError("Pass --mkdirs or --mkdirs-parent, not both.");
  const from = flags.from === undefined ? undefined : resolve(readPath(flags.from, "--from"));
  if (from && !statIfPresent(from))
    throw wrongArgument("--from", "an existing file or directory", flags.from);
  if (process.env.FROM_ROOT_DIR) process.env.FROM_ROOT_DIR = resolve(process.env.FROM_ROOT_DIR);

  const options: Options = {
    from,
    markers: markersOf(flags),
    mkdirs: flags["mkdirs-parent"] ? "parent" : flags.mkdirs,
  };
  const call = readCall(callFromFlags, [...segments, options]);
  return [call, call.settings.from ?? workingDirectoryStart()];
}

/** As the library's, with advice that suits the command. */
export function rootIn(call: ResolverCall, result: Search): string {
  if (result.root !== undefined) return requireRoot(call, result);
  throw rootNotFound(
    result,
    call.settings.markers,
    "choose others with --marker or --preset, or start elsewhere with --from",
  );
}

export function rootBy(flags: Flags): string {
  const [call, start] = callFromFlags(flags);
  return rootIn(call, findRootFor(call, start));
}

export function existingDirectory(given: string): string {
  const directory = resolve(readPath(given, "The directory"));
  const stats = statIfPresent(directory);
  if (stats?.isDirectory()) return directory;
  throw new Error(
    stats ? `${quote(given)} is not a directory.` : `There is no such directory: ${quote(given)}.`,
  );
}
