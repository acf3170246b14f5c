// A program in the old styles. It prints what it finds at each path.

/** Each gives an expression for a path from a base, and the segments of that path. */
const JOINS = {
  join: (base, path) => `path.join(${base}, "${path}")`,
  slash: (base, path) => `path.join(${base}, '/${path}')`,
  segments: (base, path) => `path.resolve(${base}, ${path.split("/").map((name) => `"${name}"`)})`,
  plus: (base, path) => `${base} + "/${path}"`,
  template: (base, path) => `\`\${${base}}/${path}\``,
  late: (base, path) =>
    `path.join(${base}, ${split(path, (head, last) => `"${head}", later("/${last}")`)})`,
  inner: (base, path) =>
    `path.resolve(${base}, ${split(path, (head, last) => `\`${head}/\${later("${last}")}\``)})`,
  trailing: (base, path) =>
    split(path, (head, last) => `path.join(${base}, "${head}/") + later("${last}")`),
};
const split = (path, join) => join(path.replace(/\/?[^/]*$/, "") || ".", path.replace(/.*\//, ""));

/** From src/a/, or from the working directory. */
const TARGETS = {
  beside: ["here", "d.txt"],
  below: ["here", "sql/é 1.sql"],
  listing: ["here", "sql"],
  sibling: ["here", "../b/d.txt"],
  root: ["here", "../../config.json"],
  views: ["here", "../../views/a.html"],
  code: ["here", "routes"],
  worker: ["here", "routes/r.js"],
  absent: ["here", "none/x.txt"],
  made: ["here", "public"],
  cwd: ["cwd", "views/a.html"],
  input: ["cwd", "input/x.txt"],
};

export const CALL = {
  join: Object.keys(JOINS),
  target: Object.keys(TARGETS),
  holder: ["none", "constant", "function"],
  bare: [false, true],
};
export const SETTINGS = {
  format: ["cjs", "esm"],
  language: ["js", "ts"],
  shim: ["filename", "url", "inline"],
  member: [false, false, true],
  lineEnd: ["LF", "CRLF"],
};

const SHIMS = {
  filename:
    "const __filename = fileURLToPath(import.meta.url);\nconst __dirname = path.dirname(__filename);\n",
  url: 'const __dirname = fileURLToPath(new URL(".", import.meta.url));\n',
  inline: "",
};

export function programFor({ format, language, shim, member, lineEnd }, calls) {
  const isModule = format === "esm";
  const here = isModule && shim === "inline" ? "import.meta.dirname" : "__dirname";
  const lines = calls.map(({ join, target, holder, bare }, at) => {
    const [base, path] = TARGETS[target];
    const expression =
      base === "cwd" && bare
        ? `"${path}"`
        : JOINS[join](base === "cwd" ? "process.cwd()" : here, path);
    const show = (code) =>
      `console.log(fs.existsSync(${code}) && (fs.statSync(${code}).isFile() ? fs.readFileSync(${code}, "utf8").slice(0, 9) : fs.readdirSync(${code})));`;
    if (holder === "none") return show(expression);
    return holder === "constant"
      ? `const p${at} = ${expression};\n${show(`p${at}`)}`
      : `function p${at}() {\n  return ${expression};\n}\n${show(`p${at}()`)}`;
  });
  const head = isModule
    ? `import fs from "node:fs";\nimport path from "node:path";\nimport { fileURLToPath } from "node:url";\n\n${SHIMS[shim]}`
    : language === "ts"
      ? 'import * as fs from "fs";\nimport * as path from "path";\n'
      : '"use strict";\nconst fs = require("fs"), path = require("path");\n';
  const code = `${head}\nconst later = (text) => text.split("").join("");\n${lines.join("\n")}\n`;
  const own = {
    "package.json": JSON.stringify({ name: "app", type: isModule ? "module" : undefined }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        rootDir: "src",
        outDir: "dist",
        module: "nodenext",
        allowJs: language === "js",
        noCheck: true,
        lib: ["es5"],
      },
      include: ["src"],
    }),
    [`src/a/m.${language}`]: lineEnd === "CRLF" ? code.replaceAll("\n", "\r\n") : code,
    [`src/a/routes/r.${language}`]: "const r = 1;\n",
    ...Object.fromEntries(
      [
        "src/a/d.txt",
        "src/a/sql/é 1.sql",
        "src/b/d.txt",
        "src/a/public/a.css",
        "config.json",
        "views/a.html",
      ].map((name) => [name, name]),
    ),
  };
  return {
    ".gitignore": "dist\nnode_modules\n",
    ...(member && { "package.json": '{ "workspaces": ["apps/*"] }' }),
    ...Object.fromEntries(
      Object.entries(own).map(([name, text]) => [member ? `apps/app/${name}` : name, text]),
    ),
  };
}
