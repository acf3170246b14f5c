// What the user has to do so that a fix finds its root, in the project and in its images. `migrate` and `trace` both say it.
import { join, relative } from "node:path";
import { isFile } from "../../shared/disk/look.js";
import { asCommand } from "../../shared/text/shell.js";
import type { Project, Unmarked } from "../fix/index.js";
import { shortened } from "./output.js";

/** Undefined if the root has the file `.project-root` already. */
export function markingStep({ root, hasMarker }: Project): string | undefined {
  if (isFile(join(root, ".project-root"))) return undefined;
  const command = asCommand(["from-root", "init", ...[relative(".", root)].filter(Boolean)]);
  return `Mark the root${hasMarker ? " for deployments without .git" : ""}, and commit that: ${command}`;
}

export function imageSteps(images: readonly Unmarked[]): string[] {
  const steps = images.map(({ file, isMarkerInContext }) => {
    const start = `The image of ${shortened(file)} will lack the marker. Add to the end of its last stage`;
    return isMarkerInContext
      ? `${start}, and keep the file out of .dockerignore: COPY .project-root ./`
      : `${start}: RUN touch .project-root`;
  });
  return [...new Set(steps)];
}
