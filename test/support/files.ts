import fs from "node:fs";
import { dirname, join } from "node:path";
import { inject } from "vitest";
import { pack } from "./pack.ts";

export const checkout = join(import.meta.dirname, "../..");

/** Writes a table of files. A name that ends in `/` is a directory, and `{ link }` a symlink. */
export function write(directory, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(directory, name);
    fs.mkdirSync(name.endsWith("/") ? path : dirname(path), { recursive: true });
    if (typeof content.link === "string") fs.symlinkSync(content.link, path);
    else if (!name.endsWith("/")) fs.writeFileSync(path, content);
  }
  return directory;
}

/** A new directory with no marker above it. */
export function sandbox(files = {}) {
  return write(fs.mkdtempSync(join(inject("scratch"), "t")), files);
}

let packedEntries;

/** Puts the packed library into a directory's node_modules. */
export function install(directory) {
  const { packed } = pack();
  // The declarations are left to the tests that need them.
  packedEntries ??= fs
    .readdirSync(packed, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.parentPath.includes("dist/types"));
  // Hard links, which are much quicker than copies.
  for (const entry of packedEntries) {
    const from = join(entry.parentPath, entry.name);
    const to = join(directory, "node_modules/from-root", from.slice(packed.length));
    fs.mkdirSync(dirname(to), { recursive: true });
    fs.linkSync(from, to);
  }
  return directory;
}

/** A new project with a marker and the packed library. */
export function project(files = {}, name = "app") {
  return install(write(join(sandbox(), name), { ".project-root": "", ...files }));
}

/** All that is below a directory, in the form that `write` takes. Only empty directories are named. */
export function snapshot(directory, prefix = "") {
  const entries = fs.readdirSync(directory, { withFileTypes: true });
  if (entries.length === 0 && prefix) return { [prefix]: "" };
  return Object.assign(
    {},
    ...entries.map((entry) => {
      const path = join(directory, entry.name);
      if (entry.isDirectory()) return snapshot(path, `${prefix}${entry.name}/`);
      return {
        [prefix + entry.name]: entry.isSymbolicLink()
          ? { link: fs.readlinkSync(path) }
          : fs.readFileSync(path, "utf8"),
      };
    }),
  );
}

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

/** The ways in which editors and shells save a text. */
export const savedAs = {
  clean: (text) => text,
  BOM: (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "UTF-16LE": utf16,
  "UTF-16BE": (text) => utf16(text).swap16(),
};

export function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}
