import { relative } from "node:path";
import { printable } from "../shared/printable.js";

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Exact for a program that reads it; escaped for a terminal. */
export function printPath(path: string): void {
  print(process.stdout.isTTY ? printable(path) : path);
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
