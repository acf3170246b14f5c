import { join } from "node:path";
import { expect, test } from "vitest";
import { PathEscapeError, RootNotFoundError, withRoot } from "../../../src/index.ts";
import { Path } from "../../../src/library/path/index.ts";
import { sandbox, write } from "../../support/files.ts";

const root = sandbox({ ".git/": "", "inner/.git/": "", "inner/file": "", out: { link: ".." } });
const idOf = (bytes) => Buffer.from(bytes).toString("base64url");

// Users store these. No row may ever change.
test.for([
  ["src/main.py", "c3JjL21haW4ucHk"],
  [".", "Lg"],
  ["a", "YQ"],
  ["项目/é.txt", "6aG555uuL8OpLnR4dA"],
  ["a~~/b???", "YX5-L2I_Pz8"],
])("the id of %s is %s", ([projectPath, id]) => {
  withRoot(root, () => {
    expect(Path.fromRoot(projectPath)).toMatchObject({ projectPath, id });
    expect(Path.fromId(id).toString()).toBe(join(root, projectPath));
  });
});

test("an id leads back to a name that holds a backslash", () => {
  const path = new Path(join(root, "a\\b"));
  expect(Path.fromId(path.id, { from: path.root })).toEqual(path);
});

test.for([
  "",
  "YQ==",
  "YR",
  "Y Q",
  "YX5+L2I/Pz8",
  1,
  ...["a//b", "./a", "a/", "a\0", [0xff]].map(idOf),
])("the malformed id %j is refused", (id) => {
  expect(() => Path.fromId(id, { from: root })).toThrow(TypeError);
});

test.for(["../x", "/etc/passwd", "..\\x", "C:\\x", "a/../../x", "out/x"])(
  "the id of %s is refused",
  (path) => {
    expect(() => Path.fromId(idOf(path), { from: root })).toThrow(PathEscapeError);
  },
);

test("a Path from the resolver keeps the caller's project, and any other searches from itself", async () => {
  for (const made of [
    Path.fromRoot("inner", { from: root }),
    withRoot(root, () => Path.fromRoot("inner")),
    Path.fromHere("inner", { from: root }),
  ]) {
    const derived = [
      made.join("file"),
      new Path(made).join("x").withName("file"),
      ...(await made.glob("f*")),
    ];
    expect(derived.map((path) => path.projectPath)).toEqual(Array(3).fill("inner/file"));
  }
  expect(new Path(join(root, "inner/file")).projectPath).toBe("file");
  expect(new Path(join(root, "inner")).projectPath).toBe(".");
  expect(withRoot(root, () => Path.fromHere()).root.toString()).toBe(root);
  expect(Path.fromHere().toString()).toBe(import.meta.dirname);
});

test("a root is needed only when asked for", () => {
  const top = sandbox();
  const [here, loose] = [Path.fromHere("x", { from: top }), new Path(join(top, "x"))];
  expect(() => here.root).toThrow(RootNotFoundError);
  expect(() => loose.id).toThrow(RootNotFoundError);
  write(top, { ".git/": "" });
  expect(loose.projectPath).toBe("x");
});

test("outside its root a Path has no projectPath or id", () => {
  const outside = Path.fromRoot({ from: root }).parent;
  expect(() => outside.projectPath).toThrow(PathEscapeError);
  expect(() => outside.id).toThrow(PathEscapeError);
});
