// Rules of `ship` that few whole runs would miss.
import { join } from "node:path";
import { expect, test } from "vitest";
import { pnpmMembersIn } from "../../../src/shared/layout/pnpm.ts";
import { looksLikeKey } from "../../../src/tools/ship/policy/secrets.ts";
import { project, sandbox, savedAs } from "../../support/files.ts";
import { ship } from "../../support/shipping.ts";

test("a key is known by its content", () => {
  const pem = (kind) => `-----BEGIN ${kind}-----\nAAAA\n`;
  const root = sandbox({
    "a.pem": pem("RSA PRIVATE KEY"),
    b: pem("PRIVATE KEY"),
    "c.pem": pem("CERTIFICATE"),
  });
  expect(["a.pem", "b", "c.pem"].map((name) => looksLikeKey(join(root, name)))).toEqual([
    true,
    true,
    false,
  ]);
});

test("in place, a package that would find another version of its dependency stops ship", async () => {
  const manifest = (name, version, dependencies) => JSON.stringify({ name, version, dependencies });
  const root = project({
    ".gitignore": "dist\nnode_modules",
    "package.json": manifest("app", "1.0.0", { a: "*" }),
    "node_modules/a/package.json": manifest("a", "1.0.0", { b: "2" }),
    "node_modules/b/package.json": manifest("b", "2.0.0"),
    "dist/node_modules/b/package.json": manifest("b", "1.0.0"),
    "dist/main.js": 'require("a");',
  });
  expect(await ship(root, "dist")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('would find another "b"'),
  });
});

test.for([
  "packages:\n  - 'apps/*' # all\n\n  - my libs/*\ncatalog:\n  - no\n",
  'packages: ["apps/*", my libs/*]\nother: [no]\n',
  "# members\n'packages':\n- apps/*\n# more\n- \"my libs/*\"\n",
  "packages: [\n  apps/*,\n  'my libs/*',\n]\n",
])("the members in %j", (text) => {
  for (const save of Object.values(savedAs))
    expect(pnpmMembersIn(sandbox({ "pnpm-workspace.yaml": save(text) }))).toEqual([
      "apps/*",
      "my libs/*",
    ]);
});
