import { readFileSync } from "node:fs";
import { quote } from "../../shared/printable.js";
import { callerNotFound } from "../not-found.js";

/**
 * Vitest rewrites import specifiers without noting it in its map. Where code follows an import on
 * the same line, as in a minified bundle, positions then point into the wrong module.
 */
export function refuseShiftedColumns(bundle: string): void {
  if (!("__vitest_worker__" in globalThis)) return;
  if (!/(^|[;}])import\b[^;\n]*["'];[^\n]{80}/m.test(readFileSync(bundle, "latin1"))) return;
  throw callerNotFound(
    `Vitest has compiled the minified bundle ${quote(bundle)} again, and lost its columns`,
    "List it under test.server.deps.external, or test a build that is not minified.",
  );
}
