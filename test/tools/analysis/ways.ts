// Ways of writing a call. In each, `~` is where the mistyped form has a letter too many, and `§` is a
// prefix of the way's own, so that no way ships another's files. Each row ends in its other files.

const HEAD = `import fs, { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import * as fsp from "node:fs/promises"; import path, { join } from "node:path"; import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { createResolver, fromHere, fromRoot, thisFile } from "from-root"; import { Path } from "from-root/path";
const require = createRequire(import.meta.url), read = readFileSync, argument = process.argv[2] as string;
const library = JSON.parse("{}") as any; library.use = (given) => fs.statSync(given?.path ?? given);
library.fill = ({ loadPath }) => fs.statSync(loadPath.replace("{{name}}", argument));
`;

const DATA = { "§data/a.json": "{}", "§data/b.json": "{}" };
const CONFIG = { "§config.json": "{}" };
const FROM = 'import { fromHere, fromRoot } from "from-root"; import fs from "node:fs";\n';

/** A typo in these is a finding. The program is run with the argument "a". */
export const READS = {
  "a literal": ['read(fromRoot("§con~fig.json"))', CONFIG],
  "passed to a library": ['library.use(fromRoot("§con~fig.json"))', CONFIG],
  "an option of a library": ['library.use({ path: fromRoot("§con~fig.json") })', CONFIG],
  "beside the source": ['await fsp.readFile(fromHere("d~ata.txt"))', { "./data.txt": "" }],
  "a constant": ['const FILE = "§con~fig.json"; read(fromRoot(FILE))', CONFIG],
  "a later constant": ['const FILE = "a~.json" as const; read(fromRoot("§data", FILE))', DATA],
  "an imported constant": [
    'import { FILE } from "./names.js"; read(fromRoot(FILE))',
    { ...CONFIG, "./names.ts": 'export const FILE = "§con~fig.json";' },
  ],
  "a constant behind a barrel": [
    'import * as all from "./all/index.js"; read(fromRoot(all.FILES.config))',
    {
      ...CONFIG,
      "./all/index.ts": 'export * from "./names.js";',
      "./all/names.ts": 'export const FILES = Object.freeze({ config: "§con~fig.json" });',
    },
  ],
  "an enum": ['enum File { Config = "§con~fig.json" } read(fromRoot(File.Config))', CONFIG],
  destructured: ['const { file } = { file: "§con~fig.json" }; read(fromRoot(file))', CONFIG],
  "a table": [
    'const FILES = { a: "a.json", b: "b~.json" }; read(fromRoot("§data", FILES[argument]))',
    DATA,
  ],
  "a template": ["read(fromRoot(`§da~ta/${argument}.json`))", DATA],
  "a template of constants": ['const NAME = "a~"; read(fromRoot(`§data/${NAME}.json`))', DATA],
  "a sum": ['read(fromRoot("§da~ta/" + argument + ".json"))', DATA],
  "a sum after a slash": ['const DIR = fromRoot("§data") + "/"; read(DIR + "a~.json")', DATA],
  "a sum after a joined slash": [
    'const DIR = join(fromRoot(), "§data/"); read(`${DIR}a~.json`); read(join(DIR, "b.json"))',
    DATA,
  ],
  "a placeholder that a library fills in": [
    'library.fill({ loadPath: fromRoot("§da~ta/{{name}}.json") })',
    DATA,
  ],
  "a name that is replaced": [
    'const FORM = fromRoot("§da~ta/NAME.json"); read(FORM.replace("NAME", argument))',
    DATA,
  ],
  "a suffix that is replaced": [
    String.raw`read(thisFile().replace(/\.ts$/, ".s~ql"))`,
    { "./m.sql": "" },
  ],
  "slashes that are replaced": [
    String.raw`const DIR = fromRoot("§data").replace(/\\/g, "/"); read(DIR + "/a~.json")`,
    DATA,
  ],
  "a spread": ['const parts = ["§data", "a~.json"]; read(fromRoot(...parts))', DATA],
  "joined segments": [
    'read(fromRoot(join("§data", "a~.json"))); read(fromRoot(["§data", "b.json"].join("/")))',
    DATA,
  ],
  "a condition": ['read(fromRoot("§data", argument ? "a.json" : "b~.json"))', DATA],
  "a default": ['read(fromRoot("§data", process.env.NO_SUCH_NAME ?? "a~.json"))', DATA],
  "a default path": ['read(process.env.NO_SUCH_NAME || fromRoot("§con~fig.json"))', CONFIG],
  "a default parameter": [
    'function load(file = fromRoot("§con~fig.json")) { return read(file); } load();',
    CONFIG,
  ],
  "a loop": ['for (const name of ["a", "b~"]) read(fromRoot("§data", `${name}.json`))', DATA],
  "a callback": [
    '["a", "b~"].map((name) => fromRoot("§data", name + ".json")).forEach((file) => read(file))',
    DATA,
  ],
  "joined later": ['const ROOT = fromRoot(); read(path.join(ROOT, "§data", "a~.json"))', DATA],
  "resolved later": [
    'const HERE = fromHere(); read(path.resolve(HERE, "d~ata.txt"))',
    { "./data.txt": "" },
  ],
  "a directory that is joined": [
    'const DIR = fromRoot("§da~ta"); read(join(DIR, "a.json")); read(join(DIR, "b.json"))',
    DATA,
  ],
  "a template on the root": ["const ROOT = fromRoot(); read(`${ROOT}/§con~fig.json`)", CONFIG],
  "beside thisFile": ['read(join(path.dirname(thisFile()), "d~ata.txt"))', { "./data.txt": "" }],
  "an imported root": [
    'import { ROOT } from "./paths.js"; read(join(ROOT, "§con~fig.json"))',
    { ...CONFIG, "./paths.ts": `${FROM}export const ROOT = fromRoot();` },
  ],
  "a root two modules away": [
    'import "./user.js";',
    {
      ...DATA,
      "./paths.ts": `${FROM}export default { root: fromRoot() };`,
      "./data.ts":
        'import { join } from "node:path"; import paths from "./paths.js"; export const DATA = join(paths.root, "§data");',
      "./user.ts":
        'import fs from "node:fs"; import { DATA } from "./data.js"; fs.readFileSync(DATA + "/a~.json");',
    },
  ],
  "Path's join": ['Path.fromRoot().join("§data").join("a~.json").readTextSync()', DATA],
  "Path's parent and suffix": [
    'Path.fromRoot("§data", "a.json").parent.join("b~.txt").withSuffix(".json").readJsonSync()',
    DATA,
  ],
  "a URL": ['read(pathToFileURL(fromRoot("§con~fig.json")))', CONFIG],
  "a resolver": ['const paths = createResolver(); read(paths.fromRoot("§con~fig.json"))', CONFIG],
  "a wrapper": ['const data = (name) => fromRoot("§data", name); read(data("a~.json"))', DATA],
  "a wrapper of the root": [
    'function at(...parts) { return fromRoot(...parts); } read(at("§data", "a~.json"))',
    DATA,
  ],
  "an imported wrapper": [
    'import "./user.js";',
    {
      ...CONFIG,
      "./paths.ts": `${FROM}export const at = (name) => fromRoot(name);`,
      "./user.ts":
        'import fs from "node:fs"; import { at } from "./paths.js"; fs.readFileSync(at("§con~fig.json"));',
    },
  ],
  "a wrapper of a wrapper": [
    'const at = (name) => fromRoot(name), json = (name) => at(name + ".json"); read(json("§con~fig"))',
    CONFIG,
  ],
  "a function that reads": [
    'function load(name) { const file = fromHere(`${name}.txt`); return read(file); } load("d~ata");',
    { "./data.txt": "" },
  ],
  "a function that is given the root": [
    'const load = (root) => read(join(root, "§con~fig.json")); load(fromRoot())',
    CONFIG,
  ],
  "a field": [
    'class A { #dir = fromRoot("§data"); load() { return read(join(this.#dir, "a~.json")); } } new A().load()',
    DATA,
  ],
  "a field that the constructor sets": [
    'class A { root: string; constructor() { this.root = fromRoot(); } load() { read(join(this.root, "§con~fig.json")); } } new A().load()',
    CONFIG,
  ],
  "an object of paths": [
    'const paths = { config: fromRoot("§con~fig.json"), out: fromRoot("§made.txt") }; read(paths.config); writeFileSync(paths.out, "")',
    CONFIG,
  ],
  "a directory": ['readdirSync(fromRoot("§da~ta"))', DATA],
  "a glob": [
    'library.use(path.dirname(path.dirname(String(library.glob = fromRoot("§da~ta/**/*.json")))))',
    DATA,
  ],
  "Path's glob": [
    'if (Path.fromRoot().globSync("§da~ta/*.json").length !== 2) throw new Error("few")',
    DATA,
  ],
  "a view": [
    'library.render = (name) => read(name + ".pug"); library["rend" + "er".trim()](fromHere("views", "us~er"))',
    { "./views/user.pug": "" },
  ],
  "a module without its suffix": ['require(fromRoot("§data/a~"))', DATA],
  "a router's brackets": ['read(fromHere("[id]", "pa~ge.html"))', { "./[id]/page.html": "" }],
  "a copy's source": [
    'fs.copyFileSync(fromRoot("§con~fig.json"), fromRoot("§copy.json")); read(fromRoot("§copy.json"))',
    CONFIG,
  ],
  "a try that gives up": [
    'try { read(fromRoot("§con~fig.json")); } catch (error) { throw new Error("No", { cause: error }); }',
    CONFIG,
  ],
  "a module that is named like a test": [
    'import "./ab-test.js";',
    { ...CONFIG, "./ab-test.ts": `${FROM}fs.readFileSync(fromRoot("§con~fig.json"));` },
  ],
};

