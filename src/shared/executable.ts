import { builtin } from "./builtin.js";
import { isPlainNode, onBun, onDeno } from "./runtime.js";

declare const Bun: { main: string };
declare const Deno: { build: { standalone?: boolean } };

/** Which tool made this process, if it is a program and its runtime in one file. */
export function executableKind(): "bun" | "deno" | "pkg" | "node" | undefined {
  if (onBun) return /^(\/\$bunfs|B:[\\/]~BUN)[\\/]/.test(Bun.main) ? "bun" : undefined;
  if (onDeno) return Deno.build.standalone ? "deno" : undefined;
  if ("pkg" in process) return "pkg";
  return !isPlainNode() && builtin("node:sea")?.isSea() ? "node" : undefined;
}
