// Watches who asks for the working directory, what is made of it, and who changes it.
import path from "node:path";
import { SETTLED } from "../records.js";
import type { Watcher, Wrapper } from "./watcher.js";
import { wrap } from "./wrap.js";

export function watchDirectory(watcher: Watcher): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- they use no `this`
  const { isAbsolute, join, resolve } = path;
  const currentDirectory = process.cwd.bind(process);

  const asking = (ask: Wrapper): Wrapper => {
    function apply(target: Wrapper, self: unknown, args: unknown[]): unknown {
      watcher.quietly(() => watcher.noteMade(currentDirectory(), apply));
      return Reflect.apply(target, self, args);
    }
    return new Proxy(ask, { apply });
  };
  // graceful-fs replaces the function with one that remembers the answer.
  let ask = asking(Reflect.get(process, "cwd"));
  Object.defineProperty(process, "cwd", {
    get: () => ask,
    set: (given: Wrapper) => void (ask = typeof given === "function" ? asking(given) : given),
  });

  wrap(path, "resolve", watcher, (args, wrapper) => {
    const texts = args as string[];
    const start = texts.findLast((each) => isAbsolute(each));
    if (start === undefined || start === currentDirectory())
      watcher.noteMade(resolve(...texts), wrapper, start !== undefined);
  });
  wrap(path, "join", watcher, (args, wrapper) => {
    if (args[0] === currentDirectory())
      watcher.noteMade(join(...(args as string[])), wrapper, true);
  });
  wrap(process, "chdir", watcher, ([directory], wrapper) => {
    if (typeof directory !== "string") return;
    const isChosen = watcher.isChosen(directory, wrapper, false);
    if (!isChosen) watcher.noteUse(directory, "entered", wrapper);
    if (!isAbsolute(directory)) return;
    watcher.isSettled = isChosen;
    if (isChosen) process.env[SETTLED] = "";
    else delete process.env[SETTLED];
  });
}
