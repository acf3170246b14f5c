// What a library reads when no code names it goes into a release, committed or not. The real library then finds it.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DEFAULT_PLACES } from "../../../src/tools/analysis/index.ts";
import { checkout, project, write } from "../../support/files.ts";
import { commitAll, node } from "../../support/run.ts";
import { deploy, ship } from "../../support/shipping.ts";

const installed = join(checkout, "test/third-party/node_modules");
const command = (name, ...args) => [join(installed, ".bin", name), ...args];
/** Prisma would download an engine that it does not use here, and ask for news. */
const OFFLINE = { PRISMA_SCHEMA_ENGINE_BINARY: "/bin/true", CHECKPOINT_DISABLE: "1" };
const MIGRATION = 'exports.up = async () => console.log("found"); exports.down = async () => {};';

/** For each library: its files, what to run in the release, and what that prints. */
const CASES = {
  config: [{ "config/default.json": '{ "a": "found" }' }, ["-p", 'require("config").get("a")']],
  express: [
    { "views/a.ejs": "found" },
    ["-e", 'require("express")().render("a.ejs", (_, page) => console.log(page))'],
  ],
  knex: [
    {
      "knexfile.js":
        'module.exports = { client: "better-sqlite3", connection: ":memory:", useNullAsDefault: true };',
      "migrations/1.js": MIGRATION,
    },
    command("knex", "migrate:latest"),
  ],
  // It needs a server for all else, and puts a new migration beside the others.
  "node-pg-migrate": [
    { "migrations/1700000000000_found.js": MIGRATION },
    command("node-pg-migrate", "create", "next"),
    (there) => fs.readdirSync(join(there, "migrations")).join(),
    /_found.js,\d+_next.js/,
  ],
  prisma: [
    {
      "prisma/schema.prisma": 'datasource db {\n  provider = "sqlite"\n}\n',
      "prisma/migrations/1/migration.sql": "",
    },
    command("prisma", "validate"),
    undefined,
    /prisma.schema.prisma is valid/,
  ],
  "sequelize-cli": [
    {
      "config/config.json": '{ "development": { "dialect": "sqlite", "storage": ":memory:" } }',
      "migrations/1.js": MIGRATION,
    },
    command("sequelize", "db:migrate"),
  ],
};

const libraries = Object.keys(DEFAULT_PLACES).filter((name) => DEFAULT_PLACES[name].paths[0]);

test.concurrent.for(libraries)("%s", async (name) => {
  const [files, args, shown, expected = /^found$/m] = CASES[name];
  const root = project({
    ".gitignore": "dist\nnode_modules\n",
    "package.json": JSON.stringify({ dependencies: { [name]: "*" } }),
    "dist/main.js": "",
  });
  await commitAll(root);
  write(root, files);
  // Only a place that is known to be needed stops `ship` for not being committed.
  const stopped = await ship(root, "dist", "--to", "release", "--no-packages");
  const [, , ...taking] = /^from-root .*--include.*/m.exec(stopped.stdout)[0].split(" ");
  expect(await ship(root, ...taking)).toMatchObject({ status: 0 });
  const there = write(deploy(root, "release"), { node_modules: { link: installed } });
  const { stdout } = await node(args, { cwd: there, env: OFFLINE });
  expect(shown?.(there) ?? stdout).toMatch(expected);
});
