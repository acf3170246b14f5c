// What well-known libraries do with a path. Each counts a relative one from the working directory.

/** Where a library takes a path. */
export interface PathParameter {
  readonly library: string;
  /** Matches the function's name as `nameOf` gives it. With `isMethod`, its last part is enough in a package that has the library. */
  readonly callee: RegExp;
  readonly isMethod?: true;
  /** The first argument, if the row holds only with that. */
  readonly after?: string;
  /** The argument, and then the keys that lead to the path in it. A list of paths may stand there. */
  readonly at: readonly [number, ...string[]];
  /** A web server hands out what is "served". */
  readonly effect: "read" | "served" | "written";
  /** Set if it fails on a directory. */
  readonly isFile?: true;
  /** What it takes if it is given none. */
  readonly fallback?: string;
  /** Set if the program goes on without the file. */
  readonly isOptional?: true;
  /** An option of the same call that the path counts from, if it is given. */
  readonly base?: readonly [number, string];
  /** Why an absolute path would not do the same, and what in the package's code shows that this matters. */
  readonly caveat?: { readonly why: string; readonly sign?: RegExp };
  /** The first version that takes an absolute path. */
  readonly since?: readonly [major: number, minor: number];
}

type Row = Omit<PathParameter, "library" | "callee">;

/** `name` is a pattern for what follows the library's name. An empty one is for the module itself. */
const rows = (library: string, name: string, ...all: Row[]): PathParameter[] =>
  all.map((row) => ({ ...row, library, callee: new RegExp(`^${library}\\.?(${name})$`) }));

const methods = (library: string, name: string, row: Row): PathParameter[] => [
  { ...row, library, isMethod: true, callee: new RegExp(`(^|\\.)(${name})$`) },
];

const SERVED: Row = { at: [0], effect: "served" };
const WRITTEN: Row = { at: [0], effect: "written" };
const WRITTEN_FILE: Row = { ...WRITTEN, isFile: true };
const option = (effect: Row["effect"], ...keys: string[]): Row => ({ at: [0, ...keys], effect });

const UPLOADED = {
  why: "multer hands it back in each file's path, which would then be absolute",
  sign: /\b(file|files\W.*|f)\??\.(path|destination)\b|\{[^}]*\bpath\b[^}]*\} = \w+\.file\b/,
};
const MATCHED = {
  why: "the matches are relative too. Pass { cwd: fromRoot(), absolute: true }",
};
const GLOB: Row[] = [
  { at: [0], effect: "read", base: [1, "cwd"], caveat: MATCHED },
  { at: [1, "cwd"], effect: "read" },
];

export const PATH_PARAMETERS: readonly PathParameter[] = [
  rows("dotenv", "config|configDotenv", {
    ...option("read", "path"),
    fallback: ".env",
    isOptional: true,
    caveat: {
      why: "a variable of the environment may name another file",
      sign: /DOTENV_(CONFIG_)?PATH/,
    },
  }),
  rows("process", "loadEnvFile", { at: [0], effect: "read", fallback: ".env", isOptional: true }),
  rows("express", "static", SERVED),
  methods("express", "set", { at: [1], after: "views", effect: "read", fallback: "views" }),
  methods("express", "sendFile", { at: [1, "root"], effect: "read" }),
  methods("express", "download", { at: [0], effect: "read", base: [2, "root"] }),
  rows("serve-static", "", SERVED),
  rows("koa-static", "", SERVED),
  rows("sirv", "", SERVED),
  rows(
    "@hono/node-server",
    "/serve-static.serveStatic",
    { ...option("served", "root"), since: [1, 17] },
    { ...option("served", "path"), base: [0, "root"], since: [1, 17] },
  ),
  rows("multer", "", { ...option("written", "dest"), caveat: UPLOADED }),
  rows("multer", "diskStorage", { ...option("written", "destination"), caveat: UPLOADED }),
  rows(
    "winston",
    "transports.File",
    { ...option("written", "filename"), isFile: true, base: [0, "dirname"] },
    option("written", "dirname"),
  ),
  rows("pino", "(pino.)?destination", WRITTEN_FILE, { ...option("written", "dest"), isFile: true }),
  rows("pino", "(pino.)?transport", option("written", "options", "destination")),
  rows("nunjucks", "configure|FileSystemLoader", { at: [0], effect: "read" }),
  rows("better-sqlite3", "", WRITTEN_FILE),
  rows("sqlite3", "(verbose.\\(\\).)?(cached.)?Database", WRITTEN_FILE),
  rows("node:sqlite", "DatabaseSync", WRITTEN_FILE),
  rows("connect-sqlite3", "\\(\\)", option("written", "dir")),
  rows("mkdirp", "(mkdirp.?)?([sS]ync)?", WRITTEN),
  rows("glob", "(glob.?)?([sS]ync)?", ...GLOB),
  rows("globby", "globby(Sync)?", ...GLOB),
].flat();

/** What a library reads from the working directory when no code names it. */
export interface DefaultPlaces {
  readonly paths: readonly string[];
  /** The import that reads it, if that alone does; how to make it independent; and what shows that this was done. */
  readonly imported?: { readonly specifier: string; readonly fix: string; readonly fixed?: RegExp };
}

export const DEFAULT_PLACES: Readonly<Record<string, DefaultPlaces>> = {
  config: {
    paths: ["config"],
    imported: {
      specifier: "config",
      fixed: /NODE_CONFIG_DIR/,
      fix: 'Set process.env.NODE_CONFIG_DIR = fromRoot("config") in a module that is imported first',
    },
  },
  dotenv: {
    paths: [],
    imported: {
      specifier: "dotenv/config",
      fix: 'Import first a module that calls dotenv.config({ path: fromRoot(".env") })',
    },
  },
  express: { paths: ["views"] },
  knex: { paths: ["knexfile.js", "migrations"] },
  "node-pg-migrate": { paths: ["migrations"] },
  prisma: { paths: ["prisma/schema.prisma", "prisma/migrations"] },
  "sequelize-cli": { paths: ["config", "migrations"] },
};
