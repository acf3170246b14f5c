import { toPosix } from "../../shared/paths.js";
import type { Frame } from "./frame.js";

const SPY_LIBRARY =
  /\/node_modules\/(jest-mock|@vitest\/spy|tinyspy|sinon|jasmine-core|testdouble|chai-spies)\/|^node:internal\/test_runner\/mock\//;

/** Whether a frame is that of a test library's wrapper around a function. */
export function isSpyFrame(frame: Frame | undefined): boolean {
  const name = frame?.getFileName() ?? "";
  return name.includes("node") && SPY_LIBRARY.test(toPosix(name));
}
