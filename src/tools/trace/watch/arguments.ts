// Which paths have come from the arguments of the process. Those are the user's choice, and no fault.
import path from "node:path";
import { isWithin } from "../../../shared/layout/paths.js";
import { Cache } from "../../../shared/values/cache.js";

// eslint-disable-next-line @typescript-eslint/unbound-method -- they use no `this`
const { basename, dirname, isAbsolute, resolve } = path;

/** Whether `file` goes with the `named` one, as a temporary copy, a lock or a journal does. */
function isCompanion(file: string, named: string): boolean {
  const name = basename(named);
  const isAround = basename(file).startsWith(`.${name}`) || basename(file).startsWith(name);
  return dirname(file) === dirname(named) && name.includes(".") && isAround;
}

export class Arguments {
  readonly #cwd: string;
  /** Each argument, with the path that it would name. */
  readonly #named: (readonly [word: string, path: string])[];
  /** An argument such as `.` holds all that the program opens. So only what is seen to be made from it counts. */
  readonly #wide: string | undefined;
  readonly #madeFromWide = new Cache<string, true>();
  #isWideListed = false;

  constructor(args: readonly string[], cwd: string) {
    const all = args
      .map((word) => word.replace(/^-[\w-]+=/, ""))
      .filter((word) => word !== "" && !word.startsWith("-"))
      .map((word) => [word, resolve(cwd, word)] as const);
    this.#cwd = cwd;
    this.#named = all.filter(([, named]) => !isWithin(named, cwd));
    this.#wide = all.find(([, named]) => isWithin(named, cwd))?.[0];
  }

  /** Notes that `path.join` or `path.resolve` has put these together. */
  noteJoined(segments: readonly string[]): void {
    if (this.#wide === undefined || !segments.some((each) => this.#isFromWide(each))) return;
    this.#madeFromWide.keep(resolve(this.#cwd, ...segments), true);
  }

  /** Notes that the program has listed a directory, whose names it may then use as they are. */
  noteListed(text: unknown): void {
    if (typeof text === "string" && this.#isFromWide(text)) this.#isWideListed = true;
  }

  #isFromWide(text: string): boolean {
    const wide = this.#wide;
    if (wide === undefined) return false;
    return text === wide || this.#madeFromWide.has(resolve(this.#cwd, text));
  }

  /** The argument that a path has come from. `text` is the path as the program gave it. */
  sourceOf(text: string, whole: string): string | undefined {
    // A program may make the directories above the file that it is to write.
    const named = this.#named.find(
      ([, each]) =>
        isWithin(each, whole) ||
        isCompanion(whole, each) ||
        (isWithin(whole, each) && !isWithin(whole, this.#cwd)),
    );
    if (named || this.#wide === undefined) return named?.[0];
    const isListedName = this.#isWideListed && !isAbsolute(text);
    const isAdded = text.startsWith(`${this.#wide}/`);
    return this.#isFromWide(text) || isListedName || isAdded ? this.#wide : undefined;
  }
}
