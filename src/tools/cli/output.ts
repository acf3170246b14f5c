import { relative } from "node:path";
import { printable } from "../../shared/text/printable.js";

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function note(text: string): void {
  process.stderr.write(`from-root: ${text}\n`);
}

/** Exact for a program that reads it; escaped for a terminal. */
export function forOutput(path: string): string {
  return process.stdout.isTTY ? printable(path) : path;
}

export function hasColour(): boolean {
  return process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

/** On a terminal a directory is bold and blue, or ends in a slash where colour is not wanted. */
export function asDirectory(name: string): string {
  if (!process.stdout.isTTY) return name;
  return hasColour() ? `\x1b[1;34m${name}\x1b[0m` : `${name}/`;
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2).split("\n").map(printable).join("\n"));
}

/** A path from the working directory, where that is the shorter. */
export function shortened(path: string): string {
  const near = relative(process.cwd(), path) || ".";
  return near.length < path.length ? near : path;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function printList(paths: readonly string[], withNul?: boolean): void {
  process.stdout.write(paths.map((path) => forOutput(path) + (withNul ? "\0" : "\n")).join(""));
}
