// Some frames name only an original file and not the bundle that runs. It has to be looked for.
import { isFile } from "../../../shared/disk/look.js";
import { unlessLean } from "../../../shared/formats/lean.js";
import { entryName, programAt } from "../../../shared/process/program.js";
import { loadedModules } from "../../../shared/process/runtime.js";
import { quote } from "../../../shared/text/printable.js";
import { absolutePathOf } from "../names.js";
import { callerNotFound } from "../not-found.js";
import { framesAbove } from "../stack/capture.js";

function startedFile(): string | undefined {
  const entry = entryName();
  return entry && programAt(entry);
}

// A lean library looks only under Bun, which counts the program among the loaded modules.
const program = /* @__PURE__ */ unlessLean(startedFile);

/** The file that `holds` the code named `name`: one on the stack, else the only loaded one. */
export function findBundle(name: string, holds: (file: string) => boolean): string {
  const holders = (names: (string | null | undefined)[]): string[] =>
    [...new Set(names.map((each) => absolutePathOf(each ?? "") ?? ""))].filter(
      (file) => isFile(file) && holds(file),
    );

  const [onStack] = holders(framesAbove(findBundle, Infinity).map((frame) => frame.getFileName()));
  if (onStack) return onStack;
  const [only, another] = holders([program?.(), ...loadedModules()]);
  if (only && !another) return only;
  throw callerNotFound(`${quote(name)} is in ${only ? "several loaded files" : "no loaded file"}`);
}
