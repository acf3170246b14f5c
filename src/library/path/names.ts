// The parts of a name, by the rules of Python 3.11's pathlib.
import { basename, dirname, join, parse, sep } from "node:path";
import { onWindows } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import { readString, wrongArgument } from "../../shared/values/arguments.js";

const NOT_IN_A_NAME = onWindows ? /[\\/\0]|^[a-z]:/i : /[/\0]/;

export function nameOf(path: string): string {
  return dirname(path) === path ? "" : basename(path);
}

export function suffixOf(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot > 0 && dot < name.length - 1 ? name.slice(dot) : "";
}

export function stemOf(name: string): string {
  return name.slice(0, name.length - suffixOf(name).length);
}

export function suffixesOf(name: string): string[] {
  if (name.endsWith(".")) return [];
  return name
    .replace(/^\.+/, "")
    .split(".")
    .slice(1)
    .map((suffix) => `.${suffix}`);
}

export function partsOf(path: string): string[] {
  const { root } = parse(path);
  return [root, ...path.slice(root.length).split(sep).filter(Boolean)];
}

export function parentsOf(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...parentsOf(parent)];
}

export function withName(path: string, name: string): string {
  if (nameOf(path) === "") throw new TypeError(`${quote(path)} has no name to replace.`);
  // pathlib takes "..", which in a normalized path would name another directory.
  if (/^\.{0,2}$/.test(readString(name, "The name")) || NOT_IN_A_NAME.test(name)) {
    throw wrongArgument("The name", 'one part of a path, other than "." and ".."', name);
  }
  return join(dirname(path), name);
}

export function withStem(path: string, stem: string): string {
  return withName(path, readString(stem, "The stem") + suffixOf(nameOf(path)));
}

export function withSuffix(path: string, suffix: string): string {
  if (!/^(\..+)?$/s.test(readString(suffix, "The suffix")) || NOT_IN_A_NAME.test(suffix)) {
    throw wrongArgument(
      "The suffix",
      "empty, or a dot and at least one character of a name",
      suffix,
    );
  }
  return withName(path, stemOf(nameOf(path)) + suffix);
}
