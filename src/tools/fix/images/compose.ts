// The services of a Compose file that start a program in a directory of their own, with `working_dir`.
import { dirname, join, resolve } from "node:path";
import { entriesOf } from "../../../shared/disk/look.js";
import { readNearby } from "../../../shared/text/encoding.js";
import { MENTIONS_RUNTIME, startIn } from "./dockerfile.js";
import type { Image, Placement } from "./image.js";

export const composeFilesIn = (directory: string): string[] =>
  entriesOf(directory)
    .filter(({ name }) => /^(docker-)?compose([.-][\w.-]+)?\.ya?ml$/.test(name))
    .map(({ name }) => join(directory, name));

/** The text of each service. They are the keys at the first depth below `services`. */
function servicesIn(text: string): string[] {
  const all =
    text
      .replace(/(^|\s)#.*/g, "")
      .split(/^services:.*\n/m)[1]
      ?.split(/^\S/m)[0] ?? "";
  const indent = /^ +(?=\S)/m.exec(all)?.[0] ?? "";
  return all.split(new RegExp(`^${indent}(?=\\S)`, "m"));
}

function valueOf(key: string, service: string): string | undefined {
  const written = new RegExp(`^ +${key}: *(\\S.*)`, "m").exec(service)?.[1];
  return written?.replace(/["',[\]]/g, " ").trim();
}

/** `built` are the images of the project's Dockerfiles. */
export function readComposeFile(file: string, built: readonly Image[]): Image[] {
  const directory = dirname(file);
  return servicesIn(readNearby(file).replaceAll("\r", "")).flatMap((service): Image | [] => {
    const workdir = valueOf("working_dir", service);
    if (workdir === undefined) return [];
    const context = resolve(
      directory,
      valueOf("context", service) ?? valueOf("build", service) ?? ".",
    );
    const dockerfile = resolve(context, valueOf("dockerfile", service) ?? "Dockerfile");
    const base = /^ +build:/m.test(service)
      ? built.find((each) => each.file === dockerfile)
      : undefined;
    const mounts = Array.from(
      service.matchAll(/(?<![\w.])(\.[^\s:"']*):(\/[^\s:"',\]]*)/g),
      ([, from, to]): Placement => ({ from: resolve(directory, from!), to: to! }),
    );
    const { cwd, script } = startIn(valueOf("command", service) ?? "", workdir);
    return {
      file,
      context,
      placements: [...(base?.placements ?? []), ...mounts],
      isIgnored: base?.isIgnored ?? (() => false),
      cwd,
      script,
      hasRuntime: base?.hasRuntime ?? MENTIONS_RUNTIME.test(service),
      settlesRoot: base?.settlesRoot ?? false,
    };
  });
}
