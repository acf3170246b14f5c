import {
  readBoolean,
  readCount,
  readOptions,
  readString,
  wrongArgument,
} from "../../shared/values/arguments.js";
import { stemOf, suffixOf } from "./names.js";

const MOST_BYTES = 255;
// eslint-disable-next-line no-control-regex
const FORBIDDEN = /[<>:"/\\|?*\0-\x1f\x7f-\x9f\p{Surrogate}]/u;
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

/**
 * Options of `sanitizeFilename`.
 *
 * @example
 * sanitizeFilename("Café Menu.PDF", { replace: " ", replacement: "-", lowercase: true, ascii: true });
 * // cafe-menu.pdf
 */
export interface SanitizeOptions {
  /**
   * What stands in for each refused character. May be empty.
   * @default "_"
   */
  replacement?: string | undefined;
  /**
   * Further characters to replace.
   * @default ""
   */
  replace?: string | undefined;
  /**
   * The most UTF-8 bytes, from 1 to 255. Shortening keeps the suffix if it leaves room for a stem.
   * @default 255
   */
  maxLength?: number | undefined;
  /**
   * Turn letters to lower case.
   * @default false
   */
  lowercase?: boolean | undefined;
  /**
   * Take accents off, and replace whatever is still not ASCII.
   * @default false
   */
  ascii?: boolean | undefined;
}

/**
 * Whether `name` can be a file's name on Windows, macOS and Linux alike.
 *
 * @example
 * isValidFilename("report.txt"); // true
 * isValidFilename("CON"); // false
 */
export function isValidFilename(name: string): boolean {
  const isShort = Buffer.byteLength(readString(name, "The name")) <= MOST_BYTES;
  return isShort && /[^. ]$/.test(name) && !FORBIDDEN.test(name) && !DEVICE.test(name);
}

function readMaxLength(value: unknown, name: string): number {
  if (readCount(value, name) === 0) throw wrongArgument(name, "at least 1", value);
  return Math.min(value as number, MOST_BYTES);
}

/**
 * A name like `name` that `isValidFilename` accepts. Sanitizing it again changes nothing.
 *
 * @example
 * sanitizeFilename("My File<1>.txt", { replace: " " }); // My_File_1_.txt
 */
export function sanitizeFilename(name: string, options?: SanitizeOptions): string {
  const {
    replacement = "_",
    replace = "",
    maxLength = MOST_BYTES,
    lowercase,
    ascii,
  } = readOptions<SanitizeOptions>(options, {
    replacement: readString,
    replace: readString,
    maxLength: readMaxLength,
    lowercase: readBoolean,
    ascii: readBoolean,
  });
  const unwanted = new Set(replace);
  const isRefused = (character: string): boolean =>
    FORBIDDEN.test(character) || unwanted.has(character) || (!!ascii && character > "~");
  const replaceRefused = (text: string): string =>
    Array.from(text, (each) => (isRefused(each) ? replacement : each)).join("");
  const clean = (text: string): string => {
    const plain = ascii ? text.normalize("NFKD").replace(/\p{Mark}/gu, "") : text;
    const replaced = replaceRefused(plain);
    return lowercase ? replaceRefused(replaced.toLowerCase()) : replaced;
  };
  if (
    FORBIDDEN.test(replacement) ||
    (ascii && /[^ -~]/.test(replacement)) ||
    clean(replacement) !== replacement
  ) {
    throw wrongArgument(
      'The option "replacement"',
      "text that would not be changed itself",
      replacement,
    );
  }

  const filler =
    [replacement, ..."_-+~0123456789"].find(
      (each) => /^[!-~]$/.test(each) && each !== "." && clean(each) === each,
    ) ?? "_";
  let result = trimEnd(shorten(trimEnd(clean(readString(name, "The name"))), maxLength));
  // Behind the filler it is no device's name, however much is then cut off.
  if (DEVICE.test(result)) result = trimEnd(shorten(filler + result, maxLength));
  return DEVICE.test(result) ? filler : result || filler;
}

/** Windows drops dots and spaces from the end of a name. */
function trimEnd(name: string): string {
  let end = name.length;
  while (name[end - 1] === "." || name[end - 1] === " ") end--;
  return name.slice(0, end);
}

function shorten(name: string, bytes: number): string {
  const suffix = suffixOf(name);
  const stem = truncate(stemOf(name), bytes - Buffer.byteLength(suffix));
  return stem ? stem + suffix : truncate(name, bytes);
}

function truncate(text: string, bytes: number): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(Math.max(0, bytes))).read);
}
