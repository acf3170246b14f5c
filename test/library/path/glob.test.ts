import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Path } from "../../../src/library/path/index.ts";
import { sandbox } from "../../support/files.ts";

const made = (names) => new Path(sandbox(Object.fromEntries(names.map((name) => [name, ""]))));
const globbed = (top, pattern, options) =>
  top.globSync(pattern, options).map((path) => path.relativeTo(top));
const top = made([
  "run1.log",
  "run10.log",
  "run11.log",
  "2021.csv",
  "a.ts",
  "b.js",
  "src/c.ts",
  "src/deep/d.ts",
  "app/(shop)/e.tsx",
  "a".repeat(60),
]);

test.for([
  ["run{10..11}.log", "run10.log run11.log"],
  ["{2020..2022}.csv", "2021.csv"],
  ["app/(shop)/*.@(ts|tsx)", "app/(shop)/e.tsx"],
  ["{**/*.ts,*.js}", "a.ts b.js src/c.ts src/deep/d.ts"],
  ["{.,src}/*.ts", "a.ts src/c.ts"],
  ["src/**", "src/c.ts src/deep src/deep/d.ts"],
  ["src/*/../*.ts", "src/c.ts"],
  ["*a*a*a*a*a*a*a*a*a*a*a*a*b", ""],
  ["+(a|aa|*a)b", ""],
])("%s", ([pattern, expected]) => {
  expect(globbed(top, pattern).join(" ")).toBe(expected);
});

describe("a name that is spelt as the pattern", () => {
  const routes = made(
    ["[id]", "i", "[...slug]", "[[...all]]", "[a-z]", "[x]-[y]", "{name}", "{a,b}", "+(x)"].map(
      (name) => `app/${name}/page.tsx`,
    ),
  );
  test.for([
    ["app/[id]/page.tsx", "[id] i"],
    ["app/[id]/*", "[id] i"],
    ["**/[id]/*.{ts,[jt]sx}", "[id] i"],
    ["app/[id]*/page.tsx", "[id] i"],
    ["app/\\[id\\]/*", "[id]"],
    ["app/[...slug]/*", "[...slug]"],
    ["app/[[...all]]/*", "[[...all]]"],
    ["app/[a-z]/*", "[a-z] i"],
    ["app/[x]-[y]/*", "[x]-[y]"],
    ["app/{name}/*", "{name}"],
    ["app/{a,b}/*", "{a,b}"],
    ["app/+(x)/*", "+(x)"],
  ])("%s", ([pattern, expected]) => {
    const names = (paths) => paths.map(({ parent }) => parent.name).join(" ");
    expect(names(routes.globSync(pattern))).toBe(expected);
    expect(names(routes.globSync("*/*/*").filter((path) => path.matches(pattern)))).toBe(expected);
  });
});

test.for([
  ["/a/node_modules", "**/node_modules/**", true],
  ["/a/node_modules", "{dist/**,node_modules/**}", true],
  ["/a/dist", "/a/dist/**", true],
  ["/a/dist", "dist/*", false],
  ["/a/dist", "/a/*/**", false],
  ["/a/distant", "dist/**", false],
])("%s matches %s: %s", ([path, pattern, expected]) => {
  expect(new Path(path).matches(pattern)).toBe(expected);
});

test.for(["{1..100000000}", "{a,b}".repeat(30), `{1..9999}${"x".repeat(200)}`, "{/etc,src}/*"])(
  "%s is refused",
  (pattern) => {
    expect(() => top.globSync(pattern)).toThrow(/limit of 10,000|relative/);
  },
);

test("a symlink is entered by its literal name, or when asked, and never in a circle", () => {
  const linked = new Path(
    sandbox({ "real/a.ts": "", link: { link: "real" }, "real/up": { link: ".." } }),
  );
  expect(globbed(linked, "*/*.ts")).toEqual(["real/a.ts"]);
  expect(globbed(linked, "{link,none}/*.ts")).toEqual(["link/a.ts"]);
  expect(globbed(linked, "**/*.ts", { followSymlinks: true })).toEqual(["link/a.ts", "real/a.ts"]);
});

test("generated patterns give what bash gives", () => {
  const names = ["a", "b", "ab", ".a", "a1", "a10", "a.ts", "b.js", "(x)", "a b"];
  const tree = made([
    ...names.map((name) => `f${name}`),
    ...["a", "ab", ".a", "(x)"].flatMap((directory) =>
      [...names.slice(1), "a/a1", "a/c/b.js"].map((name) => `${directory}/${name}`),
    ),
  ]);
  const atom = fc.constantFrom(
    ..."a b f 1 * * ? [ab] [!a] [0-9] .ts .* {a,b} {,f} {1..10} {a*,*s} @(a|b) +(a|b) ?(f) *(a|1) !(a) \\(x\\)".split(
      " ",
    ),
  );
  const part = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.array(atom, { minLength: 1, maxLength: 2 }).map((atoms) => atoms.join("")),
    },
    fc.constantFrom("**", "{.,a}", "{a/a,ab}"),
  );
  const pattern = fc
    .tuple(fc.array(part, { minLength: 1, maxLength: 3 }), fc.constantFrom("", "", "/"))
    .map(([parts, end]) => parts.join("/") + end)
    // A last ** leaves its own directory out here, and an empty part would make a pattern absolute.
    // Bash misses matches where a * is followed by a group that matches nothing.
    .filter((text) => !/\*\*\/?$|(^|\/)(\{,f\})+(\/|$)|\*[*!?]\(/.test(text));
  const patterns = fc.sample(pattern, {
    seed: Number(process.env.SEED ?? 4),
    numRuns: Number(process.env.RUNS ?? 600),
  });

  const lines = patterns.map(
    (each) => `for p in ${each}; do [ -e "$p" ] && printf '%s\\t' "$p"; done; echo`,
  );
  const options = ["extglob", "globstar", "dotglob", "nullglob"].flatMap((name) => ["-O", name]);
  const output = execFileSync("bash", options, {
    cwd: `${tree}`,
    input: lines.join("\n"),
    encoding: "utf8",
    env: { LC_ALL: "C" },
    maxBuffer: 2 ** 28,
  });
  const byBash = output.split("\n").map((line) =>
    [
      ...new Set(
        line
          .split("\t")
          .filter(Boolean)
          .map((name) => `${tree.join(name)}`),
      ),
    ].sort(),
  );
  expect(byBash.filter((paths) => paths.length > 0).length).toBeGreaterThan(patterns.length / 4);
  for (const [index, each] of patterns.entries())
    expect(tree.globSync(each).map(String), each).toEqual(byBash[index]);
});
