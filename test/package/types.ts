// Compiled, not run: declarations.slow.test.ts checks this file against the packed declarations.
import type { Stats } from "node:fs";
import * as lib from "from-root";
import { isValidFilename, Path, sanitizeFilename, type AnyPath } from "from-root/path";
import { formatTree, listFiles, listFilesSync, toTree, type Tree } from "from-root/project";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** Compiles only if the argument has exactly that type. */
declare function is<Expected>(): <Actual>(
  actual: Actual,
  ...mismatch: Same<Expected, Actual> extends true ? [] : [never]
) => void;
declare const segments: string[];
declare const anyPath: AnyPath;

for (const from of [
  lib.fromRoot,
  lib.fromHere,
  lib.fromApp,
  lib.createResolver().fromRoot,
  lib.createResolver({}).fromHere,
]) {
  is<string>()(from());
  from(...segments, {
    mkdirs: "parent",
    confine: true,
    from: new URL("file:///"),
    markers: lib.presets.workspace,
  });
  from("a", { markers: (directory) => directory.length > 1, stopAt: "/", fallback: undefined });
  // @ts-expect-error a segment that may be undefined
  from("out", process.env.UNSET);
  // @ts-expect-error an unknown option
  from("out", { mkdir: true });
  // @ts-expect-error a wrong value
  from("out", { mkdirs: "yes" });
  // @ts-expect-error options before a segment
  from({}, "out");
  // @ts-expect-error a promise for a segment
  from("out", Promise.resolve("a"));
  // @ts-expect-error an asynchronous marker
  from({ markers: async () => true });
}

is<string>()(lib.thisFile());
// @ts-expect-error the check itself can fail
is<number>()(lib.thisFile());
is<string>()(lib.callerFile());
is<string>()(lib.fromPackage("dep", "a", { confine: true, from: Path.cwd() }));
// @ts-expect-error no name
lib.fromPackage();
is<"given" | "build" | "map" | "file" | "guess">()(lib.explainRoot().basis);
is<lib.Resolver>()(lib.createResolver({ sourceMaps: false } satisfies lib.Options));
is<lib.RootExplanation>()(lib.explainRoot());
is<"marker" | "package" | "override" | "fallback" | undefined>()(lib.explainRoot().reason);
is<readonly lib.Marker[]>()(lib.presets.default);
is<Promise<number>>()(lib.withRoot("/", async () => Math.random()));
is<void>()(lib.setRoot(undefined));
is<void>()(lib.clearCache());
is<"ERR_ROOT_NOT_FOUND">()(new lib.RootNotFoundError().code);
is<"ERR_CALLER_NOT_FOUND">()(new lib.CallerNotFoundError().code);
is<"ERR_PATH_ESCAPE">()(new lib.PathEscapeError().code);
// @ts-expect-error no directory
lib.withRoot(undefined, () => {});

const path = Path.fromRoot("a", { from: new Path(anyPath) });
is<Path>()(Path.fromId(path.id));
is<Promise<Stats>>()(path.stat());
is<Stats>()(path.statSync() as ReturnType<Path["statSync"]>);
is<unknown>()(path.readJsonSync());
is<Promise<number[]>>()(path.readJson<number[]>({ encoding: "utf-16le" }));
is<Path>()(path.copyToSync(anyPath, { overwrite: true }));
is<Path[]>()([...path.walkSync({ followSymlinks: true })]);
is<boolean>()(isValidFilename("a"));
is<string>()(sanitizeFilename("a", { maxLength: 1 }));
// @ts-expect-error no file descriptors
new Path(1);
// @ts-expect-error immutable
path.name = "b";

is<Promise<string[]>>()(listFiles({ exclude: segments }));
is<Promise<string[]>>()(listFiles({ root: path, git: true }));
is<Promise<Path>>()(path.copyInto(Path.tempSync(), { filter: ({ name }) => name !== "a" }));
is<Tree>()(toTree(listFilesSync()));
is<string>()(formatTree(segments, { depth: 1 }));
// @ts-expect-error a list
listFiles({ exclude: "dist" });
