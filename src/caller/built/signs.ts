// Whether a file is evidently build output, for when no map says so.
import { basename, dirname, resolve, sep } from "node:path";
import { isFile, readCode } from "../../shared/disk/look.js";
import { unlessLean } from "../../shared/formats/lean.js";
import { isOutputName } from "../../shared/layout/edges.js";
import { quote } from "../../shared/text/printable.js";
import { mapUrlIn } from "../maps/comment.js";
import { ownDirectories, sourceNamed } from "./around.js";
import { sectionsIn } from "./sections.js";
import { twinOf } from "./twin.js";

/** What was seen of a map that did not lead on. */
function signOfMap(file: string, code: string): string | undefined {
  const url = mapUrlIn(code);
  if (url === undefined) return undefined;
  return url.startsWith("data:") || isFile(resolve(dirname(file), url))
    ? "its source map gave no source on disk for this call"
    : `its source map, ${quote(url)}, is not there`;
}

const whatMapSays = /* @__PURE__ */ unlessLean(signOfMap);
const findTwin = /* @__PURE__ */ unlessLean(twinOf);

const NO_MAP = whatMapSays ? "has no source map" : "a lean build reads no source map";

/** What only compilers and bundlers write. */
const TOOL_OUTPUT =
  /^(?:\/\*{6}\/ |\/\/ @bun|var __(?:defProp|create|commonJS|toESM) = |(?:"use strict";\s*)?Object\.defineProperty\(exports, ?["']__esModule|import[ {*].*from"|var \w+=Object\.create|"use strict";[\w(]|\(\(\)=>\{|module\.exports ?= ?\[\d+,)/m;

/**
 * Why `file` is taken for output whose source lies in another directory, if it is. `content` is
 * what a bundle's map has for it: a bundle has many sources, so those are judged at a glance first.
 */
export function signOfBuild(file: string, content?: string): string | undefined {
  if (!file.endsWith("js")) return undefined;
  if (content !== undefined && !TOOL_OUTPUT.test(content) && !file.split(sep).some(isOutputName))
    return undefined;
  const stem = file.replace(/\.[cm]?js$/, "");
  if ([".ts", ".tsx", ".mts", ".cts"].some((suffix) => isFile(stem + suffix))) return undefined;

  const code = readCode(file) ?? "";
  const ofMap = whatMapSays?.(file, code);
  if (ofMap !== undefined) return ofMap;
  const directories = ownDirectories(file);
  // The project's own directory may have any name.
  const output = directories.slice(0, -1).find((directory) => isOutputName(basename(directory)));
  if (output !== undefined) return `it lies in ${quote(output)} and ${NO_MAP}`;
  const isBuilt =
    TOOL_OUTPUT.test(code) || namesOtherFile(code, file) || findTwin?.(file, directories);
  return isBuilt ? `it is compiled or bundled and ${NO_MAP}` : undefined;
}

/** Whether a comment names a module in another directory. One that names the file itself is a header. */
function namesOtherFile(code: string, file: string): boolean {
  const path = /^\/\/(?: |#region )\S+\//m.test(code)
    ? sectionsIn(code).find((each) => each.path?.includes("/"))?.path
    : undefined;
  return path !== undefined && !path.includes(" ") && isFile(sourceNamed(path, file) ?? "");
}

/** Whether a file's place or its manner says that a tool wrote it. */
export function looksBuilt(file: string, code: string): boolean {
  const names = ownDirectories(file)
    .slice(0, -1)
    .map((directory) => basename(directory));
  return (
    names.some((name) => isOutputName(name) || /^(build|out)$/.test(name)) || TOOL_OUTPUT.test(code)
  );
}
