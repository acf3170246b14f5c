import imported from "node:fs";

/** The `fs` that the program itself would get: under `jest.mock("fs")`, the mock. */
export function programFs(): typeof imported {
  // The CommonJS build imports the real module, so it asks again. The ES build has no `module`.
  if (typeof module !== "object") return imported;
  // Not spelt `module.require(…)`, which bundlers would try to follow.
  const load = Reflect.get(module, "require") as ((id: string) => typeof imported) | undefined;
  const found = ["fs", "node:fs"].map((id) => load?.call(module, id));
  return found.find((each) => each && each !== imported) ?? imported;
}
