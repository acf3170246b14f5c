// One program, in the forms that the settings ask for. Its TypeScript is also valid JavaScript.

const inlineMap = (source, lines) => {
  const map = { version: 3, sources: [source], mappings: `AAAA${";AACA".repeat(lines)}` };
  return `//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))}\n`;
};

/** A dependency as each bundler would have left it. Its sources are named like the program's. */
const dependencies = (main) => ({
  webpack: `/******/ var __webpack_note__ = {};\n;// ./${main}\nfunction twice(n) {\n  return 2 * n;\n}\n\nexport { twice };\n\n//# sourceMappingURL=index.js.map\n`,
  esbuild: `// ${main}\nfunction twice(n) {\n  return /["\`]/.test(n) ? n : 2 * n;\n}\nexport {\n  twice\n};\n${inlineMap(`../${main}`, 6)}`,
  rolldown: `//#region ${main}\nconst twice = (n) => 2 * n + \`\n//#endregion\n\n// ${main}\nconst a_1 = require("a");\n\`.indexOf("\\n");\n\n//#endregion\nexport { twice };\n`,
  tsdown: `// ${main}\nconst twice = (n) => 2 * n;\nexport { twice };\n`,
});

/** The ways to write a module's call: what the module holds, and how the entry gets the path. */
export const STYLES = {
  function: (name, call) => [`export function ${name}() {\n  return ${call};\n}`, `${name}()`],
  arrow: (name, call) => [`export const ${name} = () => ${call};`, `${name}()`],
  let: (name, call) => [
    `let ${name} = function () {\n  return ${call};\n};\nexport { ${name} };`,
    `${name}()`,
  ],
  class: (name, call) => [
    `export class ${name} {\n  path() {\n    return ${call};\n  }\n}`,
    `new ${name}().path()`,
  ],
  object: (name, call) => [
    `export const ${name} = {\n  path: () => ${call},\n};`,
    `${name}.path()`,
  ],
  top: (name, call) => [`export const ${name} = ${call};\nnote("${name}", ${name});`, undefined],
};

/** What each module does, as small functions that are called once. `up` leads to the package. */
const callsOf = (data, up, spell) => ({
  read: `fromHere(${spell(data)})`,
  list: `fromHere(${spell("locales")})`,
  fresh: `fromHere(${spell("new.txt")})`,
  upload: `fromHere(${spell("uploads")}, "a.png")`,
  write: `fromHere(${spell("cache")}, "x", { mkdirs: "parent" })`,
  climb: `fromHere(${spell(`${up}/package.json`)})`,
  root: 'fromRoot("config.json")',
});

// With ONE_BY_ONE, neither a warning about one call nor the directory that it made stands for the next.
const NOTE = `import fs from "node:fs";
import { clearCache } from "from-root";

let isTold = false;
const emit = process.emitWarning;
process.emitWarning = (...args) => {
  isTold ||= args[1]?.code?.startsWith("FROM_ROOT_");
  emit(...args);
};

export function note(call, path) {
  if (path.code === "ERR_CALLER_NOT_FOUND") return console.log(JSON.stringify({ call, isTold: true }));
  if (call.startsWith("write")) fs.writeFileSync(path, call);
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  const found = stats?.isDirectory() ? fs.readdirSync(path) : stats && fs.readFileSync(path, "utf8").slice(0, 13);
  console.log(JSON.stringify({ call, path, found, isTold }));
  if (process.env.ONE_BY_ONE && isTold && call.startsWith("write")) fs.rmSync(path.slice(0, -2), { recursive: true });
  isTold = false;
  if (process.env.ONE_BY_ONE) clearCache();
}
`;

export const homeOf = ({ monorepo }) => (monorepo ? "apps/api" : ".");

