import { readCode } from "../../shared/disk.js";
import type { Frame } from "../stack/frame.js";
import { readFile } from "./file.lazy.js";
import { NO_MAP, type Script } from "./reading.js";
import { isViteConfig } from "./vite.js";

/** Most files are plain sources, for which no code that reads maps is loaded. */
export function fileScript(file: string, frame: Frame): Script {
  const hash = frame.getScriptHash?.();
  return {
    file,
    read() {
      const code = readCode(file);
      const isPlain =
        code !== undefined && !code.includes("sourceMappingURL") && !isViteConfig(file);
      return isPlain ? NO_MAP : readFile(file, code, hash);
    },
  };
}
