import { expect, test } from "vitest";
import { nameAt } from "../../../src/shared/built/made-from.ts";
import { sectionsIn } from "../../../src/shared/built/sections.ts";

const moduleOfCall = (code) =>
  nameAt(sectionsIn(code), code.slice(0, code.indexOf("CALL")).split("\n").length);

const MISLEADING =
  "\n// b.ts\n//#endregion\n//#region b.ts\nconst b_1 = require('b');\nexport default 1;\n";

test.for([
  ["a template", `var t = \`${MISLEADING}\`;`],
  ["nested templates", `var t = \`\${{ a: \`}${MISLEADING}\` }.a}${MISLEADING}\\\`\`;`],
  ["a block comment", `/*!${MISLEADING}*/`],
  ["a template after a backtick in a pattern", `var r = /["\`/]/, t = \`${MISLEADING}\`;`],
  ["a template after a division", `var d = a / 2, t = \`/${MISLEADING}\`;`],
  ["a template after a backtick in a string", `var s = '\\'\`', t = \`${MISLEADING}\`;`],
  ["a licence", "// @license of somebody"],
])("%s says nothing about a bundle", ([, text]) => {
  expect({
    byHeaders: moduleOfCall(`// dep.js\n${text}\n\n// a.ts\n${text}\nCALL;\nconst footer = 1;`),
    byRegions: moduleOfCall(
      `//#region dep.js\n${text}\n//#endregion\n//#region a.ts\n${text}\nCALL;\n//#endregion`,
    ),
  }).toEqual({ byHeaders: "a.ts", byRegions: "a.ts" });
});

test.for([
  ["//#region a.ts\n// b.ts\nCALL", "a.ts"],
  ["//#region a.ts\n//#region helpers\n//#endregion\nCALL", "a.ts"],
  ["//#region a.ts\n//#endregion\nCALL", ""],
  ["// a.ts\n/* é/b.ts */\nCALL", "é/b.ts"],
  ["// a.ts\n/* b.ts */\nCALL", "a.ts"],
  ["// a.ts\nconst x = CALL", "a.ts"],
  ["// a.ts\n// virtual:thing\nCALL", ""],
])("in %j the call's module is %j", ([code, name]) => {
  expect(moduleOfCall(code)).toBe(name);
});
