// The project's own modules, for an evaluator that follows imports among them.
import { installedPackageOf } from "../../shared/layout/installed.js";
import { SOURCE_FILE } from "../../shared/layout/suffixes.js";
import { Modules } from "./modules.js";
import { ImportResolver } from "./resolver.js";
import type { Host } from "./values/evaluator.js";

export type OwnModules = Required<Pick<Host, "follow" | "moduleAt" | "skipsFunctions">>;

export function ownModules(): OwnModules {
  const [resolver, modules] = [new ImportResolver(), new Modules()];
  return {
    skipsFunctions: false,
    moduleAt: (file) => modules.at(file),
    follow(specifier, importer) {
      const file = resolver.fileOf(specifier, importer);
      return file && !installedPackageOf(file) && SOURCE_FILE.test(file) ? file : undefined;
    },
  };
}
