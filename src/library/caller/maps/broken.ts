import { warnOnce } from "../../../shared/process/warn.js";
import { quote } from "../../../shared/text/printable.js";

export function warnOfBrokenMap(file: string, reason: string, fix = "Rebuild it."): undefined {
  const message = `from-root ignores the source map of ${quote(file)} and answers from that file: ${reason}. ${fix}`;
  warnOnce("FROM_ROOT_BROKEN_SOURCE_MAP", file, message);
}
