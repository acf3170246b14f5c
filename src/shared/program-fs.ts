import type * as Fs from "node:fs";
import { builtin } from "./builtin.js";

/** The `fs` that the program itself would get: under `jest.mock("fs")`, the mock. */
export function programFs(): typeof Fs {
  const own = builtin("node:fs");
  if (typeof module !== "object") return own;
  // Not spelt `module.require(…)`, which bundlers would try to follow.
  const load = Reflect.get(module, "require") as ((id: string) => typeof Fs) | undefined;
  const found = ["fs", "node:fs"].map((id) => load?.call(module, id));
  return found.find((each) => each && each !== own) ?? own;
}
