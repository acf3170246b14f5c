// The paths that a library takes by default, and the strings that may be paths to one which is in no table.
import { join, posix } from "node:path";
import type { Node } from "@babel/types";
import {
  DEFAULT_PLACES,
  HOLE,
  isMember,
  lastName,
  leavesOf,
  literalText,
  optionAt,
  parametersOf,
  wholePartOf,
  type Edit,
  type PathParameter,
} from "../../analysis/index.js";
import { statOfGuess } from "../../shared/disk/look.js";
import { quote } from "../../shared/text/printable.js";
import { isForBrowser } from "../decide/alone.js";
import type { Style } from "../edit/style.js";
import type { Package } from "../project.js";
import { isRelative, type Bases } from "./bases.js";
import { unmovable, type OldPath } from "./old-path.js";
import { quoted } from "./texts.js";

type Call = Node & { callee: Node; arguments: Node[] };

const insert = (at: number, text: string): Edit[] => [{ start: at, end: at, text }];

function defaultOf(call: Call, parameter: PathParameter, meanings: Bases): OldPath | undefined {
  const {
    fallback,
    library,
    at: [position, key],
  } = parameter;
  const options = call.arguments[position];
  if (fallback === undefined || optionAt(options, key ? [key] : [], meanings)) return undefined;
  const found = (edits: OldPath["edits"]): OldPath => ({
    node: call,
    base: "cwd",
    segments: [{ text: fallback }],
    parameters: [parameter],
    edits,
  });
  if (!options) return found((code) => insert(call.end! - 1, key ? `{ ${key}: ${code} }` : code));
  if (
    options.type !== "ObjectExpression" ||
    !options.properties.every((each) => "key" in each && !each.computed)
  )
    return unmovable(
      call,
      "cwd",
      `${library} reads ${quote(fallback)} unless its options name a ${key}, which is not known here`,
      fallback,
    );
  const [first] = options.properties;
  return found((code) =>
    first
      ? insert(first.start!, `${key}: ${code}, `)
      : insert(options.start! + 1, ` ${key}: ${code} `),
  );
}

