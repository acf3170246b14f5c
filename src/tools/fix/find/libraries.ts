// The paths that a library takes by default.
import { join } from "node:path";
import type { Node } from "@babel/types";
import { statOfGuess } from "../../../shared/disk/look.js";
import { quote } from "../../../shared/text/printable.js";
import {
  DEFAULT_PLACES,
  isLibrarysObject,
  isMember,
  lastName,
  literalText,
  optionAt,
  parametersOf,
  PATH_PARAMETERS,
  type Call,
  type Edit,
  type PathParameter,
} from "../../analysis/index.js";
import type { Style } from "../edit/style.js";
import type { Package } from "../project.js";
import type { Bases } from "./bases.js";
import { unmovable, type OldPath } from "./old-path.js";
import { quoted } from "./texts.js";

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
  ) {
    const why = `${library} reads ${quote(fallback)} unless its options name a ${key}, which is not known here`;
    return { ...unmovable(call, "cwd", why, fallback), remedy: `Set ${key} there with fromRoot` };
  }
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
        literalText(call.arguments[0]) === "view engine")) &&
    isLibrarysObject(call, { library: "express", methodOf: "app" }, meanings, meanings.has);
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
      {
        ...unmovable(call, "cwd", "Express looks for views in the working directory", "views"),
        byHand: (code) => `Add app.set("views", ${code})`,
      },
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
      const why = `${imported.specifier} reads the working directory as it loads`;
      const read = unmovable(node, "cwd", why, imported.path);
      const parameters = PATH_PARAMETERS.filter(({ fallback }) => fallback === imported.path);
      return { ...read, parameters, byHand: imported.fix };
    }),
  );
  const called = module.operations.flatMap((call) =>
    parametersOf(call, meanings, meanings.has).flatMap((each) =>
      each.after ? [] : (defaultOf(call as Call, each, meanings) ?? []),
    ),
  );
  return [...imported, ...called, ...defaultViews(meanings, style, own)];
}