export function programFor(settings) {
  const { language, format, unicode, exports, banner, dependency, tool } = settings;
  const { style = "function", header, namesakes, single, computed, unused } = settings;
  const spell = (text) => (computed ? `decodeURI("${text}")` : `"${text}"`);
  const [a, b, data] = unicode ? ["é a", "日本/deep", "café.txt"] : ["a", "b/deep", "data.txt"];
  const licence = banner ? "/*! A licence.\n * @license MIT\n */\n" : "";
  const json = `import en from "./locales/en.json"${format === "esm" ? ' with { type: "json" }' : ""};\nglobalThis.en = en;\n`;
  const modules = [
    ["A", a, "../.."],
    ["B", b, "../../.."],
  ].map(([letter, directory, up]) => {
    const calls = Object.entries(callsOf(data, up, spell)).slice(0, single ? 1 : undefined);
    const parts = calls.map(([name, call]) => [
      name + letter,
      ...STYLES[style](name + letter, call),
    ]);
    const idle = calls.map(([name, call]) => STYLES.arrow(`${name}Unused${letter}`, call)[0]);
    return { letter, directory, up, parts, idle: unused ? idle : [] };
  });
  // Without a map or the plugin, a call may be refused. The program then goes on to the next.
  const noting = (name, use) =>
    tool && !settings.map && !settings.plugin
      ? `try {\n  note("${name}", ${use});\n} catch (error) {\n  note("${name}", error);\n}`
      : `note("${name}", ${use});`;
  const main = [
    ...(dependency ? ['import { twice } from "dep";'] : []),
    'import { note } from "./note.js";',
    ...modules.map(({ directory, parts }) => {
      const names = style === "top" ? "" : `{ ${parts.map(([name]) => name).join(", ")} } from `;
      return `import ${names}"./${directory}/m.js";`;
    }),
    ...(namesakes
      ? [
          'import { fromHere } from "from-root";',
          ...[1, 2].map((n) => `function idle${n}() {\n  return fromHere("${data}");\n}`),
        ]
      : []),
    ...modules.flatMap(({ parts }) =>
      parts.flatMap(([name, , use]) => (use ? noting(name, use) : [])),
    ),
    ...(dependency ? ["globalThis.four = twice(process.pid);"] : []),
    ...(exports ? ["export const handler = () => process.pid;", "export default handler;"] : []),
  ];
  const own = {
    "package.json": JSON.stringify({ name: "api", type: format === "esm" ? "module" : undefined }),
    [`src/main.${language}`]: `${licence}${main.join("\n")}\n`,
    [`src/note.${language}`]: NOTE,
    [`src/other.${language}`]: `export { readA } from "./${a}/m.js";\n`,
    ...(namesakes && {
      [`src/${data}`]: "entry",
      "src/locales/fr.json": "{}",
      "src/uploads/.gitkeep": "",
    }),
  };
  for (const { letter, directory, up, parts, idle } of modules) {
    const file = `src/${directory}/m.${language}`;
    const hasHeader = header === "all" || header === letter;
    const lines = [
      `${hasHeader ? `// ${file}\n` : ""}${licence}import { fromHere${single ? "" : ", fromRoot"} } from "from-root";`,
      ...(style === "top" ? [`import { note } from "${up.slice(3)}/note.js";`] : []),
      tool?.startsWith("tsc") ? json : "",
      ...parts.map(([, code]) => `${code}\n`),
      ...idle,
    ];
    Object.assign(own, {
      [file]: lines.join("\n"),
      [`src/${directory}/${data}`]: letter,
      [`src/${directory}/locales/en.json`]: "{}",
      [`src/${directory}/locales/de.json`]: "{}",
      [`src/${directory}/uploads/.gitkeep`]: "",
    });
  }
  return {
    "package.json": '{ "name": "repository" }',
    "config.json": "config",
    "node_modules/dep/package.json": '{ "name": "dep", "type": "module", "main": "index.js" }',
    "node_modules/dep/index.js": dependencies(`src/main.${language}`)[dependency] ?? "",
    ...Object.fromEntries(
      Object.entries(own).map(([name, text]) => [
        `${homeOf(settings)}/${name}`.replace(/^\.\//, ""),
        text,
      ]),
    ),
  };
}
