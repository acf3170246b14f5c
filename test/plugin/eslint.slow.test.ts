import { describe } from "vitest";
import { tools } from "../frameworks/tools.ts";
import { checkout } from "../support/files.ts";
import { installedIn, testEslint } from "./eslint-cases.ts";

describe("ESLint 10", () => testEslint(installedIn(checkout, "eslint")));
describe("ESLint 9", () => testEslint(installedIn(tools, "eslint9")));
