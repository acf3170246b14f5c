// Reads just enough of a file's text to say what one call in it calls. Whatever these patterns
// cannot read counts as no evidence, so an unusual call is never refused.

export interface CallText {
  /** The names that lead to the function: `["store", "path"]` for `store.path()`. */
  callee: string[];
  /** One item for each argument, with the text of a string literal. Missing if they are not that simple. */
  args?: (string | undefined)[];
}

/** Made by a function, so that a bundler can drop them. */
function makePatterns(): Record<
  "argument" | "call" | "owners" | "lastName" | "read" | "nesting",
  RegExp
> {
  // Not \p{ID_Continue}, which takes milliseconds to compile.
  const name = String.raw`[\w$\xaa-\u1fff\u2070-\ufdff]+`;
  const string = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
  const dot = String.raw`\s*[?!]?\.\s*`;
  return {
    argument: new RegExp(String.raw`\s*(${string}|${name}(?:\.${name})*)\s*(?:,|$)`, "gy"),
    call: new RegExp(
      String.raw`^(\(0,\s*)?(${name}(?:${dot}${name})*)\s*(\)\s*)?(?:\?\.|!|<[^()]*>)?\(`,
    ),
    owners: new RegExp(String.raw`(?:${name}${dot})*$`),
    lastName: new RegExp(String.raw`${name}\)?$`),
    read: new RegExp(String.raw`^${name}(?:\.${name})*(?=\s*[;,)\]}])`),
    nesting: new RegExp(`${string}|[()]`, "g"),
  };
}

const PATTERNS = /* @__PURE__ */ makePatterns();
/** After an expression: that it yields, or helps to pick, a function that is then called. */
const THEN_CALLED = /^[\s)\]]*(\?\.|!)?[(`]/;

/** Lines count from 1 and columns from 0. */
export function offsetIn(text: string, line: number, column: number): number | undefined {
  const lineEnd = /\r\n?|[\n\u2028\u2029]/g;
  let start = text.startsWith("\ufeff") ? 1 : 0;
  for (let passed = 1; passed < line; passed++) {
    const found = lineEnd.test(text);
    if (!found) return undefined;
    start = lineEnd.lastIndex;
  }
  return start + column;
}

/** Engines and maps place a call at any of the names that lead to the function, or at its parenthesis. */
export function callAt(text: string, offset: number): CallText | undefined {
  const before = text.slice(Math.max(0, offset - 120), offset);
  const name = text[offset] === "(" && PATTERNS.lastName.exec(before)?.[0];
  if (name && name !== "return") return callAt(text, offset - name.length);

  const after = text.slice(offset, offset + 2000);
  const [opening, opensGroup, names, closesGroup] = PATTERNS.call.exec(after) ?? [];
  if (
    !opening ||
    !names ||
    /^(require|import|if|for|while|switch|return|function|async|await)$/.test(names)
  )
    return undefined;

  const owners = /\.\s*$/.test(before) ? PATTERNS.owners.exec(before)![0] : "";
  const lead = before.slice(0, before.length - owners.length);
  if (closesGroup && !opensGroup && !/\(0,\s*$/.test(lead)) return undefined; // (a ? b : c)()
  const list = argumentList(after.slice(opening.length));
  if (list === undefined) return undefined;

  const callee = (owners + names).split(/[\s?!.]+/);
  if (/[^.]\.\s*$/.test(lead)) callee.unshift(""); // a member of an expression
  return { callee, args: simpleArguments(list) };
}

/** The names at `offset`, if a value is only read there. A getter or an inlined constant then made the call. */
export function readAt(text: string, offset: number): string[] | undefined {
  const after = text.slice(offset, offset + 200);
  const read = PATTERNS.read.exec(after)?.[0];
  return read === undefined || THEN_CALLED.test(after.slice(read.length))
    ? undefined
    : read.split(".");
}

/** The text up to the closing parenthesis, unless the result is called in its turn. */
function argumentList(text: string): string | undefined {
  let depth = 1;
  for (const { 0: token, index } of text.matchAll(PATTERNS.nesting)) {
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (depth === 0)
      return THEN_CALLED.test(text.slice(index + 1)) ? undefined : text.slice(0, index);
  }
  return undefined;
}

function simpleArguments(list: string): CallText["args"] {
  const matches = [...list.matchAll(PATTERNS.argument)];
  const read = matches.reduce((length, [whole]) => length + whole.length, 0);
  if (list.slice(read).trim() !== "") return undefined;
  return matches.map(([, argument]) => /^["']([^\\]*)["']$/.exec(argument!)?.[1]);
}
