import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** The files of each folder that other folders may import. */
const FRONT_DOORS = {
  caller: ["index"],
  built: ["index", "tools"],
  analysis: ["index"],
  fix: ["index"],
  migrate: ["index"],
  ship: ["index", "tracers"],
  trace: ["index", "report/index"],
};
const PAST_FRONT_DOORS = Object.entries(FRONT_DOORS).map(([folder, doors]) => ({
  regex: `/${folder}/(?!(${doors.join("|")})\\.js$)`,
  message: `Use ${folder}/index.js.`,
}));
const TOOLS = { regex: "/tools/", message: "A user's program must not load the tools." };
const LIBRARY = { regex: "/library/", message: "shared/ must not depend on its users." };

const refusing = (patterns) => ({ "no-restricted-imports": ["error", { patterns }] });

export default defineConfig(
  globalIgnores(["**/dist/"]),
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  { name: "front doors", files: ["src/**"], rules: refusing(PAST_FRONT_DOORS) },
  {
    name: "the library never imports the tools",
    files: ["src/index.ts", "src/library/**"],
    rules: refusing([...PAST_FRONT_DOORS, TOOLS]),
  },
  {
    name: "shared imports neither",
    files: ["src/shared/**"],
    rules: refusing([...PAST_FRONT_DOORS, TOOLS, LIBRARY]),
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
);
