// Reads what a set of source files names. Only the files that bear on it are parsed, and few are kept.
import { dirname } from "node:path";
import { twinOf } from "../../shared/built/index.js";
import { readCode } from "../../shared/disk/look.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { SOURCE_FILE } from "../../shared/layout/suffixes.js";
import { readSource } from "../../shared/text/encoding.js";
import { likelyImportsIn } from "../../shared/text/imports.js";
import { importersOf, mayUseLibrary, mentionsLibrary } from "./imports.js";
import { Modules } from "./modules.js";
import { closureKey, PathExports } from "./path-exports.js";
import type { ProjectPaths } from "./reading.js";
import { ImportResolver } from "./resolver.js";
import type { Module } from "./syntax/module.js";
import { UseLog } from "./use-log.js";
import { Evaluator } from "./values/evaluator.js";
import { concatenate, operate } from "./values/operations.js";
import { Walker } from "./walk.js";

export interface ReadPathsOptions {
  /** Whether a file that mentions the library is to be read. */
  readonly isWanted?: (file: string, text: string) => boolean;
  /** Further files, which are read only if they import a path or a way of making one. */
  readonly others?: () => readonly string[];
  /** Set if uses do not matter, so that importers are read only to complete what names no more than its base. */
  readonly ignoresUses?: boolean;
  /** For some files, another from which the root is looked for. */
  readonly standIns?: ReadonlyMap<string, string>;
  /** Modules that have been parsed already. */
  readonly parsed?: ReadonlyMap<string, Module>;
  /** Whether a file is known to offer paths. Whatever imports one is read too. */
  readonly isOffering?: (file: string) => boolean;
}

export function readPaths(files: readonly string[], options: ReadPathsOptions = {}): ProjectPaths {
  const { isWanted = () => true, standIns = new Map<string, string>(), parsed } = options;
  const modules = new Modules();
  const given = new Set(files);
  // A workspace package is imported as it is built, and read as it is written.
  const resolver = new ImportResolver((file) => {
    const twin =
      file.endsWith("js") && !given.has(file) && !installedPackageOf(file) && twinOf(file);
    return twin && given.has(twin) ? twin : file;
  });
  /** Whether each file bears on paths, and what each imports. */
  const isRelevant = new Map<string, boolean>();
  const specifiers = new Map<string, readonly string[]>();
  const moduleAt = (file: string): Module | undefined => parsed?.get(file) ?? modules.at(file);
  const scanFile = (file: string): boolean => {
    const text = parsed?.get(file)?.text ?? modules.orUnparsed(file, () => readSource(file)) ?? "";
    specifiers.set(file, likelyImportsIn(text));
    const importsOffer = (): boolean =>
      specifiers.get(file)!.some((each) => options.isOffering!(resolver.fileOf(each, file) ?? ""));
    return (
      (mentionsLibrary(text) || (!!options.isOffering && importsOffer())) && isWanted(file, text)
    );
  };

  const evaluator: Evaluator = new Evaluator({
    moduleAt,
    concatenate,
    call: (callee, args, step) => operate(callee, args, step, standIns),
    follow(specifier, importer, isDeep) {
      const file = resolver.fileOf(specifier, importer);
      if (file === undefined || !SOURCE_FILE.test(file)) return undefined;
      if (!isRelevant.has(file))
        isRelevant.set(file, options.isOffering?.(file) || mayUseLibrary(file));
      const isOwn = [undefined, installedPackageOf(dirname(importer))].includes(
        installedPackageOf(dirname(file)),
      );
      return isRelevant.get(file) || (isDeep && isOwn) ? file : undefined;
    },
  });
  const log = new UseLog();
  const pathExports = new PathExports(evaluator);
  const walker = new Walker(evaluator, log, pathExports);

  /** The round in which each file was last read. */
  const rounds = new Map<string, number>();
  const offering = new Set<string>();
  let ahead = files.filter(scanFile);
  for (let round = 0; ahead.length > 0; round++) {
    for (const file of ahead) {
      isRelevant.set(file, true);
      rounds.set(file, round);
    }
    const fresh = new Set<string>();
    const noteOffer = (module: Module | undefined): void => {
      if (!module || offering.has(module.file)) return;
      evaluator.renew();
      const exported = pathExports.exportsOf(module);
      if (exported.some((each) => pathExports.isOffer(each)) || evaluator.isSpent)
        fresh.add(module.file);
      // Nobody sees who calls an installed package's functions.
      if (installedPackageOf(dirname(module.file)) !== undefined)
        for (const each of exported) if (each.kind === "function") log.noteEscape(closureKey(each));
    };
    for (const file of ahead) {
      const module = moduleAt(file);
      if (module) walker.walk(module);
      if (module && !options.ignoresUses) noteOffer(module);
    }
    if (options.ignoresUses && log.hasOpenEnds())
      for (const file of ahead) noteOffer(moduleAt(file));
    if (fresh.size === 0) break;
    for (const file of fresh) offering.add(file);
    if (round === 0)
      for (const file of options.others?.() ?? []) if (!specifiers.has(file)) scanFile(file);
    // What was read together with a module has seen all that it offers.
    const others = [...specifiers].filter(([file]) => rounds.get(file) !== round);
    ahead = importersOf(fresh, others, resolver).filter(
      (file) => rounds.has(file) || isWanted(file, readCode(file) ?? ""),
    );
    pathExports.forget();
  }
  const read = new Map([...rounds.keys()].map((file) => [file, specifiers.get(file)!]));
  return { ...log.finish(), unparsed: [...modules.unparsed.values()], offering, read };
}
