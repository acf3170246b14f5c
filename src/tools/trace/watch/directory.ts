// Watches who asks for the working directory, what is made of it, and who changes it.
import path from "node:path";
import { SETTLED } from "../records.js";
import { isGracefulFs, runningStack } from "./stack.js";
import { currentDirectory, type Watcher } from "./watcher.js";
import { wrap } from "./wrap.js";

// eslint-disable-next-line @typescript-eslint/unbound-method -- they use no `this`
const { isAbsolute, resolve } = path;

function watchAsking(watcher: Watcher): void {
  wrap(process, "cwd", (_, wrapper) => {
    // graceful-fs puts a function in our place that remembers the answer, and calls it once. Later askers would be hidden.
    const isReplaced = Reflect.get(process, "cwd") !== wrapper;
    const [caller, next] = isReplaced ? runningStack(wrapper, 2) : [];
    if (caller && next && isGracefulFs(caller.file) && isGracefulFs(next.file))
      watchAsking(watcher);
    else watcher.noteMade("asking", currentDirectory(), wrapper);
  });
}

export function watchDirectory(watcher: Watcher): void {
  watchAsking(watcher);

  // Each `resolve` here starts from an absolute path, so that it does not call a test's stub of `process.cwd`.
  wrap(path, "resolve", (args, wrapper) => {
    const segments = args as string[];
    const cwd = currentDirectory();
    const start = segments.findLast((each) => isAbsolute(each));
    watcher.arguments.noteJoined(segments);
    if (start === undefined || start === cwd)
      watcher.noteMade("resolve", resolve(cwd, ...segments), wrapper, start !== undefined);
  });
  wrap(path, "join", (args, wrapper) => {
    const [first, ...rest] = args as string[];
    watcher.arguments.noteJoined(args as string[]);
    if (first === currentDirectory())
      watcher.noteMade("join", resolve(first, `./${rest.join("/")}`), wrapper, true);
  });

  wrap(process, "chdir", ([directory], wrapper) => {
    if (typeof directory !== "string") return;
    const isChosen = watcher.isChosenForItself(directory, wrapper);
    if (!isChosen) watcher.noteUse(directory, "entered", wrapper, { needsOnlyPresence: true });
    if (!isAbsolute(directory)) return;
    watcher.isSettled = isChosen;
    if (isChosen) process.env[SETTLED] = "";
    else delete process.env[SETTLED];
  });
}
