// A project in the forms that the settings ask for. Its program prints all that it has found.

export const SECRET = "planted-secret";

export const homeOf = ({ workspace }) => (workspace ? "apps/api" : ".");

/** What is written after the commit. Without one, only a key can be told from the project's files. */
export const untrackedFor = (settings) =>
  settings.untracked
    ? {
        [`${homeOf(settings)}/certs/p.pem`]: `-----BEGIN PRIVATE KEY-----\n${SECRET}`,
        ...(settings.git === "commit" && {
          [`${homeOf(settings)}/backups/1.sql`]: SECRET,
          [`${homeOf(settings)}/scratch.js`]: `// ${SECRET}`,
        }),
      }
    : {};

export function projectFor(settings) {
  const { build, format, workspace, imports, generated, data, state } = settings;
  const isModule = format === "esm";
  // With no build, the sources are in the module system that runs.
  const isWritten = (inSource) => isModule || (inSource && build !== "none");
  const moduleOf = (needs, value, inSource = true) =>
    Object.entries(needs)
      .map(([names, from]) =>
        isWritten(inSource)
          ? `import ${names} from "${from}";\n`
          : `const ${names} = require("${from}");\n`,
      )
      .join("") +
    (isWritten(inSource) ? `export const value = ${value};\n` : `exports.value = ${value};\n`);
  const reading = (call, inSource) =>
    moduleOf(
      { fs: "node:fs", [`{ ${/\w+/.exec(call)} }`]: "from-root" },
      `() => fs.existsSync(${call}) && fs.readFileSync(${call}, "utf8")`,
      inSource,
    );
  const type = isModule ? "module" : undefined;
  const own = {};
  const top = {};
  const parts = [];
  const use = (specifier) => parts.push(specifier);

  if (data.includes("here")) {
    for (const name of ["a", "b"]) {
      own[`src/${name}/m.js`] = reading('fromHere("d.txt")');
      own[`src/${name}/d.txt`] = name;
      use(`./${name}/m.js`);
    }
  }
  if (data.includes("root")) {
    own["src/root.js"] = moduleOf({ "{ fromRoot }": "from-root" }, "fromRoot()");
    own["src/joins.js"] = moduleOf(
      { fs: "node:fs", "{ join }": "node:path", "* as root": "./root.js" },
      '() => fs.readdirSync(join(root.value, "views")).filter((name) => name.endsWith("html"))',
    ).replace("const * as", "const");
    Object.assign(top, { "views/é.html": "", "views/.env": SECRET, "views/tls.key": SECRET });
    use("./joins.js");
  }
  if (state) {
    own["src/state.js"] = moduleOf(
      { fs: "node:fs", "{ fromRoot }": "from-root" },
      '() => fs.closeSync(fs.openSync(fromRoot("state/app.db"), "a")) ?? "opened"',
    );
    top["state/app.db"] = SECRET;
    use("./state.js");
  }
  // These lie outside the sources, and no build takes them in.
  if (imports === "relative" || imports === "#") {
    own["config/db.js"] = reading('fromHere("db.txt")', false);
    Object.assign(own, { "config/db.txt": "db", "config/secrets.js": `// ${SECRET}` });
    use(imports === "#" ? "#config/db" : "../config/db.js");
  }
  if (generated) {
    own["generated/client/index.js"] = moduleOf(
      { "{ value as inner }": "./runtime.js" },
      "inner",
      false,
    ).replace(isModule ? "" : " as ", isModule ? "" : ": ");
    own["generated/client/runtime.js"] = reading('fromRoot("schema.txt")', false);
    Object.assign(own, { "generated/client/.env": SECRET });
    top["schema.txt"] = "schema";
    use("../generated/client/index.js");
  }
  if (workspace) {
    Object.assign(top, {
      "package.json": '{ "name": "top" }',
      "packages/lib/package.json": JSON.stringify({
        name: "lib",
        type,
        main: "lib/index.js",
        files: workspace === "files" ? ["lib/**/*.{js,d.ts}"] : undefined,
        dependencies: { "from-root": "*" },
      }),
      "packages/lib/lib/index.js": reading('fromHere("..", "assets", "t.txt")', false),
      "packages/lib/lib/secrets.js": `// ${SECRET}`,
      "packages/lib/config.local.json": `"${SECRET}"`,
      "packages/lib/assets/t.txt": "asset",
      "node_modules/lib": { link: "../packages/lib" },
    });
    use("lib");
  }
  const calls = parts.map((_, at) => `m${at}.value()`);
  let end = `console.log(JSON.stringify([${calls}]));`;
  if (imports === "hole") {
    own["locales/en.js"] = moduleOf({}, '"hello"', false);
    // esbuild would import each file that fits by its name.
    if (build !== "bundle") own["locales/secrets.js"] = `// ${SECRET}`;
    const path = '`../locales/${process.env.LANGUAGE_OF_TEST ?? "en"}.js`';
    end += `\nimport(${path}).then(({ value }) => console.log(value));`;
  }
  if (imports === "worked out") {
    Object.assign(own, { "config/plain.json": '"plain"', "public/page.html": "page" });
    own["public/.env"] = SECRET;
    end += isModule
      ? `\nimport { createRequire } from "node:module"; import { readFileSync } from "node:fs";
        const load = createRequire(import.meta.url), name = "../config/plain.json";
        console.log(load(name), readFileSync(new URL("../public/page.html", import.meta.url), "utf8"));`
      : `\nconst pages = require("node:path").join(__dirname, "..", "public");
        console.log(require(__dirname + "/../config/plain.json"), require("node:fs").statSync(pages + "/page.html").size);`;
    own["jobs/run.cjs"] = 'require("node:fs").appendFileSync("spool/jobs.db", "x");';
    own["spool/jobs.db"] = SECRET;
    end += `\nimport("node:child_process").then((child) => child.execFileSync(process.execPath, ["jobs/run.cjs"]));`;
  }
  if (settings.library) {
    // Only the library knows these places: one is its custom, and a setting names the other.
    top["node_modules/pages/package.json"] = '{ "name": "pages" }';
    top["node_modules/pages/index.js"] =
      `const read = (name) => require("fs").readFileSync(name, "utf8");
      module.exports = (top) => [read(["app", "view", "i.html"].join("/")), read(JSON.parse(read(top + ".json")).about)];`;
    Object.assign(own, {
      "app/view/i.html": "view",
      "site.json": '{ "about": "./about.md" }',
      "about.md": "about",
    });
    end += `\nimport("pages").then((pages) => process.on("exit", () => console.log(pages.default("site"))));`;
  }
  if (settings.optional) {
    Object.assign(own, { "local/o.js": `// ${SECRET}`, "local/dump.sql": SECRET });
    const load = 'import("../local/o.js")';
    end +=
      settings.optional === "if"
        ? `\nif (process.env.UNSET) ${load};`
        : `\n${load}.catch(() => {});`;
  }
  if (settings.untracked)
    end += `\nglobalThis.tls = { directory: "./certs" };
      import("node:fs").then((fs) => process.env.UNSET && fs.writeFileSync(\`backups/\${process.pid}.sql\`, ""));`;
  own["src/main.js"] =
    parts
      .map((from, at) =>
        isWritten(true)
          ? `import * as m${at} from "${from}";\n`
          : `const m${at} = require("${from}");\n`,
      )
      .join("") + `${end}\n`;
  own["src/main.test.js"] = 'require("../config/secrets.js");';
  own["package.json"] = JSON.stringify({
    name: "api",
    type,
    imports: imports === "#" ? { "#config/*": "./config/*.js" } : undefined,
    dependencies: {
      "from-root": "*",
      lib: workspace ? "*" : undefined,
      pages: settings.library ? "*" : undefined,
    },
  });
  const inHome = Object.entries(own).map(([name, text]) => [`${homeOf(settings)}/${name}`, text]);
  return {
    ".gitignore":
      "node_modules\ndist\ngenerated\n.env\n*.key\n*.db\nsecrets.js\n*.local.json\nlocal/\n",
    ".env": SECRET,
    ...top,
    ...Object.fromEntries(inHome),
  };
}
