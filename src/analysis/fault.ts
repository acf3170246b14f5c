// What can be wrong with a call, and how to say it.
import { quote } from "../shared/text/printable.js";

export interface Fault {
  readonly kind: "missing" | "case" | "throws" | "built" | "unmatched" | "copied";
  readonly path?: string;
  /** The nearest name that exists. */
  readonly nearest?: string | undefined;
  /** For what the build makes: a source that it is made from. */
  readonly source?: string;
  readonly isDirectory?: true | undefined;
  /** A package inside the root, in which the path exists; or the copy that a call runs in. */
  readonly package?: string | undefined;
  readonly message?: string;
}

/** `shown` gives the form in which a path is printed. */
export function describeFault(fault: Fault, shown = (path: string): string => path): string {
  const [path, near, source, inner] = [fault.path, fault.nearest, fault.source, fault.package].map(
    (each) => each && quote(shown(each)),
  );
  switch (fault.kind) {
    case "throws":
      return `this call throws: ${fault.message}`;
    case "case":
      return `${path} is spelt ${near} on disk, and would be missing on Linux.`;
    case "unmatched":
      return `nothing matches ${path}.`;
    case "copied":
      return `this package is installed as a copy, in ${inner}. There it is its own root, so fromRoot does not give ${path}. For the application's root, write fromApp.`;
    case "built":
      return `${path} is beside the source, where there is ${source} and not what a build makes of it. For that, use import.meta.dirname or { sourceMaps: false }.${fault.isDirectory ? " As it is, the answer depends on source maps: without them it is the compiled directory." : ""}`;
    default:
      if (inner)
        return `${path} does not exist, but the package ${inner} has that path. If it is its own root, run \`from-root init\` there.`;
      return `${path} does not exist.${near ? ` The nearest name is ${near}.` : ""}`;
  }
}
