import { dirname } from "node:path";
import { DiskCache, onRealDisk } from "../../shared/disk/real-fs.js";
import { RootNotFoundError } from "../../shared/errors.js";
import { quote } from "../../shared/text/printable.js";
import { wrongArgument } from "../../shared/values/arguments.js";
import { findPackage } from "../root/package.js";
import type { ResolverCall } from "./call.js";
import { warnIfBaseUnsure } from "./doubt.js";
import type { Start } from "./options.js";

const found = /* @__PURE__ */ new DiskCache<string, string>();

function packageFrom(name: string, from: string): string | undefined {
  const key = `${name}\0${from}`;
  return (
    found.get(key) ??
    onRealDisk(() => {
      const directory = findPackage(name, from);
      return directory && found.keep(key, directory);
    })
  );
}

export function readPackageName(name: unknown): string {
  if (typeof name === "string" && /^(@[^\s/\\:\0]+\/)?[^\s/\\:\0.@][^\s/\\:\0]*$/.test(name))
    return name;
  throw wrongArgument(
    "The first argument",
    "a package's name, with any path in further segments",
    name,
  );
}

/** The directory of the package `name`, from the source or, in a bundle that has left it behind, from the running file. */
export function packageOf(call: ResolverCall, start: Start, name: string): string {
  const loadedIn = start.loadedAs === undefined ? undefined : dirname(start.loadedAs);
  const found =
    start.file === start.running
      ? packageFrom(name, loadedIn ?? start.directory)
      : (packageFrom(name, start.directory) ??
        packageFrom(name, loadedIn ?? dirname(start.running)));
  const directory = found ?? call.settings.fallback;
  if (directory === undefined) {
    throw new RootNotFoundError(
      `The package ${quote(name)} was not found from ${quote(start.file)}.\n` +
        `Install it. If it is bundled, \`from-root ship\` takes its files along.`,
    );
  }
  warnIfBaseUnsure(call, start, directory, (other) => packageFrom(name, other));
  return directory;
}
