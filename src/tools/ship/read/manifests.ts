// What a package.json offers and depends on, and what an install from it needs.
import { resolve } from "node:path";
import { isFile, readCode, statOfGuess } from "../../../shared/disk/look.js";
import { dependenciesOf, manifestIn, type Manifest } from "../../../shared/layout/manifest.js";
import { pnpmPathsIn } from "../../../shared/layout/pnpm.js";
import { isTypeScript } from "../../../shared/layout/suffixes.js";
import { pathInRange } from "../../analysis/index.js";

/** All the texts in a value of a manifest. */
export const textsIn = (value: unknown): string[] =>
  typeof value === "string"
    ? [value]
    : Object.values((value as object | null) ?? {}).flatMap(textsIn);

export function declares(manifest: Manifest | undefined, key: string, name: string): boolean {
  return Object.hasOwn(manifest?.[key] ?? {}, name);
}

/** The packages that one needs when it runs. An optional peer counts only if somebody else needs it. */
export function neededBy(
  manifest: Manifest | undefined,
): { name: string; isRequired: boolean; isOptionalPeer: boolean }[] {
  const peers = (manifest?.peerDependenciesMeta ?? {}) as Record<
    string,
    { optional?: boolean } | undefined
  >;
  return [...new Set(dependenciesOf(manifest))].map((name) => {
    const [isPlain, isOptional] = ["dependencies", "optionalDependencies"].map((key) =>
      declares(manifest, key, name),
    );
    return {
      name,
      isRequired: isPlain! && !isOptional,
      isOptionalPeer: !isPlain && !isOptional && !!peers[name]?.optional,
    };
  });
}

/** What a package starts or offers, as relative imports. `*` stands for any text. */
export function entriesOfPackage(directory: string): string[] {
  const { main, bin, exports, imports } = manifestIn(directory) ?? {};
  const own = [...textsIn([main, bin]).map((path) => `./${path}`), ...textsIn([exports, imports])];
  // Types, and sources under a condition of one's own, are not for running.
  return own.filter((path) => path.startsWith("./") && !isTypeScript(path));
}

export const LOCK_FILES = [
  "package-lock.json",
  "npm-shrinkwrap.json",
  "pnpm-lock.yaml",
  "pnpm-workspace.yaml",
  "yarn.lock",
  "bun.lock",
];

/** What changes how the packages are installed. */
export const INSTALL_SETTINGS = [
  ".npmrc",
  ".yarnrc",
  ".yarnrc.yml",
  ".pnpmfile.cjs",
  ".pnpmfile.mjs",
];

/** The release of Yarn and the plugins that its settings name. */
function yarnFilesIn(directory: string): string[] {
  const text = readCode(resolve(directory, ".yarnrc.yml")) ?? "";
  return Array.from(text.matchAll(/\b(?:yarnPath|path):\s*["']?([^\s"']+)/g), ([, path]) => path!);
}

/** The patches, Yarn's own files, and the tarballs and directories that ranges name. */
export function installInputsOf(directory: string): string[] {
  const manifest = manifestIn(directory) ?? {};
  const { dependencies, optionalDependencies, overrides, resolutions, pnpm, scripts } = manifest;
  const texts = [
    ...textsIn([
      dependencies,
      optionalDependencies,
      overrides,
      resolutions,
      pnpm,
      manifest.patchedDependencies,
    ]),
    ...pnpmPathsIn(directory),
  ];
  const paths = texts.flatMap(
    (text) =>
      /([^#]+\.patch)(?:$|::)/.exec(text)?.[1]?.replace(/^~\//, "") ?? pathInRange(text) ?? [],
  );
  const patching = textsIn(scripts).find((script) => script.includes("patch-package"));
  if (patching) paths.push(/--patch-dir[= ]["']?([^\s"']+)/.exec(patching)?.[1] ?? "patches");
  return [...paths, ...yarnFilesIn(directory)]
    .map((path) => resolve(directory, path))
    .filter((path) => statOfGuess(path) && (isFile(path) || path !== directory));
}
