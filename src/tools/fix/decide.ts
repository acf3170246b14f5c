// The adviser: the call that names the file which a program means, or why the path has to stay.
// `migrate`, the ESLint rule and `trace` all ask here.
import { dirname, join, posix, sep } from "node:path";
import { isDirectory, realPath } from "../../shared/disk/look.js";
import { isApplication } from "../../shared/layout/manifest.js";
import { ancestorsOf } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import { lookUpPackage } from "../analysis/index.js";
import { besideSource } from "./beside.js";
import { callFor, callAsCode, type Decision, type NewCall } from "./call.js";
import { caveatOf } from "./caveats.js";
import type { OldPath } from "./find/old-path.js";
import { directoryMeant } from "./meant.js";
import { isRefusal, WHERE_OPENED, type Refusal } from "./refusal.js";
import type { Situation } from "./situation.js";

export type Advice =
  /** Putting the call in the path's place is safe. */
  | { readonly kind: "edit"; readonly call: NewCall }
  /** The fix is known, but takes more than that. */
  | { readonly kind: "by hand"; readonly why: string; readonly fix: string }
  | ({ readonly kind: "leave" } & Refusal);

export const leave = (refusal: Refusal): Advice => ({ ...refusal, kind: "leave" });

const PATTERN_REMEDY = "Keep it relative, and pass its base directory from fromRoot";

export function advise(old: OldPath, situation: Situation): Advice {
  if (old.why !== undefined && !old.byHand)
    return leave({ why: old.why, remedy: old.remedy ?? WHERE_OPENED });
  const text = old.segments.map((each) => each.text).join("/");
  if (/\\|\0|(^|\/)[a-z]:/i.test(text))
    return leave({
      why: "it has a backslash or a drive, which platforms read differently",
      remedy: "Write it with forward slashes, and run this again",
    });
  for (const parameter of old.base === "cwd" ? (old.parameters ?? []) : []) {
    const caveat = caveatOf(parameter, situation);
    if (caveat) return leave(caveat);
  }

  const path = posix.join(".", text).replace(/\/$/, "");
  const isForGlobLibrary =
    old.parameters?.some((each) => each.isPattern) ||
    (situation.laterUses.has("matched") && path.includes("*"));
  if (isForGlobLibrary) return adviseOnPattern(old, path, situation);
  // Any other library, such as TypeORM, need not have a `cwd` option. One from `__dirname` is absolute already.
  if (old.base === "cwd" && path.includes("*"))
    return leave({
      why: "it is a pattern, for a library whose options are not known",
      remedy: PATTERN_REMEDY,
    });
  const decision = decide(old, path, situation);
  if (old.byHand) {
    const why = old.why!;
    if (!isRefusal(decision))
      return { kind: "by hand", why, fix: old.byHand(callAsCode(decision)) };
    return leave(situation.seen ? decision : { ...decision, why: `${why}, and ${decision.why}` });
  }
  return isRefusal(decision) ? leave(decision) : { kind: "edit", call: decision };
}

function decide(old: OldPath, path: string, situation: Situation): Decision {
  if (old.base === "app") return inApplication(path, situation);
  if (old.base === "here") return besideSource(path, situation, old.rest);
  const meant = directoryMeant(old, path, situation);
  if (isRefusal(meant)) return meant;
  return callFor(join(meant.directory, path), meant.directory, situation);
}

/**
 * A pattern never becomes an absolute path, since the project's own path may hold `(` or `[`.
 * Its directory becomes the `cwd`, which also shows `list --named` and `ship` what is needed.
 */
function adviseOnPattern(old: OldPath, pattern: string, situation: Situation): Advice {
  const directory = pattern.replace(/(^|\/)[^/]*[*?{[(].*/s, "") || ".";
  const inside = posix.relative(directory, pattern);
  if (inside === "")
    return leave({ why: "it is given as a pattern, and has no wildcard", remedy: PATTERN_REMEDY });
  // What is true of the whole pattern also says whether the build makes its matches.
  const decision = decide(old, old.base === "cwd" ? directory : pattern, situation);
  if (isRefusal(decision)) return leave(decision);
  const path = old.base === "cwd" ? decision.path : decision.path.slice(0, -inside.length);
  const cwd = callAsCode({ ...decision, path: posix.join(path, ".").replace(/\/$/, "") });

  const start = `Pass ${quote(inside)} with { cwd: ${cwd}`;
  // `fs.glob` has no option for absolute matches.
  const canBeAbsolute = old.base !== "cwd" && !situation.laterUses.has("matched by fs");
  return {
    kind: "by hand",
    why:
      old.base === "cwd"
        ? "it is a pattern, and the matches are relative too"
        : 'it is a pattern, which matches nothing where the project\'s path holds "(" or "["',
    fix: canBeAbsolute
      ? `${start}, absolute: true }`
      : `${start} }, and join each match to that directory before you open it`,
  };
}

/** app-root-path gives the directory above the outermost node_modules that it lies in. */
function inApplication(path: string, situation: Situation): Decision {
  const { own, project, file } = situation;
  if (own.fileWith(/\.setPath\(|APP_ROOT_PATH/))
    return { why: "its package sets app-root-path's answer" };
  const found = lookUpPackage("app-root-path", dirname(file));
  const top =
    found === undefined ? own.directory : realPath(found).split(`${sep}node_modules${sep}`)[0]!;
  if (found === undefined && own.directory !== project.root)
    return { why: "app-root-path is not installed, so its answer is not known" };
  if (isApplication(own.manifest) && (top === project.root || top === own.directory))
    return callFor(join(top, path), top, situation);
  const nearest = ancestorsOf(dirname(file)).find((each) =>
    isDirectory(join(each, "node_modules")),
  );
  return found === undefined || nearest === top
    ? { by: "fromApp", path }
    : { why: "app-root-path's answer depends on how this workspace is installed" };
}
