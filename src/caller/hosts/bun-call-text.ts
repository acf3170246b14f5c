// Reads just enough of a file's text to say what one call in it calls. Whatever these patterns
// cannot read counts as no evidence, so an unusual call is never refused.

export interface CallText {
  /** The names that lead to the function: `["store", "path"]` for `store.path()`. */
  callee: string[];
  /** One item for each argument, with the text of a string literal. Missing if they are not that simple. */
  args?: (string | undefined)[];
}

const NAME = String.raw`[\p{ID_Continue}$]+`;
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const SIMPLE_ARGUMENT = new RegExp(
  String.raw`\s*(${STRING}|${NAME}(?:\.${NAME})*)\s*(?:,|$)`,
  "guy",
);
const CALL = new RegExp(String.raw`^(${NAME})\s*(\)\s*)?(?:\?\.|!|<[^()]*>)?\(`, "u");
const OWNERS = new RegExp(String.raw`(?:${NAME}\s*\??\.\s*)*$`, "u");
const PROPERTY_READ = new RegExp(String.raw`^${NAME}(?:\.${NAME})+(?=\s*[;,)\]}])`, "u");
/** After an expression: that it yields, or helps to pick, a function that is then called. */
const THEN_CALLED = /^[\s)\]]*(\?\.|!)?[(`]/;

/** Bun reports a call at the last name before its parenthesis. */
export function callAt(text: string, offset: number): CallText | undefined {
  const before = text.slice(Math.max(0, offset - 200), offset);
  const after = text.slice(offset, offset + 2000);
  const [opening, name, closesGroup] = CALL.exec(after) ?? [];
  if (!opening || !name) return undefined;

  const owners = OWNERS.exec(before)![0];
  const lead = before.slice(0, before.length - owners.length);
  if (closesGroup && !/\(0,\s*$/.test(lead)) return undefined; // (a ? b : c)()
  const list = argumentList(after.slice(opening.length));
  if (list === undefined) return undefined;

  const callee = [...owners.split(/[\s?.]+/).filter(Boolean), name];
  if (/[^.]\.\s*$/.test(lead)) callee.unshift(""); // a member of an expression
  return { callee, args: simpleArguments(list) };
}

/** Whether there is only a property read at `offset`, so that a getter made the call. */
export function isPropertyRead(text: string, offset: number): boolean {
  const after = text.slice(offset, offset + 200);
  const read = PROPERTY_READ.exec(after)?.[0];
  return read !== undefined && !THEN_CALLED.test(after.slice(read.length));
}

/** The text up to the closing parenthesis, unless the result is called in its turn. */
function argumentList(text: string): string | undefined {
  let depth = 1;
  for (const { 0: token, index } of text.matchAll(new RegExp(`${STRING}|[()]`, "g"))) {
    if (token === "(") depth++;
    if (token === ")" && --depth === 0) {
      return THEN_CALLED.test(text.slice(index + 1)) ? undefined : text.slice(0, index);
    }
  }
  return undefined;
}

function simpleArguments(list: string): CallText["args"] {
  const matches = [...list.matchAll(SIMPLE_ARGUMENT)];
  const read = matches.reduce((length, [whole]) => length + whole.length, 0);
  if (list.slice(read).trim() !== "") return undefined;
  return matches.map(([, argument]) => /^["']([^\\]*)["']$/.exec(argument!)?.[1]);
}

function escaped(name: string): string {
  return name.replaceAll("$", "\\$");
}

function word(name: string): string {
  return String.raw`(?<![\w$.])${escaped(name)}(?![\w$])`;
}

const IMPORT =
  /\bimport\s*([\w$\s,*]*(?:\{[^{}]*\})?)\s*from\s*["']([^"'\n]+)["']|\b(?:const|var)\s*([\w$]+|\{[^{}]*\})\s*=\s*(?:await\s+import|(?:__\w+\()?require)\(["']([^"'\n]+)["']\)(?!\s*[.(])/g;

/** Whether `name` may mean different things in the file, as a parameter or a variable would. */
export function mayBeRebound(text: string, name: string): boolean {
  const code = text.replace(IMPORT, "").replace(/\bexport\s*\{[^{}]*\}/g, "");
  const asValue = new RegExp(String.raw`${word(name)}[ \t]*(?:[,)}\]=:;?]|of\b|in\b|$)`, "gm");
  const ownDeclarations = code.match(functionExpression(name))?.length ?? 0;
  return (code.match(asValue)?.length ?? 0) > ownDeclarations;
}

function functionExpression(name: string): RegExp {
  const start = String.raw`(?:async\s*)?(?:function\s*\(|(?:\([^()]*\)(?:\s*:\s*[\w$]+)?|[\w$]+)\s*=>)`;
  return new RegExp(String.raw`\b(?:const|let|var)\s+${word(name)}\s*=\s*${start}`, "g");
}

export function declaresFunction(text: string, name: string): boolean {
  return (
    new RegExp(String.raw`\bfunction\s+${word(name)}`).test(text) ||
    functionExpression(name).test(text)
  );
}

/** Whether `name` is given the result of `.bind(…)`, which passes arguments that a call does not show. */
export function isAssignedBound(text: string, name: string): boolean {
  return new RegExp(String.raw`${escaped(name)}\s*[=:][^;\n]*\.bind\(`).test(text);
}

/** Whether the file has a method `name` that ends in a call of fromRoot or fromHere. */
export function definesForwardingMethod(text: string, name: string): boolean {
  const signature = String.raw`(?:\([^()]*\)(?:\s*:\s*[\w$]+)?|[\w$]+)`;
  const body = String.raw`(?:\{[^{}]*\breturn\s+)?(?:[\w$]+\.)?from(?:Root|Here)\(`;
  return new RegExp(String.raw`${word(name)}\s*(?:[:=]\s*)?${signature}\s*(?:=>\s*)?${body}`).test(
    text,
  );
}

/** Whether the file may store some function, perhaps one of ours, in a property `name`. */
export function mayStoreAs(text: string, name: string): boolean {
  const value = String.raw`(?!string\b)[\w$.]+\s*(?:[,;}]|$)`;
  return new RegExp(String.raw`\b${escaped(name)}\s*[:=]\s*${value}`, "m").test(text);
}

/** Each import of `name`: the module, and the keys that lead from its exports to the value. */
export function importsOf(text: string, name: string): { specifier: string; keys: string[] }[] {
  const member = new RegExp(String.raw`[{,]\s*(?:([\w$]+)\s*(?:\bas\b|:)\s*)?${word(name)}\s*[,}]`);
  return [...text.matchAll(IMPORT)].flatMap(([, imported, from, assigned, required]) => {
    const clause = (imported ?? assigned)!;
    const specifier = (from ?? required)!;
    const named = member.exec(clause);
    if (named) return [{ specifier, keys: [named[1] ?? name] }];
    if (!new RegExp(word(name)).test(clause.replace(/\{.*/s, ""))) return [];
    const isDefault = imported !== undefined && new RegExp(`^${word(name)}`).test(clause);
    return [{ specifier, keys: isDefault ? ["default"] : [] }];
  });
}
