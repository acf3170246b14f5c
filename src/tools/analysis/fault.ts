// What can be wrong with a call, and how to say it.
import { quote } from "../../shared/text/printable.js";

export interface Fault {
  readonly kind:
    | "missing"
    | "case"
    | "throws"
    | "built"
    | "unmatched"
    | "pattern"
    | "copied"
    | "directory"
    | "unpublished";
  readonly path?: string;
  /** The nearest name that exists. */
  readonly nearest?: string | undefined;
  /** For what the build makes: a source that it is made from. */
  readonly source?: string;
  /** A package inside the root, in which the path exists; or the copy that a call runs in. */
  readonly package?: string | undefined;
  /** A file of that name in another directory, and the function that names it with the same segments. */
  readonly elsewhere?: string | undefined;
  readonly namedBy?: "fromRoot" | "fromHere" | undefined;
  readonly message?: string;
}

/** `shown` gives the form in which a path is printed. */
export function describeFault(fault: Fault, shown = (path: string): string => path): string {
  const [path, near, source, inner, other] = [
    fault.path,
    fault.nearest,
    fault.source,
    fault.package,
    fault.elsewhere,
  ].map((each) => each && quote(shown(each)));
  switch (fault.kind) {
    case "throws":
      return `this call throws: ${fault.message}`;
    case "case":
      return `${path} is spelt ${near} on disk, and would be missing on Linux.`;
    case "unmatched":
      return `nothing matches ${path}.`;
    case "pattern":
      return `${path} is a pattern, which matches nothing where the project's path holds "(" or "[". Keep the pattern relative, and pass the call as its cwd option.`;
    case "directory":
      return `mkdirs: true makes ${path} a directory, but it is used as a file. Write { mkdirs: "parent" }.`;
    case "unpublished":
      return `${path} is read, but "files" in ${inner} leaves it out, so the installed package will lack it.`;
    case "copied":
      return `this package is installed as a copy, in ${inner}. There it is its own root, so fromRoot does not give ${path}. For the application's root, write fromApp.`;
    case "built":
      return `${path} is among the sources, which have ${source} and not its compiled form. To name that, use import.meta.dirname or { sourceMaps: false }.`;
    default:
      if (inner)
        return `${path} does not exist, but the package ${inner} has that path. If it is its own root, run \`from-root init\` there.`;
      if (other && fault.namedBy)
        return `${path} does not exist, but ${other} does. ${fault.namedBy} names that.`;
      if (other) return `${path} does not exist. There is a file of that name at ${other}.`;
      return `${path} does not exist.${near ? ` The nearest name is ${near}.` : ""}`;
  }
}
