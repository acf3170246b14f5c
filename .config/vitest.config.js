import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { bindTests } from "../test/support/bind.ts";
import { inline } from "./inline.js";

const slow = "test/**/*.slow.test.ts";

export default defineConfig({
  root: join(import.meta.dirname, ".."),
  plugins: [inline()],
  test: {
    globalSetup: "test/support/scratch.ts",
    reporters: "dot",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
    maxConcurrency: 2,
    unstubEnvs: true,
    restoreMocks: true,
    env: { FROM_ROOT_DIR: "" },
    projects: [
      {
        extends: true,
        test: { name: "quick", include: ["test/**/*.test.ts"], exclude: [slow, "**/node_modules"] },
      },
      {
        extends: true,
        plugins: [bindTests],
        test: {
          name: "bound",
          include: ["test/library/{resolve,root}/*.test.ts", "test/library/path/project.test.ts"],
          exclude: [slow, "**/application.test.ts"], // fromApp is never bound

          env: { BOUND: "1" },
        },
      },
      { extends: true, test: { name: "slow", include: [slow], testTimeout: 600_000 } },
    ],
  },
});
