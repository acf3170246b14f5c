// `npm run bench [calls] [start] [sites] [maps] [build] [growth] [eslint] [ship] [trace] [listing]`. See docs/performance.md.
import { cpSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { checkout } from "./support.js";

const parts =
  process.argv.length > 2
    ? process.argv.slice(2)
    : ["calls", "start", "sites", "maps", "build", "growth", "eslint", "ship", "trace", "listing"];
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "bench-")));
try {
  // Copied and not linked, so that app-root-path and this library both count as installed.
  const root = join(scratch, "app");
  for (const name of ["package.json", "README.md", "docs", "dist"]) {
    cpSync(join(checkout, name), join(root, "node_modules/from-root", name), { recursive: true });
  }
  cpSync(join(checkout, "node_modules/app-root-path"), join(root, "node_modules/app-root-path"), {
    recursive: true,
  });
  cpSync(join(checkout, "fixtures/demo/.project-root"), join(root, ".project-root"));

  console.log(
    `Node ${process.version}, ${process.platform}, ${cpus().length} x ${cpus()[0].model}`,
  );
  for (const part of parts) {
    console.log(`\n${part}`);
    await (await import(`./${part}.js`)).default(root);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
