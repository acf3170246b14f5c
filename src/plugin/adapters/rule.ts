// What the plugins for webpack and Next share.
import { join } from "node:path";
import type { Build } from "../layout.js";

export const MODULE_FILE = /\.([cm]?[jt]sx?|vue|svelte|mdx)$/;

export function loaderFor(build: Build): { loader: string; options: Build } {
  return { loader: join(__dirname, "loader.cjs"), options: build };
}

/** After the compilers, so that it sees the calls in templates too. */
export function webpackRule(build: Build): object {
  return { test: MODULE_FILE, enforce: "post", use: [loaderFor(build)] };
}
