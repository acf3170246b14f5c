import fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toolFile } from "../frameworks/tools.ts";
import { checkout, sandbox } from "../support/files.ts";
import { pack } from "../support/pack.ts";

test("TypeScript 4.5, the oldest that the README names, reads the types", () => {
  const ts = createRequire(import.meta.url)(toolFile("typescript45"));
  const root = sandbox({
    "m.ts": `import { fromRoot } from "from-root"; import { Path } from "from-root/path"; import { toTree } from "from-root/project";
      export const wrong: number[] = [fromRoot("a", { mkdirs: true }), Path.fromHere().name, toTree([])];`,
  });
  fs.cpSync(pack().packed, join(root, "node_modules/from-root"), { recursive: true });
  const program = ts.createProgram([join(root, "m.ts")], {
    strict: true,
    target: ts.ScriptTarget.ES2020,
    moduleResolution: ts.ModuleResolutionKind.NodeJs,
    types: ["node"],
    typeRoots: [join(checkout, "node_modules/@types")],
  });
  const own = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(root));
  const errors = own.flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]);
  expect(errors.map(({ messageText }) => messageText)).toEqual(
    ["string", "string", "Tree"].map(
      (type) => `Type '${type}' is not assignable to type 'number'.`,
    ),
  );
});
