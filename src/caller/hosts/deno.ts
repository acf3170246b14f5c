// Deno maps ES modules itself. A frame's getFileName and position are then the original's, and only
// getScriptNameOrSourceURL names the file that runs.
import { Cache } from "../../shared/cache.js";
import type { Frame } from "../frame.js";
import type { SourceMap } from "../maps/source-map.js";
import { findSource } from "../maps/source-name.js";
import { absolutePathOf } from "../script-name.js";
import type { Script } from "../script.js";

const mappedScripts = new Cache<string, Script>();

/** `script`, with the step that Deno has already taken as its first map. */
export function asMappedByDeno(script: Script, frame: Frame): Script {
  const { running } = script;
  const mapped = frame.getFileName();
  if (!mapped || absolutePathOf(mapped) === running.file) return script;
  const key = `${running.file}\0${mapped}`;
  const mapInMemory: SourceMap = (at) => {
    const file = findSource(mapped, "", running.directory, running.file);
    return file === undefined ? undefined : { file, at };
  };
  return mappedScripts.get(key) ?? mappedScripts.keep(key, { running, mapInMemory });
}
