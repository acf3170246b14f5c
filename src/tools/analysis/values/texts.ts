// What `__dirname`, node:path, node:url and a string's methods give for plain text.
import { posix, type PlatformPath } from "node:path";
import { lastName } from "../syntax/parse.js";
import type { CwdOrigins } from "./cwd-origins.js";
import type { Evaluation } from "./evaluator.js";
import { replacerOf } from "./replace.js";
import {
  choices,
  concatenated,
  HOLE,
  itemsOf,
  text,
  type Alternative,
  type Foreign,
  type List,
  type Value,
} from "./value.js";

/** Where a module runs. Without them, `__dirname` and the working directory are not known. */
export interface RunningPlaces {
  /** By default, the module's own. */
  readonly file?: string;
  readonly cwd: string | undefined;
  /** If it is given, it marks the working directory wherever that is asked for. */
  readonly origins?: CwdOrigins | undefined;
  readonly path: PlatformPath;
  /** Set if `process.env.PWD` is to count as the working directory. It may be stale, so no edit rests on it. */
  readonly trustsPwd?: boolean;
  /** A minifier hides which module a function is from, but not its name. */
  readonly mayBeMinified?: boolean;
}

/** A file's URL is this and its path, with nothing encoded. */
export const FILE_URL = "file://";

export const isPathModule = (specifier: string): boolean =>
  /^((node:)?path(\/posix|\/win32)?|pathe|upath)$/.test(specifier);

/** A function of Node's or of a package under one name, as `path.join` or `fs.readFile`. */
export function dottedNameOf(each: Alternative): string | undefined {
  if (each.kind !== "foreign") return undefined;
  const isPath = isPathModule(each.specifier) && !each.specifier.includes("/");
  const module = isPath ? "path" : each.specifier.replace(/^node:(?!sqlite)/, "");
  return [module, ...each.keys]
    .filter(Boolean)
    .join(".")
    .replace(/^(graceful-fs|fs-extra(\/esm)?|fs\/promises|fs)(\.promises)?\./, "fs.")
    .replace(/^url\.URL$/, "URL");
}

/** The text that a global such as `__dirname` holds, or else the thing itself. */
export function textOfGlobal(global: Foreign, { evaluator, context }: Evaluation): Value {
  const { surroundings } = evaluator.host;
  if (!surroundings || global.specifier !== "") return [global];
  const { file = context.module.file, path } = surroundings;
  const name = global.keys.join(".");
  if (/^(__dirname|import\.meta\.dir(name)?)$/.test(name)) return text(path.dirname(file));
  if (/^(__filename|import\.meta\.filename)$/.test(name)) return text(file);
  if (name === "process.env.PWD" && surroundings.trustsPwd) return text(surroundings.cwd ?? HOLE);
  return name === "import.meta.url" ? text(FILE_URL + file) : [global];
}

export const withoutScheme = (url: string): string =>
  url.startsWith(FILE_URL) ? url.slice(FILE_URL.length) : url;

/** Nothing is known after a hole that may be left by `..`. */
export function upToDots(segments: readonly string[]): string[] {
  const hole = segments.findIndex((each) => each.includes(HOLE));
  const rest = segments.slice(hole).join("/");
  return hole !== -1 && /\uffff.*[\\/]\.\.([\\/]|$)/.test(rest)
    ? [...segments.slice(0, hole), rest.slice(0, rest.indexOf(HOLE) + 1)]
    : [...segments];
}

type Operation = (texts: string[], path: PlatformPath, cwd: string | undefined) => string;

const OPERATIONS: Record<string, Operation> = {
  "process.cwd": (_, __, cwd = HOLE) => cwd,
  "path.join": (texts, path) => path.join(...upToDots(texts)),
  "path.normalize": (texts, path) => path.join(...upToDots(texts)),
  "path.dirname": ([given = HOLE], path) => (given.endsWith(HOLE) ? HOLE : path.dirname(given)),
  "path.resolve"(texts, path, cwd) {
    const all = upToDots(cwd === undefined || texts[0]?.startsWith(HOLE) ? texts : [cwd, ...texts]);
    return all.some((each) => path.isAbsolute(each)) ? path.resolve(...all) : HOLE;
  },
  String: ([given = HOLE]) => given,
  "url.fileURLToPath": ([url = HOLE]) => withoutScheme(url),
  "url.pathToFileURL": ([given = HOLE], path) =>
    path.isAbsolute(given) ? FILE_URL + given : given,
  URL([given = HOLE, base], path) {
    if (base === undefined) return given.startsWith(FILE_URL) ? given : HOLE;
    if (!base.startsWith(FILE_URL) || /^(\w+:|\/)/.test(given)) return HOLE;
    const directory = withoutScheme(base).replace(/[^\\/]*$/, "");
    return FILE_URL + path.join(...upToDots([directory, given.replace(/(?<=(^|\/)\.\.?)$/, "/")]));
  },
};

function operationOf(callee: Alternative, args: List, step: Evaluation): Operation | undefined {
  const name = dottedNameOf(callee)?.replace(/^path[./](posix|win32)/, "path") ?? "";
  if (Object.hasOwn(OPERATIONS, name)) return OPERATIONS[name];
  const { mayBeMinified, path } = step.evaluator.host.surroundings ?? {};
  const written = mayBeMinified && "callee" in step.node && lastName(step.node.callee);
  const [known = "", operation] =
    Object.entries(OPERATIONS).find(([each]) => each.split(".").at(-1) === written) ?? [];
  // Many things have a `join` or a `resolve`.
  const startsAbsolute = (): boolean | undefined =>
    args.items[0]?.().some((each) => each.kind === "text" && path!.isAbsolute(each.text));
  return !known.startsWith("path.") || (name === "" && startsAbsolute()) ? operation : undefined;
}

/** Nothing if it is no such operation. */
export function resultOnTexts(
  callee: Alternative,
  args: List,
  step: Evaluation,
): Value | undefined {
  const by = (parts: Value[], make: (texts: string[]) => string): Value =>
    choices(parts).map(({ texts, isSure }) => ({ kind: "text", text: make(texts), isSure }));
  const given = (): Value[] => itemsOf(args).map((item) => item());
  if (callee.kind === "method") {
    if (callee.of.kind !== "text") return undefined;
    if (callee.name === "concat") return concatenated([[callee.of], ...given()]);
    const replace = replacerOf(callee.name, args, step.node);
    return replace && by([[callee.of], given()[1]!], ([whole, part]) => replace(whole!, part!));
  }
  const operation = operationOf(callee, args, step);
  if (!operation) return undefined;
  const { path = posix, cwd, origins } = step.evaluator.host.surroundings ?? {};
  const marked = cwd && origins ? origins.marked(cwd, step.node, step.context.module) : cwd;
  return by(given(), (texts) => operation(texts, path, marked));
}
