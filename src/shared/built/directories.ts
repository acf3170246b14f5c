// What the name of a directory says about who writes into it.

/** Whether only tools write into a directory of this name. */
export function isOutputName(name: string): boolean {
  return /^(dist|\.next|\.nuxt|\.output|\.svelte-kit|\.angular|\.webpack)$/.test(name);
}

/** Whether a build often writes into a directory of this name. People write there too. */
export function isCustomaryOutputName(name: string): boolean {
  return /^(build|out|lib)$/.test(name);
}

/** Whether a directory of this name is a tool's to fill, given that git ignores it. */
export function isToolsName(name: string): boolean {
  return /generated|codegen|^_*(gen|build|out|compiled)_*$/i.test(name) || isOutputName(name);
}
