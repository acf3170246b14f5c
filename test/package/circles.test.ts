// The build refuses a circle of values. This also covers those of types.
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { checkout } from "../support/files.ts";

function importsOf(file) {
  const found = fs.readFileSync(file, "utf8").matchAll(/ from "(\.[^"]+)\.js";/g);
  return Array.from(found, ([, path]) => join(dirname(file), `${path}.ts`));
}

test.for(["library/caller", "library/resolve", "shared/built", "tools/ship"])(
  "no file in %s leads back to itself",
  (folder) => {
    const top = join(checkout, "src", folder);
    const files = fs.readdirSync(top, { recursive: true }).filter((name) => name.endsWith(".ts"));
    const circular = files.filter((name) => {
      const reached = new Set(importsOf(join(top, name)));
      for (const each of reached)
        if (!relative(top, each).startsWith("..")) importsOf(each).forEach((to) => reached.add(to));
      return reached.has(join(top, name));
    });
    expect({ hasFiles: files.length > 10, circular }).toEqual({ hasFiles: true, circular: [] });
  },
);
