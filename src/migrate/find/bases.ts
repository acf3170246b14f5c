// What an old way of naming a path starts from. The evaluator follows names and shims to it.
import type { Node } from "@babel/types";
import {
  concatenate,
  Evaluator,
  isPathModule,
  UNKNOWN,
  type Alternative,
  type List,
  type Module,
  type Value,
} from "../../analysis/index.js";

/** The module's directory, the working directory, or app-root-path's. */
export type Base = "here" | "cwd" | "app";

/** Also what a shim passes through. "here/" is the directory with a slash at its end. */
export type Anchor = Base | "here/" | "file" | "file's URL" | "directory's URL";

const GLOBALS: Record<string, Anchor> = {
  __dirname: "here",
  "import.meta.dirname": "here",
  "import.meta.dir": "here",
  __filename: "file",
  "import.meta.filename": "file",
  "import.meta.url": "file's URL",
};

/** No module has this name, so it marks what a call has given. */
const MADE = "\0";
const made = (anchor: Anchor): Value => [{ kind: "foreign", specifier: MADE, keys: [anchor] }];

function anchorOfOne(each: Alternative): Anchor | undefined {
  if (each.kind !== "foreign") return undefined;
  const name = each.keys.join(".");
  if (each.specifier === "app-root-path") return name === "" || name === "path" ? "app" : undefined;
  if (each.specifier !== MADE)
    return each.specifier === "" && Object.hasOwn(GLOBALS, name) ? GLOBALS[name] : undefined;
  if (name === "file's URL.pathname") return "file";
  if (name === "directory's URL.pathname") return "here/";
  return each.keys.length === 1 ? (name as Anchor) : undefined;
}

function anchorOf(value: Value): Anchor | undefined {
  const [first, ...others] = value.map(anchorOfOne);
  return others.every((each) => each === first) ? first : undefined;
}

/** A function of Node's or of a package, as `path.join` or `fs.readFile`. */
function nameOf(each: Alternative): string | undefined {
  if (each.kind !== "foreign") return undefined;
  const module =
    isPathModule(each.specifier) && !each.specifier.includes("/")
      ? "path"
      : each.specifier.replace(/^node:/, "");
  const name = [module, ...each.keys].filter(Boolean).join(".");
  return name
    .replace(/^(graceful-fs|fs-extra|fs\/promises|fs)(\.promises)?\./, "fs.")
    .replace(/^url\.URL$/, "URL");
}

function textOf([only, other]: Value): string | undefined {
  return only?.kind === "text" && !other && only.isSure ? only.text : undefined;
}

function resultOf(callee: Alternative, { items, rest }: List): Value | undefined {
  const name = nameOf(callee);
  if (name === "process.cwd") return made("cwd");
  if (name === "app-root-path.toString") return made("app");
  if (rest || name === undefined) return undefined;
  const [first, second] = items.slice(0, 2).map((item) => item());
  const isDot = (value: Value | undefined): boolean =>
    /^\.\/?$/.test((value && textOf(value)) ?? "");
  const anchor = first && anchorOf(first);
  if (name === "URL" && second)
    return isDot(first) && anchorOf(second) === "file's URL" ? made("directory's URL") : undefined;
  if (items.length > 1) return undefined;
  if (name === "path.resolve" && (!first || isDot(first))) return made("cwd");
  const steps: Record<string, Partial<Record<Anchor, Anchor>>> = {
    URL: { "file's URL": "file's URL" },
    "url.fileURLToPath": { "file's URL": "file", "directory's URL": "here/" },
    "path.dirname": { file: "here" },
    "path.resolve": { here: "here", "here/": "here", cwd: "cwd" },
    "path.join": { here: "here", cwd: "cwd" },
  };
  const next = anchor && Object.hasOwn(steps, name) ? steps[name]![anchor] : undefined;
  return next && made(next);
}

/** Asks the evaluator about one module's expressions. What another module gives is not known. */
export class Meanings {
  readonly module: Module;
  readonly #evaluator = new Evaluator({
    skipsFunctions: true,
    follow: () => undefined,
    moduleAt: () => undefined,
    call: resultOf,
    concatenate,
  });

  constructor(module: Module) {
    this.module = module;
  }

  valueOf(node: Node | undefined): Value {
    const evaluator = this.#evaluator;
    evaluator.renew();
    return node
      ? evaluator.deeply(() => evaluator.valueOf(node, { module: this.module }))
      : UNKNOWN;
  }

  anchorOf(node: Node | undefined): Anchor | undefined {
    return anchorOf(this.valueOf(node));
  }

  /** Its one text, which may have holes. */
  textOf(node: Node | undefined): string | undefined {
    return textOf(this.valueOf(node));
  }

  nameOf(node: Node): string | undefined {
    const [only, other] = this.valueOf(node);
    return only && !other ? nameOf(only) : undefined;
  }

  /** The function that a call or a `new` runs. */
  calleeOf(node: Node | undefined): string | undefined {
    return node && "callee" in node ? this.nameOf(node.callee) : undefined;
  }
}
