// Takes a project through its life. Each run is compared with the paths that the sources name.
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect } from "vitest";
import { node24 } from "../../hosts/runtimes.ts";
import { project, sandbox, snapshot, write } from "../../support/files.ts";
import { node, run } from "../../support/run.ts";
import { warningsIn } from "../../support/sample.ts";
import { COMPILERS, IGNORE_RULES, NAMING_MODULES, settle, SETTINGS } from "../builds/compare.ts";
import { DATA, EDITS, firstState, MODULES, NOTE, sourcesOf } from "./project.ts";

export const PROJECT = {
  language: ["ts", "js"],
  format: ["cjs", "esm"],
  output: ["dist", "dist", "build", "out", "lib", "compiled", ".server"],
  ignoring: Object.keys(IGNORE_RULES),
  // Whether a script of the package names the output.
  isDeclared: [false, false, true],
};

/** Each step ends in a run. */
export const STEP = {
  action: ["build", "build", "edit", "edit", "copy assets", "deploy"],
  tool: SETTINGS.tool,
  map: [false, false, "linked"],
  isClean: [false, true],
  edit: Object.keys(EDITS),
  lacking: ["all code", "one module"],
};

/** How the calls of all lives have ended. */
export const totals = { right: 0, threw: 0, "found in the output": 0, "no sign of a build": 0 };

/** "Built, or written by hand" in docs/deciding.md: whether the output is known for one, whatever its code is. */
function isKnownOutput({ output, ignoring, isDeclared }, hasSources) {
  const isIgnored = !["no rules", "others"].includes(ignoring);
  return output === "dist" || isDeclared || (isIgnored && (hasSources || output !== "compiled"));
}

class Life {
  #settings;
  #root;
  #state = firstState();
  /** The tool, the map and the calls of the last build, and whether the sources have changed since. */
  #built;
  /** Each file that a run has written among the sources, with a line that it must still have. */
  #written = [];
  #runs = 0;

  constructor(settings) {
    const { format, output, ignoring, isDeclared, language } = settings;
    this.#settings = settings;
    this.#root = project({
      "package.json": JSON.stringify({
        type: format === "esm" ? "module" : undefined,
        scripts: isDeclared ? { build: `swc src -d ${output}` } : {},
      }),
      "note.cjs": NOTE,
      ...IGNORE_RULES[ignoring](output),
      ...sourcesOf(this.#state, language),
      ...DATA,
    });
  }

  async build({ tool: drawn, map, isClean }) {
    const { language, format, output } = this.#settings;
    // A tool that cannot build this project yields to one that can.
    const wanted = settle({ tool: drawn, language, format });
    const tool = wanted.language === language && wanted.format === format ? drawn : "esbuild";
    if (isClean) fs.rmSync(join(this.#root, output), { recursive: true, force: true });
    const settings = { tool, map, language, format, output, library: "external", minify: false };
    const script = join(import.meta.dirname, "../builds/tools.js");
    await run(node24, [script, JSON.stringify(settings)], { cwd: this.#root });
    this.#built = { tool, map, calls: structuredClone(this.#state.calls), edits: [] };
  }

  edit({ edit }) {
    EDITS[edit](this.#state, this.#runs);
    write(this.#root, sourcesOf(this.#state, this.#settings.language));
    this.#built.edits.push(edit);
  }

  /** After a compiler, each asset goes to its own place. After a bundler, they go beside the bundle. */
  "copy assets"() {
    const isMirrored = COMPILERS.includes(this.#built.tool);
    for (const name of Object.keys(DATA)) {
      const place = isMirrored ? relative("src", name) : name.replace(/^src\/(a\/|b\/deep\/)?/, "");
      const copy = join(this.#root, this.#settings.output, place);
      fs.mkdirSync(dirname(copy), { recursive: true });
      fs.copyFileSync(join(this.#root, name), copy);
    }
  }

  async deploy({ lacking }) {
    const there = join(sandbox(), "image");
    const isLeftOut = (path) =>
      /\/src\/.*\.[jt]s$/.test(path) &&
      (lacking === "all code" || path.includes("/src/a/m.")) &&
      !path.includes("node_modules");
    fs.cpSync(this.#root, there, { recursive: true, filter: (path) => !isLeftOut(path) });
    await this.#runIn(there, lacking);
  }

  async run() {
    this.#written.push(...(await this.#runIn(this.#root)));
    for (const [file, line] of this.#written) expect(fs.readFileSync(file, "utf8")).toContain(line);
  }

  /** Gives what the run has written among the sources. */
  async #runIn(root, lacking) {
    const { tool, map, calls, edits } = this.#built;
    const output = join(root, this.#settings.output);
    const before = new Set(Object.keys(snapshot(output)).map((name) => join(output, name, ".")));
    const wasInOutput = (path) => [...before].some((each) => `${each}/`.startsWith(`${path}/`));
    const TOKEN = `run ${++this.#runs} `;
    const main = join(output, tool === "ncc" ? "index.js" : "main.js");
    const env = { CALLS: JSON.stringify(calls), TOKEN };
    const { stdout, stderr } = await node(["-r", join(root, "note.cjs"), main], { env });
    const answers = stdout.trim().split("\n").map(JSON.parse);
    expect(answers).toHaveLength(Object.values(calls).flatMap(Object.keys).length);

    const namesSource = map || COMPILERS.includes(tool) || NAMING_MODULES.includes(tool);
    const isKnown = map || isKnownOutput(this.#settings, !lacking);
    // A source's text may show that a file is a bundle, or that a comment is wrong.
    const mayMislead = COMPILERS.includes(tool)
      ? edits.includes("add a module")
      : edits.length > 0 || lacking === "one module";
    const mayBeUnknown = !namesSource || !isKnown || (!map && mayMislead);
    const faults = [];
    const written = [];
    let isAllRight = true;
    for (const { letter, name, path, error, written: file } of answers) {
      const right = join(root, "src", MODULES[letter], ...calls[letter][name].segments);
      let kind;
      if (path === right) kind = "right";
      else if (error === "ERR_CALLER_NOT_FOUND" && mayBeUnknown) kind = "threw";
      else if (mayBeUnknown && path && wasInOutput(path)) kind = "found in the output";
      else if (!isKnown && path) kind = "no sign of a build";
      // With no sources on disk, such a bundle answers from the output.
      else if (!(lacking === "all code" && !namesSource && path))
        faults.push(`${letter}.${name}: ${error ?? relative(root, path)}`);
      if (kind && !lacking) totals[kind]++;
      if (kind === "right" && file) written.push([file, `${TOKEN}${letter}\n`]);
      // The user moves the data out of the output, as the warning says.
      if (kind !== "right" && file && !lacking && !wasInOutput(dirname(file)))
        fs.rmSync(dirname(file), { recursive: true, force: true });
      isAllRight &&= kind === "right";
    }
    const when = `${tool}${map ? " with a map" : ""}, run ${this.#runs}, lacking ${lacking}`;
    expect(faults.join("; "), when).toBe("");
    if (isAllRight) expect(warningsIn(stderr), when + stderr).toEqual([]);
    return written;
  }
}

export async function live(settings, [first, ...steps]) {
  const life = new Life(settings);
  await life.build(first);
  await life.run();
  for (const step of steps) {
    await life[step.action](step);
    await life.run();
  }
}
