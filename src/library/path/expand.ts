import { onWindows } from "../../shared/layout/paths.js";
import { builtin } from "../../shared/process/runtime.js";
import { quote } from "../../shared/text/printable.js";
import { readString, wrongArgument } from "../../shared/values/arguments.js";

const REFERENCE = onWindows
  ? /^~(?=$|[\\/])|\$\$|\$\{([^}]*)\}|\$([a-z_]\w*)|%([a-z_][\w()]*)%/gi
  : /^~(?=$|\/)|\$\$|\$\{([^}]*)\}|\$([a-z_]\w*)/gi;

export function homeDirectory(): string {
  return builtin("node:os").homedir();
}

/** Replaces a leading `~` and each variable. What is put in is not expanded again. */
export function expand(text: string): string {
  if (/^~[^\\/]/.test(readString(text, "The path"))) {
    throw wrongArgument("The path", 'free of "~user", which is not supported', text);
  }
  return text.replace(REFERENCE, (reference, ...groups: unknown[]) => {
    if (reference === "~") return homeDirectory();
    if (reference === "$$") return "$";
    const name = groups.find((group) => group !== undefined) as string;
    // An empty value is refused too: "$DATA/cache" would become "/cache".
    const value = Object.hasOwn(process.env, name) && process.env[name];
    if (!value)
      throw new TypeError(`The variable ${quote(name)} in ${quote(text)} is unset or empty.`);
    return value;
  });
}
