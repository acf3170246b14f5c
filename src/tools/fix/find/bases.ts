// What an old way of naming a path starts from. The evaluator follows names and shims to it.
import { posix } from "node:path";
import type { Node } from "@babel/types";
import { API } from "../../../shared/formats/library.js";
import { lazy } from "../../../shared/values/cache.js";
import {
  CwdOrigins,
  FILE_URL,
  HOLE,
  Meanings,
  dottedNameOf,
  pathsGivenBy,
  text,
  withoutScheme,
  type Alternative,
  type CwdConstant,
  type GivenPath,
  type Module,
  type OwnModules,
} from "../../analysis/index.js";

/** The module's directory, the working directory, or app-root-path's. */
export type OldBase = "here" | "cwd" | "app";

/** Also what a shim passes through. "here/" is the directory with a slash at its end. */
export type Anchor = OldBase | "here/" | "file" | "file's URL" | "directory's URL";

// The evaluator is given places that no real text can name, so that each shows in what is made of it.
const [HERE, CWD, APP] = ["/\0/\0here", "/\0/\0cwd", "/\0/\0app"];
/** Any path that one of our functions gives. */
const OURS = "/\0/\0ours";
const FILE = `${HERE}/\0file`;

const ANCHORS = new Map<string, Anchor>([
  [HERE, "here"],
  [`${HERE}/`, "here/"],
  [CWD, "cwd"],
  [APP, "app"],
  [FILE, "file"],
  [FILE_URL + FILE, "file's URL"],
  [`${FILE_URL}${HERE}/`, "directory's URL"],
]);

function anchorOf(each: Alternative): Anchor | undefined {
  if (each.kind === "text") return ANCHORS.get(each.text);
  return /^app-root-path(\.path)?$/.test(dottedNameOf(each) ?? "") ? "app" : undefined;
}

/** Whether a text starts as a path from the working directory does. */
export const isRelativePath = (text: string | undefined): text is string =>
  text !== undefined && /^(?![\\/~\uffff]|\w*:)./.test(text);

export interface CwdText {
  /** From the working directory, with holes. */
  readonly path: string;
  /** Unset if the program has made it absolute. */
  readonly isRelative: boolean;
  readonly constant?: CwdConstant | undefined;
}

export class Bases extends Meanings {
  /** The paths that the module gives to `fs` and to the libraries of the table, by their expressions. */
  readonly given: () => ReadonlyMap<Node, GivenPath>;
  /** Whether the module's package uses a library. */
  readonly has: (library: string) => boolean;

  readonly #origins: CwdOrigins;

  /** With `own`, it follows imports and functions, and takes objects at their word. That is for listing, and never for an edit. */
  constructor(module: Module, has: (library: string) => boolean, own?: OwnModules) {
    const origins = new CwdOrigins();
    super(module, {
      ...own,
      isCautious: !own,
      surroundings: { file: FILE, cwd: CWD, origins: own && origins, path: posix },
      call(callee) {
        if (own && callee.kind === "ours" && API.paths.includes(callee.name)) return text(OURS);
        return dottedNameOf(callee) === "app-root-path.toString" ? text(APP) : undefined;
      },
    });
    this.#origins = origins;
    this.has = has;
    this.given = lazy(
      () =>
        new Map(
          module.operations
            .flatMap((call) => pathsGivenBy(call, this, has))
            .map((each) => [each.node, each]),
        ),
    );
  }

  /** What it may name from the working directory. */
  fromCwd(node: Node): CwdText[] {
    return this.valueOf(node).flatMap((each): CwdText | [] => {
      if (each.kind !== "text") return [];
      const { text: given, constant } = this.#origins.read(withoutScheme(each.text));
      if (given.startsWith(`${CWD}/`))
        return { path: given.slice(CWD.length + 1), isRelative: false, constant };
      return isRelativePath(each.text) && !given.includes("\0")
        ? { path: given, isRelative: true }
        : [];
    });
  }

  /** Whether each value that it may have starts from something known, so that it is clear what it counts from. */
  hasKnownStart(node: Node): boolean {
    return this.valueOf(node).every((each) => {
      if (each.kind === "text") return !each.text.startsWith(HOLE);
      return each.kind !== "unknown" && (each.kind !== "foreign" || anchorOf(each) !== undefined);
    });
  }

  anchorOf(node: Node | undefined): Anchor | undefined {
    const [first, ...others] = this.valueOf(node).map(anchorOf);
    return others.every((each) => each === first) ? first : undefined;
  }

  /** Each text that it may have. A base is a hole in it. */
  textsOf(node: Node | undefined): string[] {
    return this.valueOf(node).map((each) =>
      each.kind === "text"
        ? each.text.replace(/(file:\/\/)?(\/\0(here|cwd|app|file)?)+/g, HOLE)
        : HOLE,
    );
  }

  /** Whether each value that it may have is a relative path. */
  isSurelyRelative(node: Node | undefined): boolean {
    const values = this.valueOf(node);
    const isSure = values.every((each) => each.kind === "text" && each.isSure && !anchorOf(each));
    return values.length > 0 && isSure && this.textsOf(node).every(isRelativePath);
  }

  /** Its one text, which may have holes. */
  textOf(node: Node | undefined): string | undefined {
    const [only, other] = this.valueOf(node);
    const isKnown = only?.kind === "text" && !other && only.isSure && !anchorOf(only);
    return isKnown ? this.textsOf(node)[0] : undefined;
  }
}