/** These name files that need not be there, or that no literal shows. They give no finding and no note. */
export const OTHERS = {
  "an output": ['writeFileSync(fromRoot("§report.csv"), "")'],
  "an output through a variable": [
    'const file = fromRoot("§report.csv"); await fsp.appendFile(file, ""); console.error(`Saved ${file}.`); read(file)',
  ],
  "an output under an alias": [
    'import { writeFileSync as put } from "node:fs"; put(fromRoot("§report.csv"), "")',
  ],
  "a stream": [
    'fs.createWriteStream(fromRoot("§report.csv")).end(); fs.openSync(fromRoot("§b.csv"), "a")',
  ],
  "a directory that is made": [
    'const out = fromRoot("§made"); mkdirSync(join(out, "a"), { recursive: true }); readdirSync(out)',
  ],
  "the directory of an output": [
    'const file = fromRoot("§made", "a.txt"); mkdirSync(path.dirname(file)); writeFileSync(file, "")',
  ],
  "a Path that is written": ['const file = Path.fromRoot("§report.csv"); file.writeTextSync("")'],
  "a function that writes": [
    'const put = (file) => writeFileSync(file, ""); put(fromRoot("§report.csv"))',
  ],
  "an imported function that writes": [
    'import { put } from "./put.js"; put(fromRoot("§report.csv"))',
    {
      "./put.ts":
        'import fs from "node:fs"; export function put(file) { fs.writeFileSync(file, ""); }',
    },
  ],
  "an output of another module": [
    'import { REPORT } from "./paths.js"; writeFileSync(REPORT, "")',
    { "./paths.ts": `${FROM}export const REPORT = fromRoot("§report.csv");` },
  ],
  "a wrapper for outputs": [
    'const made = (name) => fromRoot("§made", name); mkdirSync(made(".")); writeFileSync(made("a.csv"), "")',
  ],
  "a function that gives an output": [
    'function report() { return fromRoot("§report.csv"); } writeFileSync(report(), "")',
  ],
  "a removal": ['fs.rmSync(fromRoot("§old"), { force: true, recursive: true })'],
  "a rename": [
    'const file = fromRoot("§state.json"); writeFileSync(file + ".new", ""); fs.renameSync(`${file}.new`, file)',
  ],
  "an optional file": ['const file = fromRoot("§local.json"); if (existsSync(file)) read(file)'],
  "an optional file, named twice": [
    'existsSync(fromRoot("§local.json")) && read(fromRoot("§local.json"))',
  ],
  "an optional directory": [
    'const dir = fromRoot("§plugins"); if (fs.existsSync(dir)) read(join(dir, "index.json"))',
  ],
  "an optional file that is there": [
    'if (!Path.fromRoot("§config.json").existsSync()) throw new Error("lost")',
    CONFIG,
  ],
  "a file that is there, with mkdirs": [
    'read(fromRoot("§data/a.json", { mkdirs: "parent" }))',
    DATA,
  ],
  "a try": [
    'try { read(fromRoot("§local.json")); } catch (error) { if (error.code !== "ENOENT") throw error; }',
  ],
  "a function that tries": [
    'function maybe(file) { try { return read(file); } catch { return ""; } } maybe(fromRoot("§local.json"))',
  ],
  "a promise that is caught": [
    'await fsp.readFile(fromRoot("§local.json")).then(String).catch(() => "")',
  ],
  "a callback that forgives": [
    'fs.readFile(fromRoot("§local.json"), (error, bytes) => error || bytes.length)',
  ],
  "a stat that forgives": ['fs.statSync(fromRoot("§local.json"), { throwIfNoEntry: false })'],
  "the first that exists": [
    'read([fromRoot("§local.json"), fromRoot("§config.json")].find(existsSync)!)',
    CONFIG,
  ],
  "the first name that exists": [
    'read(["§local.json", "§config.json"].map((name) => fromRoot(name)).find((file) => existsSync(file))!)',
    CONFIG,
  ],
  "a name that is changed": [
    'let name = "unset"; name = "a.json"; read(fromRoot("§data", name))',
    DATA,
  ],
  "two choices on one condition": [
    'read(fromRoot(argument ? "§data" : "§more", argument ? "a.json" : "settings.yaml"))',
    { ...DATA, "§more/settings.yaml": "" },
  ],
  "a wrapper that chooses": [
    'function at(kind, name) { if (kind === "data") return fromRoot("§data", name); return fromRoot("§more", name); } read(at("data", "a.json"))',
    { ...DATA, "§more/settings.yaml": "" },
  ],
  "the start of a name": ["read(fromRoot(`§config.${argument}.json`))", { "§config.a.json": "" }],
  "a message": [
    'const dir = fromRoot("§data"); console.error(`${dir} is read`, dir + ": done", path.relative(fromRoot(), dir))',
    DATA,
  ],
  "an output that is named after its input": [
    'const file = fromRoot("§config.json"); Array.of(file, file.replace(/json$/, "html"))',
    CONFIG,
  ],
  "a comparison": [
    'const old = fromRoot("§gone"); if (argument === old || fromRoot("§away") != argument) argument.trim()',
  ],
  "a text that is looked for": [
    'argument.indexOf(fromRoot("§gone")); argument.replace(fromRoot("§away"), ""); new Set().has(fromRoot("§lost"))',
  ],
  "a text that is cut": [
    'console.error(fromRoot("§gone").slice(1), fromRoot("§away").replace(/^.*[/]/, ""))',
  ],
  "an exclusion": ['library.use({ path: "/", exclude: [fromRoot("§gone")] })'],
  "excused on its line": ['if (!argument) read(fromRoot("§none")); // from-root-ignore'],
  "excused above a statement": [
    '// from-root-ignore: made by hand\nif (!argument)\n  read(\n    fromRoot("§none"),\n  );',
  ],
};

/** The files of one way, as the module src/w<number>/m.ts. */
export function filesOf([code, more = {}], number, isMistyped = false) {
  const spelt = (text) =>
    text.replaceAll("§", `w${number}-`).replaceAll("~", isMistyped ? "x" : "");
  return Object.fromEntries(
    Object.entries({ "./m.ts": HEAD + code, ...more }).map(([name, text]) => [
      spelt(name).replace(/^\.\//, `src/w${number}/`),
      spelt(text),
    ]),
  );
}
