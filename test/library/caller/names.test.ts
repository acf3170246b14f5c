import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.unstubAllGlobals());

// A notebook needs a Jupyter client, so these are the main modules that Deno gives.
test.for([
  ["file:///app/$deno$repl.mts", "[stdin]"],
  ["file:///app/$deno$jupyter_repl.mts", "[stdin]"],
  ["file:///app/main.ts", undefined],
])("under Deno with the main module %s, code without a name is %s", async ([mainModule, name]) => {
  vi.stubGlobal("Deno", { mainModule });
  const { nameInDenoRepl } = await import("../../../src/library/caller/names.ts");
  expect(nameInDenoRepl("")).toBe(name);
});
