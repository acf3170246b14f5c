import { homedir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { expect, test, vi } from "vitest";
import { Path } from "../../../src/library/path/index.ts";

// The values are those of Python 3.11's pathlib.
test.for([
  ["a.tar.gz", "a.tar", ".gz", [".tar", ".gz"], "a.tar.x", "s.gz"],
  [".bashrc", ".bashrc", "", [], ".bashrc.x", "s"],
  ["a.", "a.", "", [], "a..x", "s"],
  ["a", "a", "", [], "a.x", "s"],
  ["..a", ".", ".a", [], "..x", "s.a"],
  ["a..b", "a.", ".b", [".", ".b"], "a..x", "s.b"],
  [".a.b", ".a", ".b", [".b"], ".a.x", "s.b"],
  ["...", "...", "", [], "....x", "s"],
])("the parts of %s", (expected) => {
  const path = new Path(`/d/${expected[0]}`);
  expect([
    path.name,
    path.stem,
    path.suffix,
    path.suffixes,
    path.withSuffix(".x").name,
    path.withStem("s").name,
  ]).toEqual(expected);
});

test.for([
  ...["", ".", "..", "a/b", "a/", "a\0", 1].map((name) => ["/d/a", "withName", name]),
  ...["x", ".", "./x", null].map((suffix) => ["/d/a", "withSuffix", suffix]),
  ["/d/a", "withStem", ""],
  ["/", "withName", "a"],
  ["/", "withSuffix", ".x"],
  ["/d", "join", undefined],
  ["/d", "matches", ""],
  ...["equals", "isInside", "relativeTo"].map((method) => ["/d", method, 1]),
])("%s refuses %s(%j)", ([path, method, argument]) => {
  expect(() => new Path(path)[method](argument)).toThrow(TypeError);
});

test.for([0, undefined, "", {}, new URL("https://example.com/")])(
  "new Path(%j) is a TypeError",
  (value) => {
    expect(() => new Path(value)).toThrow(TypeError);
  },
);

test("forms", () => {
  const text = "/a b/#1.txt";
  const path = new Path(pathToFileURL(text));
  expect({
    text: `${path}`,
    json: JSON.stringify(path),
    posix: path.posix,
    url: path.url.href,
  }).toEqual({ text, json: `"${text}"`, posix: text, url: "file:///a%20b/%231.txt" });
  expect([path.url.href, path, "/a b/x/../#1.txt/"].map((each) => new Path(each))).toEqual([
    path,
    path,
    path,
  ]);
  expect(path).not.toEqual(path.parent);
  expect(inspect([new Path("/a\x1b")])).toBe("[ Path(/a\\u001b) ]");
  expect(() => (path.posix = "/")).toThrow(TypeError);
});

test("relatives", () => {
  const path = new Path("/a/b/c.txt");
  expect({
    parts: path.parts,
    parents: path.parents.map(String),
    partsOfRoot: new Path("/").parts,
    nameOfRoot: new Path("/").name,
  }).toEqual({
    parts: ["/", "a", "b", "c.txt"],
    parents: ["/a/b", "/a", "/"],
    partsOfRoot: ["/"],
    nameOfRoot: "",
  });
  expect(
    [new Path("/").parent, path.withSuffix(""), path.parent.join("..", "x\\y")].map(String),
  ).toEqual(["/", "/a/b/c", "/a/x/y"]);
  expect(["/a", "/a/x", path].map((base) => path.relativeTo(base))).toEqual([
    "b/c.txt",
    "../b/c.txt",
    ".",
  ]);
  expect(["/", "/a", path, "/a/b/c"].map((directory) => path.isInside(directory))).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(["/a/b/./c.txt", "/a/b/C.txt"].map((other) => path.equals(other))).toEqual([true, false]);
  expect(() => path.join("/etc")).toThrow(/absolute/);
});

test.for([
  ["*.txt", true],
  ["b (2)/*.{md,txt}", true],
  ["/.a/**/?.txt", true],
  [".a/*.txt", false],
  ["/*.txt", false],
  ["[!c].txt", false],
  ["[!d].txt", true],
  ["!x", false],
  ["@(c|d).txt", true],
])("/.a/b (2)/c.txt matches %s: %s", ([pattern, expected]) => {
  expect(new Path("/.a/b (2)/c.txt").matches(pattern)).toBe(expected);
});

test("cwd, home and expand", () => {
  vi.stubEnv("ONE", "$TWO");
  vi.stubEnv("EMPTY", "");
  expect(
    [Path.cwd(), new Path("x"), Path.home(), Path.expand("~/$ONE/${ONE}x/$$/~")].map(String),
  ).toEqual([
    process.cwd(),
    join(process.cwd(), "x"),
    homedir(),
    join(homedir(), "$TWO/$TWOx/$/~"),
  ]);
  for (const name of ["NO_SUCH_VARIABLE", "EMPTY", "toString"])
    expect(() => Path.expand(`$${name}/x`)).toThrow(`"${name}"`);
  expect(() => Path.expand("~other/x")).toThrow("~user");
});