/** Express looks for views in the working directory, unless it is told where they are. */
function defaultViews(meanings: Bases, style: Style, own: Package): OldPath[] {
  const { module } = meanings;
  const isEngine = (call: Node): call is Call =>
    "arguments" in call &&
    (lastName(call.callee) === "engine" ||
      (lastName(call.callee) === "set" &&
        !!call.arguments[0] &&
        literalText(call.arguments[0]) === "view engine"));
  const call = meanings.has("express") ? module.operations.find(isEngine) : undefined;
  if (
    !call ||
    own.fileWith(/\bset\(\s*["'`]views["'`]|\bexpress\s*:/) ||
    /["'`]views["'`]\s*,/.test(module.text)
  )
    return [];
  if (!statOfGuess(join(own.directory, "views"))) return [];
  const statement = module.parentOf(call)!;
  const app =
    isMember(call.callee) && call.callee.object.type === "Identifier" && call.callee.object.name;
  const isAlone =
    statement.type === "ExpressionStatement" &&
    [undefined, "BlockStatement"].includes(module.parentOf(statement)?.type);
  if (!app || !isAlone)
    return [
      unmovable(
        call,
        "cwd",
        'Express looks for views in the working directory. Add app.set("views", fromRoot("views"))',
        "views",
      ),
    ];
  const indent = module.text.slice(call.start! - call.loc!.start.column, call.start!);
  const end = indent.trim() === "" ? style.semicolon + style.lineEnd + indent : "; ";
  return [
    {
      node: call,
      base: "cwd",
      segments: [{ text: "views" }],
      edits: (code) =>
        insert(call.start!, `${app}.set(${quoted("views", style.quote)}, ${code})${end}`),
    },
  ];
}

export function defaultsIn(meanings: Bases, style: Style, own: Package): OldPath[] {
  const { module } = meanings;
  const imported = module.specifiers.flatMap((node) =>
    Object.values(DEFAULT_PLACES).flatMap(({ paths: [path], imported }) => {
      const isReading =
        imported &&
        [imported.specifier, `${imported.specifier}.js`].includes(literalText(node) ?? "");
      if (!isReading || (imported.fixed && own.fileWith(imported.fixed))) return [];
      // It may be an alias for a module of one's own.
      if (path !== undefined && !meanings.has(imported.specifier)) return [];
      return unmovable(
        node,
        "cwd",
        `${imported.specifier} reads the working directory as it loads. ${imported.fix}`,
        path,
      );
    }),
  );
  const called = module.operations.flatMap((call) =>
    parametersOf(call, meanings, meanings.has).flatMap((each) =>
      each.after ? [] : (defaultOf(call as Call, each, meanings) ?? []),
    ),
  );
  return [...imported, ...called, ...defaultViews(meanings, style, own)];
}

/** Their strings are routes, headers, names of views, settings and events, modules, or text. Their options may still hold a path. */
const TAKES_NAMES =
  /^(get|set|has|use|post|put|patch|delete|options|head|all|route|render\w*|redirect|location|header|setHeader|append|type|engine|enable|disable|on|once|emit|describe|it|test|expect|to[A-Z]\w*|\w*[eE]qual|\w*([mM]ock|[rR]equire)\w*|importActual|resolve|debug|log|info|warn|error|\w*Error|command|option|from|table|startsWith|endsWith|includes|indexOf|split|replace(All)?|join|push)$/;
/** What takes a path is in the table, or works only on the text. */
const TAKES_NO_PATH =
  /^(path|assert|util|events|https?|crypto|console|JSON|URL|debug|from-root|app-root-path)\b(?!-)/;

/** As in `this.directory = options.directory || "./data"`. */
function storedDefault(value: Node): OldPath[] {
  const text = value.type === "LogicalExpression" ? literalText(value.right) : undefined;
  return text?.startsWith("./")
    ? [
        unmovable(
          value,
          "cwd",
          `its default, ${quote(text)}, may be a path. If so, write it with fromRoot`,
          text,
        ),
      ]
    : [];
}

/** Each relative string that goes to a package, if it starts with `./` or names something in the project. */
export function unknownPathsIn(meanings: Bases, own: Package): OldPath[] {
  const { module } = meanings;
  const exists = (path: string): boolean => {
    const whole = wholePartOf(path.replace(/[*{]/, HOLE));
    return whole !== "." && statOfGuess(join(own.directory, whole)) !== undefined;
  };
  if (isForBrowser(module, own)) return [];
  return module.operations.flatMap((call) => {
    if (call.type === "AssignmentExpression") return storedDefault(call.right);
    if (!("arguments" in call) || call.arguments.length === 0) return [];
    const [callee] = meanings.valueOf(call.callee);
    const name = meanings.nameOf(call.callee) ?? "";
    const isPackages = callee?.kind === "foreign" && /^(?![.#~$]|@\/)./.test(callee.specifier);
    // An object that comes from elsewhere may be a package's too.
    const isUnknown = callee?.kind === "unknown" && isMember(call.callee);
    if ((!isPackages && !isUnknown) || TAKES_NO_PATH.test(name)) return [];
    const takesNames = TAKES_NAMES.test(lastName(call.callee) ?? "");
    const isCommand = /^(child_process|execa|shelljs\.exec)/.test(name);
    const isOfFs = name.startsWith("fs.");
    const args = isOfFs ? call.arguments.slice(0, Number(/^fs\.glob/.test(name))) : call.arguments;
    return args
      .filter((each) => !takesNames || each.type === "ObjectExpression")
      .flatMap(leavesOf)
      .filter((node) => !meanings.given().has(node))
      .flatMap((node) => {
        const texts = meanings
          .textsOf(node)
          .flatMap((each) => (isCommand ? each.split(/\s+/) : each));
        const path = texts.filter(isRelative).find((each) => {
          const isDotted = /^\.\.?\//.test(each);
          return isUnknown
            ? each.includes("/") && exists(each)
            : isDotted ||
                exists(each) ||
                exists(posix.dirname(each)) ||
                (isOfFs && each.includes("*"));
        });
        const taker = isPackages ? callee.specifier : `${lastName(call.callee)}()`;
        const why = `${taker} may take ${quote(path?.replaceAll(HOLE, "…") ?? "")} for a path. If so, write it with fromRoot`;
        return path === undefined ? [] : unmovable(node, "cwd", why, path);
      });
  });
}
