// An id is the unpadded base64url of the UTF-8 bytes of a project path. Users store ids:
// this format never changes.
import { join, relative } from "node:path";
import { PathEscapeError } from "../../shared/errors.js";
import { isWithin, onWindows, toPosix } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import { readString, wrongArgument } from "../../shared/values/arguments.js";
import { confine } from "../resolve/place.js";

export function projectPathOf(root: string, path: string): string {
  if (isWithin(root, path)) return toPosix(relative(root, path)) || ".";
  throw new PathEscapeError(
    `${quote(path)} lies outside its project, ${quote(root)}, so it has no projectPath or id.`,
  );
}

export function encodeId(projectPath: string): string {
  return Buffer.from(projectPath).toString("base64url");
}

/** The project path in an id. Each path has one id, and every other spelling is refused. */
export function decodeId(id: unknown): string {
  const projectPath = Buffer.from(readString(id, "The id"), "base64url").toString();
  const malformed = (): TypeError =>
    wrongArgument("The id", "the unpadded base64url of a project path", id);
  if (encodeId(projectPath) !== id) throw malformed();
  if (/^([a-z]:)?[\\/]|(^|[\\/])\.\.([\\/]|$)/i.test(projectPath)) {
    throw new PathEscapeError(
      `The id ${quote(id)} holds ${quote(projectPath)}, which is not a path inside a project.`,
    );
  }
  const isNormal = projectPath === "." || !/(^|\/)\.?(\/|$)|\0/.test(projectPath);
  if (!isNormal || (onWindows && /[\\:]/.test(projectPath))) throw malformed();
  return projectPath;
}

export function pathInProject(root: string, projectPath: string): string {
  const path = join(root, projectPath);
  confine(root, path);
  return path;
}
