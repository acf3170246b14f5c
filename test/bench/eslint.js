// What from-root/eslint adds to linting a project, and to linting one file again.
import assert from "node:assert/strict";
import { join } from "node:path";
import { checkout, figure, interleave, measureIn, ratio, write } from "./support.js";

const probe = `const [, , cwd, how, isOn] = process.argv, load = require("module").createRequire(${JSON.stringify(join(checkout, "_"))});
const start = performance.now();
const own = isOn === "true" ? [require("from-root/eslint").configs.recommended] : [];
const eslint = new (load("eslint").ESLint)({ cwd, overrideConfigFile: true, overrideConfig: [...load("typescript-eslint").configs.recommended, ...own] });
(async () => {
  const filePath = cwd + "/src/0/m0.ts", text = require("fs").readFileSync(filePath, "utf8"), times = [];
  const results = how === "all" ? await eslint.lintFiles("src") : [];
  for (let n = 0; how === "again" && n < 200; n++) {
    const before = performance.now();
    results[0] = (await eslint.lintText(text + "// " + n, { filePath }))[0];
    times.push(performance.now() - before);
  }
  const ms = how === "all" ? performance.now() - start : times.sort((a, b) => a - b)[100];
  console.log(JSON.stringify({ ms, errors: results.reduce((sum, each) => sum + each.errorCount, 0) }));
})();`;

/** Every tenth module calls the library, and the first has a typo. */
function projectOf(root, count) {
  const top = join(root, `lint${count}`);
  write(join(top, ".project-root"), "");
  write(join(top, "data/config.json"), "");
  for (let n = 0; n < count; n++) {
    const call = `import { fromRoot } from "from-root";\nexport const path${n} = fromRoot("data/conf${n ? "i" : ""}g.json");\n`;
    const functions = Array.from(
      { length: 8 },
      (_, at) =>
        `export function f${at}(items: number[]): number {\n  return items.reduce((sum, each) => sum + each * ${n}, ${at});\n}\n`,
    );
    write(
      join(top, `src/${Math.floor(n / 20)}/m${n}.ts`),
      (n % 10 ? "" : call) + functions.join(""),
    );
  }
  return top;
}

export default async function eslint(root) {
  const script = write(join(root, "lint.cjs"), probe);
  const [large, larger] = [2000, 20_000].map((count) => projectOf(root, count));
  const contender = (cwd, how, isOn) => () => {
    const { ms, errors } = measureIn(script, cwd, how, isOn);
    assert.equal(errors, Number(isOn));
    return { ms };
  };
  const all = await interleave(5, {
    without: contender(large, "all", false),
    ours: contender(large, "all", true),
  });
  figure(
    "2,000 modules",
    `${all.ours.ms.toFixed(0)} ms, without the plugin ${all.without.ms.toFixed(0)} ms`,
  );
  ratio("  with / without", all.ours.ms / all.without.ms, { atMost: 1.15 });
  const again = await interleave(3, {
    large: contender(large, "again", true),
    larger: contender(larger, "again", true),
  });
  figure(
    "one file with a finding, again",
    `${again.larger.ms.toFixed(1)} ms among 20,000, ${again.large.ms.toFixed(1)} ms among 2,000`,
  );
  // A tenth is the noise between runs.
  ratio("  among 20,000 / among 2,000", again.larger.ms / again.large.ms, { atMost: 1.1 });
}
