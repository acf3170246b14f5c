// A fix has to hold in the project's image too, and where Compose or pm2 starts the program.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project } from "../../support/files.ts";
import { run } from "../../support/run.ts";
import { cli, rowsIn, trace } from "../trace/tracing.ts";

const READ = 'require("fs").readFileSync("public/a.css");';
const SINGLE = { "package.json": '{ "name": "web", "private": true }', "public/a.css": "" };
const MEMBER = {
  "package.json": '{ "workspaces": ["apps/*"] }',
  "apps/web/package.json": '{ "name": "web", "private": true }',
  "apps/web/public/a.css": "",
};
const docker = (...lines) => ["FROM node:24", "WORKDIR /app", ...lines].join("\n");
const BUNDLE = ["COPY dist/main.js ./", "COPY public ./public", 'CMD ["node", "main.js"]'];
const inMember = (lines) => lines.map((line) => line.replace("COPY ", "COPY apps/web/"));

/** What each of the two commands advises for the one path, and the lines that they give for a Dockerfile. */
async function adviceOn(files, home = ".") {
  const root = project({ ...files, [join(home, "src/main.js")]: READ });
  const migrated = JSON.parse((await run(cli, ["migrate", "--json"], { cwd: root })).stdout);
  const traced = await trace(join(root, home), ["node", "src/main.js"]);
  const linesIn = (text) => text.match(/(?<=will lack the marker.*: ).*/g) ?? [];
  return {
    migrate: migrated.moved[0]?.call ?? migrated.left[0].why,
    trace: rowsIn(traced)[0].replace(/.*\| (Write )?|\.$/g, ""),
    chdir: traced.stderr.includes("from-root/chdir"),
    notices: { migrate: linesIn(migrated.next.join("\n")), trace: linesIn(traced.stderr) },
  };
}

const MARKER = ["COPY .project-root ./"];
const both = (call, notices = []) => ({
  migrate: call,
  trace: call,
  chdir: true,
  notices: { migrate: notices, trace: notices },
});

describe.concurrent("in an image", () => {
  test.for([
    [docker(...BUNDLE), MARKER],
    [docker("COPY package*.json ./", ...BUNDLE), MARKER],
    [docker("COPY .project-root ./", ...BUNDLE), []],
    [docker("COPY . .", 'CMD ["node", "src/main.js"]'), []],
    [
      `ARG HOME=/srv\nFROM node AS b\nWORKDIR $HOME\nCOPY . .\n${docker("COPY --from=b \\", "  /srv .")}`,
      [],
    ],
  ])("%j, both commands give fromRoot and the same notice", async ([Dockerfile, notices]) => {
    expect(await adviceOn({ ...SINGLE, Dockerfile })).toEqual(
      both('fromRoot("public/a.css")', notices),
    );
  });

  test.for([
    ["Dockerfile", inMember(BUNDLE), MARKER],
    ["apps/web/Dockerfile", inMember(BUNDLE), MARKER],
    ["apps/web/Dockerfile", BUNDLE, ["RUN touch .project-root"]],
  ])(
    "of %s that lacks the member's package.json, only chdir is advised",
    async ([name, lines, notices]) => {
      const why = expect.stringMatching(/image of .*Dockerfile lacks this package's package.json/);
      expect(await adviceOn({ ...MEMBER, [name]: docker(...lines) }, "apps/web")).toEqual({
        ...both(why),
        notices: { migrate: [], trace: notices },
      });
    },
  );

  test.for([
    [docker(...inMember(["COPY package.json ./", ...BUNDLE]))],
    [docker("COPY . .", "WORKDIR apps/web", "CMD node src/main.js")],
    [docker("COPY . .", "CMD npm start -w web")],
    [docker("COPY apps/other/dist ./", "CMD node main.js")],
    ["FROM nginx\nCOPY apps/web/public /usr/share/nginx/html"],
  ])("%j, a member gets fromPackage", async ([Dockerfile]) => {
    const files = { ...MEMBER, Dockerfile, "apps/other/package.json": '{ "name": "other" }' };
    expect(await adviceOn(files, "apps/web")).toEqual(both('fromPackage("web", "public/a.css")'));
  });
});

const COPY_ALL = docker("COPY . .", 'CMD ["node", "/app/src/main.js"]');
const compose = (directory) =>
  `services:\n  db:\n    image: postgres\n    working_dir: /db\n  web:\n    build: .\n    working_dir: ${directory}\n`;
const pm2 = (cwd, script) => `module.exports = { apps: [{ script: "${script}", cwd: ${cwd} }] };`;

describe.concurrent("a program that is started in another directory on purpose", () => {
  test.for([
    ["Dockerfile", `${COPY_ALL}\nWORKDIR /data`],
    [
      "Dockerfile",
      docker("COPY dist/main.js /opt/", "COPY public ./public", "CMD node /opt/main.js"),
    ],
    ["compose.yaml", compose("/data")],
    [
      "compose.yaml",
      "services:\n  web:\n    image: node\n    working_dir: /app/run\n    volumes:\n      - .:/app",
    ],
    ["ecosystem.config.js", pm2('"./run"', "../src/main.js")],
    ["ecosystem.config.js", pm2('path.join(__dirname, "run")', "../src/main.js")],
    ["pm2.yml", "apps:\n  - script: /srv/app/src/main.js\n    cwd: /var/lib/app"],
  ])("by %s gets no fix: %j", async ([name, text]) => {
    const why = expect.stringMatching(new RegExp(`^${name} starts`, "i"));
    expect(await adviceOn({ ...SINGLE, Dockerfile: COPY_ALL, "run/": "", [name]: text })).toEqual({
      ...both(why),
      chdir: false,
    });
  });

  test.for([
    ["compose.yaml", compose("/app")],
    ["ecosystem.config.js", pm2("__dirname", "src/main.js")],
    ["ecosystem.config.js", pm2('"/var/www/web"', "./src/main.js")],
  ])("is not what %s says in %j", async ([name, text]) => {
    const advice = await adviceOn({ ...SINGLE, Dockerfile: COPY_ALL, [name]: text });
    expect(advice).toEqual(both('fromRoot("public/a.css")'));
  });
});
