import { messageOf, quote } from "../../shared/text/printable.js";

export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new SyntaxError(`${quote(file)} is not valid JSON: ${messageOf(cause)}`, { cause });
  }
}

/** Like `JSON.stringify`, but refuses what that would silently turn into `null` or `{}`, or drop. */
export function stringifyJson(value: unknown, file: string): string {
  function check(this: Record<string, unknown>, key: string, member: unknown): unknown {
    const isOptionalProperty = member === undefined && key !== "" && !Array.isArray(this);
    const fault = isOptionalProperty ? undefined : faultOf(member, this[key]);
    if (fault) throw new TypeError(`JSON cannot hold ${fault}${key && ` (at ${quote(key)})`}`);
    return member;
  }
  try {
    return `${JSON.stringify(value, check, 2)}\n`;
  } catch (cause) {
    throw new TypeError(`${quote(file)} was not written: ${messageOf(cause)}`, { cause });
  }
}

/** `member` has been through `toJSON`, and `original` has not. */
function faultOf(member: unknown, original: unknown): string | undefined {
  const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);
  if (typeof member === "number") return Number.isFinite(member) ? undefined : String(member);
  if (member === null) return kindOf(original) === "Date" ? "an invalid Date" : undefined;
  const isLossy =
    /^(Undefined|Function|Symbol|BigInt|(Weak)?(Map|Set)|Promise|RegExp|Error|ArrayBuffer)$/;
  return typeof member === "function" || isLossy.test(kindOf(member))
    ? `a value of type ${kindOf(member)}`
    : undefined;
}
