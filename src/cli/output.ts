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
