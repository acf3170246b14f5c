// Vite bundles a config file with its imports. As ESM, the bundle is a temporary file that is gone
// before the config's functions run. As CommonJS, it runs under the config file's own name.
// Either way its map is only in memory.
import { basename } from "node:path";

export function isTemporaryViteConfig(file: string): boolean {
  return /\.timestamp-\d+-\w+\.mjs$/.test(file);
}

function isViteConfig(file: string): boolean {
  const mayBeOne = file.includes("vite") || file.includes(".timestamp-");
  return mayBeOne && (isTemporaryViteConfig(file) || /^vite.*\.config\./.test(basename(file)));
}

/** Whether Vite has this file's map only in memory: its config, or a dependency that it has bundled ahead. */
export function isMappedInMemory(file: string): boolean {
  return isViteConfig(file) || /[\\/]\.vite[\\/](.*[\\/])?deps\w*[\\/]/.test(file);
}

/** Whether a text names a file of Vite itself, which makes no call of ours. */
export function isInVite(text: string): boolean {
  return (
    text.includes("vite") &&
    /(node_modules|\.store)[\\/](rolldown-)?vite(\d*|-(npm|virtual)-[^\\/]+.package)[\\/]dist/.test(
      text,
    )
  );
}
