// The entry from-root/eslint. It only hands ESLint's text over, and the results back.
import { isAbsolute } from "node:path";
import { SOURCE_FILE } from "../../../shared/layout/suffixes.js";
import { ownVersion } from "../../../shared/process/version.js";
import { lazy } from "../../../shared/values/cache.js";
import { marksIn, type Edit } from "../../analysis/index.js";
import { editBetween, migrateText } from "../../migrate/index.js";
import { physical } from "../layout.js";

interface Fix {
  range: [number, number];
  text: string;
}

/** The part of ESLint's own type that is used, so that the package needs no ESLint. */
interface Context {
  filename: string;
  physicalFilename?: string;
  sourceCode: { text: string; getLocFromIndex(index: number): unknown };
  report(problem: object): void;
}

const asFix = ({ start, end, text }: Edit): Fix => ({ range: [start, end], text });

/** `problemsIn` gets the real file and its text. Code that is part of another file, as in Markdown, is passed over. */
function rule(
  meta: object,
  problemsIn: (file: string, text: string) => ({ start: number; end: number } & object)[],
): Rule {
  const create = (context: Context): object => ({
    Program(): void {
      const { filename, physicalFilename = filename, sourceCode } = context;
      if (!isAbsolute(filename) || !SOURCE_FILE.test(filename) || filename !== physicalFilename)
        return;
      for (const { start, end, ...problem } of problemsIn(physical(filename), sourceCode.text)) {
        const loc = {
          start: sourceCode.getLocFromIndex(start),
          end: sourceCode.getLocFromIndex(end),
        };
        context.report({ loc, ...problem });
      }
    },
  });
  return { meta: { schema: [], ...meta }, create };
}

/* eslint-disable @typescript-eslint/no-explicit-any -- each version of ESLint has its own types for these */
interface Rule {
  meta: any;
  create(context: any): any;
}
/* eslint-enable @typescript-eslint/no-explicit-any */

const check = rule(
  {
    type: "problem",
    docs: { description: "Find calls that name missing files, or that are sure to throw" },
    hasSuggestions: true,
    messages: { finding: "{{message}}", nearest: 'Write "{{name}}".' },
  },
  (file, text) =>
    marksIn(file, text).map(({ start, end, message, fix }) => ({
      start,
      end,
      messageId: "finding",
      data: { message },
      suggest: fix
        ? [{ messageId: "nearest", data: { name: fix.name }, fix: () => fix.edits.map(asFix) }]
        : [],
    })),
);

const TURNS_OFF = /eslint-disable(-next-line|-line)?([ \t]*(\*\/|--|$)|[^]*from-root\/migrate)/m;

const migrate = rule(
  {
    type: "suggestion",
    docs: {
      description: "Turn paths from __dirname or the working directory into calls of from-root",
    },
    fixable: "code",
    messages: {
      old: "This can be {{call}}.",
      cwd: "This depends on the working directory. It can be {{call}}.",
    },
  },
  (file, text) => {
    const { moved = [], text: migrated = text } = migrateText(file, text) ?? {};
    // The edits share one import, and ESLint drops fixes that overlap. So each fix is the whole
    // file's, unless a comment may have turned some off.
    const whole = lazy(() => (TURNS_OFF.test(text) ? undefined : editBetween(text, migrated)));
    const fixAt = (start: number): Fix =>
      asFix(whole() ?? editBetween(text, migrateText(file, text, start)!.text));
    return moved.map(({ start, end, call, dependsOnCwd }) => ({
      start,
      end,
      messageId: dependsOnCwd ? "cwd" : "old",
      data: { call },
      fix: () => fixAt(start),
    }));
  },
);

interface Plugin {
  meta: { name: string; version: string };
  rules: { check: Rule; migrate: Rule };
  configs: {
    recommended: {
      name: string;
      plugins: Record<string, Plugin>;
      rules: Record<string, "error" | "off">;
    };
  };
}

/**
 * The plugin for ESLint 9 and 10.
 *
 * @example
 * export default [fromRoot.configs.recommended];
 */
const plugin: Plugin = {
  meta: { name: "from-root", version: ownVersion() },
  rules: { check, migrate },
  configs: {
    recommended: {
      name: "from-root/recommended",
      plugins: {},
      rules: { "from-root/check": "error", "from-root/migrate": "off" },
    },
  },
};
plugin.configs.recommended.plugins["from-root"] = plugin;

export default plugin;
