// Tells a name that is being bound from one that is only read, by the brackets around it.
// Where the text is unclear, the name counts as bound, so that a sound call is never refused.

interface Range {
  readonly start: number;
  readonly end: number;
}

/** A pair of brackets, or the whole text. */
interface Group {
  readonly start: number;
  end: number;
  readonly outer: Group | undefined;
}

/** The bracket pairs of a text, in the order in which they open. The first stands for the whole text. */
function groupsIn(text: string): Group[] {
  let open: Group = { start: -1, end: text.length, outer: undefined };
  const groups = [open];
  const tokens = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|([([{])|([)\]}])/g;
  for (const { 1: opening, 2: closing, index } of text.matchAll(tokens)) {
    if (opening) {
      open = { start: index, end: text.length, outer: open };
      groups.push(open);
    } else if (closing && open.outer) {
      open.end = index;
      open = open.outer;
    }
  }
  return groups;
}

/** The code in which the name at `at` gets a new meaning. There is none if the name is only read. */
function scopeBoundAt(text: string, at: number, groups: readonly Group[]): Range | undefined {
  const before = (index: number): string => text.slice(Math.max(0, index - 40), index);
  const after = (index: number): string => text.slice(index, index + 200);
  /** The body of a function whose parameters end at `index`. An expression ends with its statement. */
  const bodyAfter = (index: number, around: Group): Range => {
    const statementEnd = /;|\n(?=[\w$])/g;
    const isInside = (found: number): boolean =>
      groups.some(({ start, end }) => index < start && start < found && found < end);
    statementEnd.lastIndex = index;
    let found = statementEnd.exec(text);
    while (found && found.index < around.end && isInside(found.index))
      found = statementEnd.exec(text);
    return { start: at, end: Math.min(found?.index ?? text.length, around.end) };
  };

  // The name itself is looked at first, and then each pattern or list that holds it.
  let start = at;
  let end = at + after(at).search(/[^\w$]|$/);
  let around = groups.findLast((each) => each.start < at && at < each.end);
  while (around) {
    const isParenthesized = text[start] === "(";
    const isCondition = /\b(if|while|switch|with)\s*$/.test(before(start));
    const startsBody = isParenthesized ? /^\s*(:[^;=\n]*?)?(=>|\{)/ : /^\s*=>/;
    if (startsBody.test(after(end)) && !isCondition) return bodyAfter(end, around);
    if (isParenthesized) return undefined;

    const isDeclared = /\b(const|let|var)\s*$/.test(before(start));
    const isAssigned = /^\s*(=(?!=)|of\b|in\b)/.test(after(end));
    const isInParentheses = text[around.start] === "(";
    if (isDeclared || isAssigned) {
      // A loop's variable and a parameter with a default reach beyond their parentheses.
      if (isInParentheses) return bodyAfter(around.end, around.outer!);
      return isDeclared && !/var\s*$/.test(before(start)) ? around : groups[0];
    }
    start = around.start;
    end = around.end + 1;
    around = around.outer;
  }
  return undefined;
}

/** `places` are the offsets at which one name stands. */
export function scopesBoundAt(text: string, places: readonly number[]): Range[] {
  if (places.length === 0) return [];
  const groups = groupsIn(text);
  return places.flatMap((at) => scopeBoundAt(text, at, groups) ?? []);
}
