// What the plugins for webpack and Next share.
import { join, relative } from "node:path";
import { endingIn, SUFFIX } from "../../../shared/layout/suffixes.js";
import { builtin } from "../../../shared/process/runtime.js";
import type { Facts } from "../layout.js";

export interface LoaderOptions {
  readonly facts: Facts;
  readonly lean: boolean;
}

/** Turbopack's cache goes by the options, which must be plain JSON. */
export function loaderFor(options: LoaderOptions): { loader: string; options: LoaderOptions } {
  return {
    loader: join(__dirname, "loader.cjs"),
    options: JSON.parse(JSON.stringify(options)) as LoaderOptions,
  };
}

/** After the compilers, so that it sees the calls in templates too. webpack's cache goes by `ident`. */
export function webpackRule(facts: Facts, lean: boolean): object {
  const digest = builtin("node:crypto")
    .createHash("sha256")
    .update(JSON.stringify([facts.common, relative(facts.root, facts.start), lean]))
    .digest("hex");
  const use = [{ ...loaderFor({ facts, lean }), ident: `from-root-${digest.slice(0, 12)}` }];
  return { test: endingIn(SUFFIX.script, "vue", "svelte", "mdx"), enforce: "post", use };
}
