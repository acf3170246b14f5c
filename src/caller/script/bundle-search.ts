// Some frames name only an original file and not the bundle that runs. It has to be looked for.
import { entryScript } from "../../shared/entry-script.js";
import { quote } from "../../shared/printable.js";
import { isFile } from "../../shared/disk.js";
import { callerNotFound } from "../not-found.js";
import { absolutePathOf } from "../names.js";
import { framesAbove } from "../stack/capture.js";
import { loadedModules } from "../../shared/runtime.js";

/** The file that `holds` the code named `name`: one on the stack, else the only loaded one. */
export function findBundle(name: string, holds: (file: string) => boolean): string {
  const holders = (names: (string | null | undefined)[]): string[] =>
    [...new Set(names.map((each) => absolutePathOf(each ?? "") ?? ""))].filter(
      (file) => isFile(file) && holds(file),
    );

  const [onStack] = holders(framesAbove(findBundle, Infinity).map((frame) => frame.getFileName()));
  if (onStack) return onStack;
  const [only, another] = holders([entryScript(), ...loadedModules()]);
  if (only && !another) return only;
  throw callerNotFound(`${quote(name)} is in ${only ? "several loaded files" : "no loaded file"}`);
}
