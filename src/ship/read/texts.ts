// Asks the evaluator what text an expression has in the file that runs. There `__dirname` is known.
import { dirname, isAbsolute, join, resolve } from "node:path";
import type { Node } from "@babel/types";
import {
  choices,
  concatenated,
  Evaluator,
  HOLE,
  isPathModule,
  lastName,
  replacerOf,
  text,
  type Alternative,
  type List,
  type Module,
  type Value,
} from "../../analysis/index.js";

const REQUIRE: Alternative = { kind: "foreign", specifier: "", keys: ["require"] };
const LOADS = /^(require(\.resolve)?|import\.meta\.(resolve|require))$/;

const globalName = (each: Alternative): string =>
  each.kind === "foreign" && each.specifier === "" ? each.keys.join(".") : "";

const isFromOwnModule = (each: Alternative): boolean =>
  each.kind === "foreign" && /^[.#]/.test(each.specifier);

/** A file's URL counts as its path. */
export class Texts {
  readonly #module: Module;
  readonly #cwd: string;
  readonly #evaluator = this.#evaluatorThat({ skipsFunctions: true });
  /** A bundler's stand-in for `require` is what a function returns. */
  readonly #ofCallees = this.#evaluatorThat({ skipsFunctions: false });

  constructor(module: Module, cwd = HOLE) {
    this.#module = module;
    this.#cwd = cwd;
  }

  /** Each text that it may have, with holes. */
  of(node: Node): string[] {
    return this.#known(this.#valueOf(node, this.#evaluator)).flatMap((each) =>
      each.kind === "text" ? each.text : [],
    );
  }

  /** Whether it is `require` under any name, or one of `wrappers`. */
  loads(callee: Node, wrappers: ReadonlySet<Node>): boolean {
    return this.#valueOf(callee, this.#ofCallees).some((each) =>
      each.kind === "function" ? wrappers.has(each.node) : LOADS.test(globalName(each)),
    );
  }

  #evaluatorThat(manner: { skipsFunctions: boolean }): Evaluator {
    return new Evaluator({
      ...manner,
      follow: () => undefined,
      moduleAt: () => undefined,
      call: (callee, args, { node }) =>
        this.#replaced(callee, args, node) ?? this.#resultOf(callee, args, node),
      concatenate: (parts) => concatenated(parts.map((part) => this.#known(part()))),
    });
  }

  #valueOf(node: Node, evaluator: Evaluator): Value {
    evaluator.renew();
    return evaluator.valueOf(node, { module: this.#module });
  }

  #known(value: Value): Value {
    const { file } = this.#module;
    return value.flatMap((each): Value => {
      if (each.kind === "method" && /^(href|pathname)$/.test(each.name)) return [each.of];
      const name = globalName(each);
      if (/^(__dirname|import\.meta\.dir(name)?)$/.test(name)) return text(dirname(file));
      return /^(__filename|import\.meta\.(filename|url))$/.test(name) ? text(file) : [each];
    });
  }

  /** For `__filename.replace(…)` and the like. */
  #replaced(callee: Alternative, list: List, call: Node): Value | undefined {
    if (callee.kind !== "method" && callee.kind !== "foreign") return undefined;
    const [owner, name = ""] =
      callee.kind === "method"
        ? [callee.of, callee.name]
        : [{ ...callee, keys: callee.keys.slice(0, -1) }, callee.keys.at(-1)];
    const replace = replacerOf(name, list, call);
    if (!replace) return undefined;
    return choices([this.#known([owner]), list.items[1]!()]).flatMap(({ texts: [whole, by] }) =>
      text(replace(whole!, by!)),
    );
  }

  #resultOf(callee: Alternative, { items, rest }: List, call: Node): Value | undefined {
    const args = (): Value[] => [...items, ...(rest ? [rest] : [])].map((at) => this.#known(at()));
    const by = (make: (...texts: string[]) => string): Value =>
      choices(args()).flatMap(({ texts }) => text(make(...texts)));
    if (callee.kind === "method")
      return callee.name === "concat" ? concatenated([[callee.of], ...args()]) : undefined;
    // A minifier hides which module a function is from, but not its name.
    const written = "callee" in call ? lastName(call.callee) : undefined;
    const name = (callee.kind === "foreign" ? callee.keys.at(-1) : written) ?? "";
    if (name === "createRequire") return [REQUIRE];
    if (name === "cwd") return text(this.#cwd);
    if (/^(String|fileURLToPath|pathToFileURL)$/.test(name)) return args()[0];
    if (name === "URL")
      return by((path = HOLE, base = "") =>
        isAbsolute(base) && !/^(\w+:|\/)/.test(path)
          ? join(/[\\/]$/.test(base) ? base : dirname(base), path)
          : HOLE,
      );
    if (!/^(join|normalize|dirname|resolve)$/.test(name)) return undefined;
    const isOfPath =
      callee.kind === "foreign"
        ? isPathModule(callee.specifier)
        : args()[0]?.some((each) => each.kind === "text" && isAbsolute(each.text));
    if (!isOfPath) return undefined;
    // A directory that another module has worked out is most often the package's.
    if (name !== "dirname" && items.length > 1 && items[0]!().some(isFromOwnModule))
      return by((_, ...rest) => join(this.#cwd, ...rest));
    if (name === "join" || name === "normalize") return by(join);
    if (name === "dirname")
      return by((path = HOLE) => (path.endsWith(HOLE) ? HOLE : dirname(path)));
    return by((...texts) =>
      texts[0]?.startsWith(HOLE) || (this.#cwd === HOLE && !texts.some(isAbsolute))
        ? HOLE
        : resolve(this.#cwd, ...texts),
    );
  }
}
