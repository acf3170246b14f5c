// Which file runs at a frame.
import { isPlainNode } from "../../shared/runtime.js";
import { absolutePathOf } from "../names.js";
import type { Frame } from "../stack/frame.js";
import { fileScript } from "./file-script.js";
import { hostedScript } from "./hosts.lazy.js";
import type { Script } from "./reading.js";

/** `name` is the one that the engine gives the script. */
export function scriptNamed(name: string, frame: Frame): Script {
  const path = isPlainNode() ? absolutePathOf(name) : undefined;
  const isUsual = path !== undefined && !path.includes("?") && !path.includes("__virtual__");
  return isUsual ? fileScript(path, frame) : hostedScript(name, frame);
}
