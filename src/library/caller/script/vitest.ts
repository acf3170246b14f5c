import { quote } from "../../../shared/text/printable.js";
import type { ScriptMap } from "./reading.js";

/**
 * Vitest rewrites import specifiers without noting it in its map. Where code follows an import on
 * the same line, as in a minified bundle, positions then point into the wrong module.
 */
export function shiftedByVitest(bundle: string, code: string): ScriptMap | undefined {
  if (!("__vitest_worker__" in globalThis)) return undefined;
  if (!/(^|[;}])import\b[^;\n]*["'];[^\n]{80}/m.test(code)) return undefined;
  return {
    kind: "map of other code",
    cause: `Vitest has compiled the minified bundle ${quote(bundle)} again, and lost its columns`,
    fix: "List it under test.server.deps.external, or test a build that is not minified.",
  };
}
