// Packages that the build copies in (.config/inline.js). Each call evaluates a fresh copy.

declare module "inlined:error-stack-parser" {
  export default function load(): typeof import("error-stack-parser");
}

declare module "inlined:source-map-support" {
  /** `builtins` stands in for `require` inside the package. */
  export default function load(
    builtins: (id: string) => unknown,
  ): typeof import("source-map-support");
}

// Its main entry is a bundle, which would hide the licences of what it holds.
declare module "inlined:minimatch/raw" {
  export default function load(): typeof import("minimatch");
}

declare module "inlined:ignore" {
  export default function load(): typeof import("ignore");
}

declare module "inlined:@babel/parser" {
  export default function load(): typeof import("@babel/parser");
}

declare module "inlined:magic-string" {
  export default function load(): typeof import("magic-string");
}

declare module "inlined:@jridgewell/remapping" {
  export default function load(): { default: typeof import("@jridgewell/remapping").default };
}

declare module "inlined:npm-packlist" {
  interface Tree {
    path: string;
    package: object;
    isProjectRoot: boolean;
    edgesOut: Map<string, never>;
  }
  /** Its function gives the files that `npm pack` would, each from the package's directory. */
  export default function load(
    builtins: (id: string) => unknown,
  ): (tree: Tree) => Promise<string[]>;
}

declare module "inlined:diff/lib/patch/create.js" {
  export default function load(): Pick<typeof import("diff"), "structuredPatch">;
}
