// How a file is written, so that an edit looks like the rest of it.
import { isEsModule, statementsOf, type Module } from "../../analysis/index.js";

export interface Style {
  readonly quote: string;
  readonly semicolon: string;
  readonly lineEnd: string;
  readonly isModule: boolean;
}

export function styleOf(module: Module): Style {
  const { text, specifiers } = module;
  const simple = statementsOf(module).filter(({ type }) =>
    /^(Import|Variable)Declaration$|^ExpressionStatement$/.test(type),
  );
  const quote = specifiers.map(({ start }) => text[start!]!).find((each) => each !== "`");
  const count = (mark: string): number => text.split(mark).length;
  const commonest = (): string => (count("'") > count('"') ? "'" : '"');
  return {
    quote: quote === '"' || quote === "'" ? quote : commonest(),
    semicolon: simple.length === 0 || simple.some(({ end }) => text[end! - 1] === ";") ? ";" : "",
    lineEnd: /\r?\n/.exec(text)?.[0] ?? "\n",
    isModule: isEsModule(module),
  };
}
