import { readFileSync } from "node:fs";
import type { Entry } from "../caller/stack/frame.js";
import { bindToImporter } from "../caller/stack/bun.js";
import { isFile } from "../shared/disk.js";

/** The exports, and the static methods of `Path`, that ask who is calling. */
const READS_STACK =
  /^(fromRoot|fromHere|fromId|createResolver|explainRoot|thisFile|callerFile|listFiles(Sync)?)$/;

/** An entry's exports, with the functions that read the stack bound to `importer`. */
export function boundExports(exports: object, importer: string): object {
  const text = isFile(importer) ? readFileSync(importer, "utf8") : "";
  const bind = ([name, value]: [string, unknown]): [string, unknown] => {
    if (name !== "Path" && !READS_STACK.test(name)) return [name, value];
    // A module that hands a function on says nothing about who will call it.
    const owner = reexports(text, name) ? undefined : importer;
    return [
      name,
      name === "Path" ? boundClass(value as object, owner) : bindToImporter(value as Entry, owner),
    ];
  };
  return Object.fromEntries(Object.entries(exports).map(bind));
}

/** A proxy and not a subclass, so that `instanceof` holds across modules. */
function boundClass(original: object, importer: string | undefined): object {
  const methods = new Map<string | symbol, Entry>(
    Object.getOwnPropertyNames(original)
      .filter((name) => READS_STACK.test(name))
      .map((name) => [name, bindToImporter(Reflect.get(original, name) as Entry, importer)]),
  );
  return new Proxy(original, {
    get: (target, key): unknown => methods.get(key) ?? Reflect.get(target, key),
  });
}

function reexports(text: string, name: string): boolean {
  const alias = new RegExp(String.raw`\b${name}\s+as\s+(\w+)`).exec(text)?.[1] ?? name;
  const value = String.raw`\b(?:${name}|${alias})\b`;
  return [
    String.raw`export\s*\*[^;"']*["']from-root`,
    String.raw`(?:exports\s*=\s*|__exportStar\()require\(["']from-root`,
    String.raw`(?:export|exports\s*=)\s*\{[^{}]*${value}\s*(?:[,}]|as\b)`,
    String.raw`(?:export\s+default|(?:export\s+(?:const|let|var)\s+\w+|exports(?:\.\w+)?)\s*=)\s*(?:\w+\.)?${value}[ \t]*(?:;|$)`,
    String.raw`return\s+\w+\.${name};\s*\}\s*\}\)`, // the getter that tsc writes for a re-export
  ].some((pattern) => new RegExp(pattern, "m").test(text));
}
