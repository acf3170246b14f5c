// What well-known libraries do with a path. Each counts a relative one from the working directory.

/** Where a library takes a path. */
export interface PathParameter {
  readonly library: string;
  /** Matches the function's name as `nameOf` gives it. */
  readonly callee: RegExp;
  /** For a method: which of the library's objects has it. */
  readonly methodOf?: "app" | "response";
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
  /** Set if it is a glob. */
  readonly isPattern?: true;
  /** Set if a function may stand there, which hands the path to its last parameter as in `done(null, path)`. */
  readonly mayBeCallback?: true;
  /** An option that the path counts from, if it is given, and the arguments that may hold it. */
  readonly base?: { readonly key: string; readonly in: readonly number[] };
  /** What may make an absolute path do something else. fix/caveats.ts finds out whether it does. */
  readonly caveat?: "handed back in uploads" | "named by a variable";
  /** The first version that takes an absolute path. */
  readonly since?: readonly [major: number, minor: number];
}

type Row = Omit<PathParameter, "library" | "callee">;

/** `name` is a pattern for what follows the library's name. An empty one is for the module itself. */
const rows = (library: string, name: string, ...all: Row[]): PathParameter[] =>
  all.map((row) => ({ ...row, library, callee: new RegExp(`^${library}\\.?(${name})$`) }));

const methods = (library: string, name: string, row: Row): PathParameter[] => [
  {
    ...row,
    library,
    methodOf: name === "set" ? "app" : "response",
    callee: new RegExp(`(^|\\.)(${name})$`),
  },
];

const SERVED: Row = { at: [0], effect: "served" };
const WRITTEN: Row = { at: [0], effect: "written" };
const WRITTEN_FILE: Row = { ...WRITTEN, isFile: true };
const option = (effect: Row["effect"], ...keys: string[]): Row => ({ at: [0, ...keys], effect });

const UPLOADED = "handed back in uploads";
const GLOB: Row[] = [
  { at: [0], effect: "read", base: { key: "cwd", in: [1] }, isPattern: true },
  { at: [1, "cwd"], effect: "read" },
];

export const PATH_PARAMETERS: readonly PathParameter[] = [
  rows("dotenv", "config|configDotenv", {
    ...option("read", "path"),
    fallback: ".env",
    isOptional: true,
    caveat: "named by a variable",
  }),
  rows("process", "loadEnvFile", { at: [0], effect: "read", fallback: ".env", isOptional: true }),
  rows("express", "static", SERVED),
  methods("express", "set", { at: [1], after: "views", effect: "read", fallback: "views" }),
  methods("express", "sendFile", { at: [1, "root"], effect: "read" }),
  // Its options may follow the path, or the name to save the file as.
  methods("express", "download", { at: [0], effect: "read", base: { key: "root", in: [1, 2] } }),
  methods("express", "download", { at: [1, "root"], effect: "read" }),
  methods("express", "download", { at: [2, "root"], effect: "read" }),
  rows("serve-static", "", SERVED),
  rows("koa-static", "", SERVED),
  rows("sirv", "", SERVED),
  rows(
    "@hono/node-server",
    "/serve-static.serveStatic",
    { ...option("served", "root"), since: [1, 17] },
    { ...option("served", "path"), base: { key: "root", in: [0] }, since: [1, 17] },
  ),
  rows("multer", "", { ...option("written", "dest"), caveat: UPLOADED }),
  rows("multer", "diskStorage", {
    ...option("written", "destination"),
    caveat: UPLOADED,
    mayBeCallback: true,
  }),
  rows(
    "winston",
    "transports.File",
    { ...option("written", "filename"), isFile: true, base: { key: "dirname", in: [0] } },
    option("written", "dirname"),
  ),
  rows("pino", "(pino.)?destination", WRITTEN_FILE, { ...option("written", "dest"), isFile: true }),
  rows("pino", "(pino.)?transport", option("written", "options", "destination")),
  rows("nunjucks", "configure|FileSystemLoader", { at: [0], effect: "read" }),
  rows("better-sqlite3", "", WRITTEN_FILE),
  rows("sqlite3", "(verbose.\\(\\).)?(cached.)?Database", WRITTEN_FILE),
  rows("node:sqlite", "DatabaseSync|Database", WRITTEN_FILE),
  rows("connect-sqlite3", "\\(\\)", option("written", "dir")),
  rows("mkdirp", "(mkdirp.?)?([sS]ync)?", WRITTEN),
  rows("glob", "(glob.?)?([sS]ync)?", ...GLOB),
  rows("globby", "globby(Sync)?", ...GLOB),
].flat();

/** What a library reads from the working directory when no code names it. */
export interface DefaultPlaces {
  readonly paths: readonly string[];
  /** Set if an import alone makes it read. */
  readonly imported?: {
    readonly specifier: string;
    readonly path: string;
    /** How to make it independent, given the call for `path`. */
    readonly fix: (call: string) => string;
    /** What shows that this was done. */
    readonly fixed?: RegExp;
  };
}

export const DEFAULT_PLACES: Readonly<Record<string, DefaultPlaces>> = {
  config: {
    paths: ["config"],
    imported: {
      specifier: "config",
      fixed: /NODE_CONFIG_DIR/,
      path: "config",
      fix: (call) => `Set process.env.NODE_CONFIG_DIR = ${call} in a module that is imported first`,
    },
  },
  dotenv: {
    paths: [],
    imported: {
      specifier: "dotenv/config",
      path: ".env",
      fix: (call) => `Import first a module that calls dotenv.config({ path: ${call} })`,
    },
  },
  express: { paths: ["views"] },
  knex: { paths: ["knexfile.js", "migrations"] },
  "node-pg-migrate": { paths: ["migrations"] },
  prisma: { paths: ["prisma/schema.prisma", "prisma/migrations"] },
  "sequelize-cli": { paths: ["config", "migrations"] },
};
