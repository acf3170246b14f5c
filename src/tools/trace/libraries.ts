// Whose a file on a stack is: Node's, a library's, a tool's or the user's.
import { installedPackageOf } from "../../shared/layout/installed.js";
import { toPosix } from "../../shared/layout/paths.js";
import { Cache } from "../../shared/values/cache.js";

export const isNodes = (file: string): boolean => file.startsWith("node:");

/** Package managers that are not installed into a node_modules. */
const MANAGER =
  /\/(?:share\/nodejs\/|corepack\/(?:v\d+\/)?|\.(?=yarn\/))(\w+)|\/(yarn|pnpm)(?:-v?[\d.]+)?\/(?:lib|bin|dist)\/|\/\.(pnp)\./;

/** The package that a file belongs to. Nothing for the user's own. */
export function libraryOf(file: string): string | undefined {
  return libraries.has(file) ? libraries.get(file) : libraries.keep(file, findLibrary(file));
}

const libraries = new Cache<string, string | undefined>();

function findLibrary(file: string): string | undefined {
  const directory = installedPackageOf(file);
  const match = directory
    ? /(?:@[^/]+\/)?[^/]+$|(?<=\.store\/)(.+?)-(?:npm|virtual|file)-.*/.exec(toPosix(directory))
    : MANAGER.exec(toPosix(file));
  return match ? (match.slice(1).find(Boolean) ?? match[0]) : undefined;
}

export const isUsers = (file: string): boolean => !isNodes(file) && libraryOf(file) === undefined;

const LAUNCHER = /^(npm|npx|pnpm|yarn|corepack|cross-env|concurrently|@npmcli\/.*)$/;
const TEST_RUNNER =
  /^(vitest|mocha|c8|nyc|(babel-|ts-)?jest(-.*)?|unrs-resolver|@(vitest|jest|unrs)\/.*)$/;
const OTHER_TOOLS = [
  /^(pnp|nodemon|pm2|fsevents)$/,
  // compilers and loaders
  /^(tsx|ts-node|tsconfig-paths|typescript|esbuild|jiti|pirates|source-map-support)$/,
  /^(rollup|rolldown|lightningcss(-.*)?|vite|@(babel|swc.*|cspotcode|rollup|rolldown|esbuild)\/.*)$/,
];

export const isLauncher = (library: string): boolean => LAUNCHER.test(library);

export const isTestRunner = (library: string): boolean => TEST_RUNNER.test(library);

/** Whether a package is a launcher, a compiler or a test runner, whose own work is not the program's. */
export const isTool = (library: string): boolean =>
  [LAUNCHER, TEST_RUNNER, ...OTHER_TOOLS].some((each) => each.test(library));
