// Two modules, each of which names its own d.txt.
import fs from "node:fs";
import { join } from "node:path";

export const DATA = ["src/a/d.txt", "src/b/d.txt"];

export const reading = (name) =>
  `import { fromHere } from "from-root";\n\nexport function ${name}() {\n  return fromHere("d.txt");\n}\n`;

export const twoModules = {
  "src/a/m.ts": reading("a"),
  "src/b/m.ts": reading("b"),
  "src/main.ts":
    'import { a } from "./a/m.js";\nimport { b } from "./b/m.js";\n\nconsole.log(JSON.stringify([a(), b()]));\n',
  "src/a/d.txt": "a",
  "src/b/d.txt": "b",
};

/** Removes the code from src/. */
export function leaveData(root) {
  for (const name of fs.readdirSync(join(root, "src"), { recursive: true }))
    if (/\.[jt]s$/.test(name)) fs.rmSync(join(root, "src", name));
}
