// from-root/eslint, in one process that lives on as an editor's does.
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../../support/files.ts";
import { withTools } from "../../support/sample.ts";

const HEAD =
  'import fs from "node:fs"; import { join } from "node:path"; import { fromRoot } from "from-root";\n';
const FILES = {
  "package.json": '{ "type": "module" }',
  "config.json": "",
  "data/a.json": "",
  "src/paths.ts": `${HEAD}export const DATA = fromRoot("data"), LOCAL = fromRoot("local.json"); export const at = (name: string) => fromRoot(name);`,
  "src/more.ts": 'import { DATA } from "./paths.js"; export const A = DATA;',
  "src/writes.js": `${HEAD}import { LOCAL } from "./paths.js"; fs.existsSync(LOCAL); fs.writeFileSync(fromRoot("report.csv"), "");`,
  "src/typo.js": `${HEAD}fs.readFileSync(fromRoot("data", "b.json"));`,
  "src/m.js": "",
};

/** `eslint` is the path of the package. */
export function testEslint(eslint) {
  /** In `script`, `marks(file, text)` gives each marked text with its suggestion applied. */
  async function session(script, files = FILES, rules = {}) {
    const source = `import fs from "node:fs"; import fromRoot from "from-root/eslint";
      const { ESLint } = load(${JSON.stringify(eslint)});
      const overrideConfig = [fromRoot.configs.recommended, { files: ["**/*.ts"], languageOptions: { parser: load("typescript-eslint").parser } }, { rules: ${JSON.stringify(rules)} }];
      const linter = (fix) => new ESLint({ overrideConfigFile: true, overrideConfig, fix }), editor = linter(false), HEAD = ${JSON.stringify(HEAD)};
      const marks = async (filePath, text = fs.readFileSync(filePath, "utf8")) => (await editor.lintText(text, { filePath }))[0].messages.map(
        ({ line, column, endColumn, suggestions, severity, ruleId }) => [ruleId, severity, text.split("\\n")[line - 1].slice(column - 1, endColumn - 1), ...(suggestions ?? []).map(({ fix }) => fix.text)].join(" "));
      const all = []; ${script}; console.log(JSON.stringify(all));`;
    return JSON.parse((await withTools(project(files), source)).stdout);
  }

  test.concurrent(
    "check marks the argument, saved or not, and knows the other modules",
    async () => {
      const script = `for (const [file, text] of [
      ["src/typo.js"], ["src/paths.ts"], ["src/paths.ts"], ["src/typo.js", ""],
      ["src/new.ts", HEAD + 'const a: string = fs.readFileSync(fromRoot("confg.json"), "utf8");'],
      ["src/m.js", HEAD + 'fs.readFileSync(fromRoot("report.csv"));'],
      ["src/m.js", 'import { at } from "./paths.js"; load(at("Config.json"));'],
      ["src/m.js", 'import { A } from "./more.js"; load(A + "/b.json");'],
      ["src/m.js", HEAD + 'fromRoot("/config.json");'],
    ]) all.push(await marks(file, text))`;
      expect(await session(script)).toEqual([
        ['from-root/check 2 "b.json" a.json'],
        [],
        [],
        [],
        ['from-root/check 2 "confg.json" config.json'],
        [],
        ['from-root/check 2 "Config.json" config.json'],
        ['from-root/check 2 A + "/b.json" a.json'],
        ['from-root/check 2 "/config.json"'],
      ]);
    },
  );

  test.concurrent("check fixes each of two names that are alike, below any directory", async () => {
    const code = `${HEAD}fs.readFileSync(fromRoot("App/App/a")); fs.readFileSync(fromRoot("B/B"));`;
    const files = { "app/app/a": "", "B/b": "", "my.projects/01_work/m.js": code };
    const script = 'all.push(...await marks("my.projects/01_work/m.js"), fromRoot.meta.version)';
    expect(await session(script, files)).toEqual([
      'from-root/check 2 "App/App/a" app/app',
      'from-root/check 2 "B/B" b',
      expect.stringMatching(/^\d+\.\d+\.\d+/),
    ]);
  });

  test.concurrent("check sees data and modules that are made or removed", async () => {
    const script = `for (const change of [
      () => {}, () => fs.writeFileSync("data/b.json", ""), () => fs.rmSync("data/b.json"),
      () => fs.writeFileSync("src/maker.js", HEAD + 'fs.writeFileSync(fromRoot("data/b.json"), "");'), () => fs.rmSync("src/maker.js"),
    ]) { change(); all.push((await marks("src/typo.js")).length); }`;
    expect(await session(script)).toEqual([1, 0, 1, 0, 1]);
  });

  test.concurrent(
    "migrate is off until asked for, and then fixes any number of paths",
    async () => {
      const calls = (call) => `fs.statSync(${call});\n`.repeat(12);
      const files = { ...FILES, "src/m.js": `import fs from "fs";\n${calls('"config.json"')}` };
      const script =
        'all.push((await marks("src/m.js")).length, (await linter(true).lintFiles("src/m.js"))[0].output)';
      expect(await session(script, files)).toEqual([0, null]);
      expect(await session(script, files, { "from-root/migrate": "warn" })).toEqual([
        12,
        `import fs from "fs";\nimport { fromRoot } from "from-root";\n${calls('fromRoot("config.json")')}`,
      ]);
    },
  );

  test.concurrent.for(["", " from-root/migrate"])(
    "migrate's fix keeps a line that is turned off with%j",
    async (name) => {
      const kept = `fs.statSync("data"); // eslint-disable-line${name}\n`;
      const calls = (call) => `fs.statSync(${call});\n`.repeat(12) + kept;
      const files = { ...FILES, "src/m.js": `import fs from "fs";\n${calls('"config.json"')}` };
      const script = 'all.push((await linter(true).lintFiles("src/m.js"))[0].output)';
      expect(await session(script, files, { "from-root/migrate": "warn" })).toEqual([
        `import fs from "fs";\nimport { fromRoot } from "from-root";\n${calls('fromRoot("config.json")')}`,
      ]);
    },
  );
}

export const installedIn = (directory, name) => join(directory, "node_modules", name);
