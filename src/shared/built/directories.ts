// What the name of a directory says about who writes into it.

/** Whether only tools write into a directory of this name. */
export function isOutputName(name: string): boolean {
  return /^(dist|\.next|\.nuxt|\.output|\.svelte-kit|\.angular|\.webpack)$/.test(name);
}

/** Whether a build often writes into a directory of this name. People write there too. */
export function isCustomaryOutputName(name: string): boolean {
  return /^(build|out|lib|esm|cjs)$/.test(name);
}

/** Whether people keep sources, tests, scripts or examples in a directory of this name. */
export function isPeoplesName(name: string): boolean {
  const plain = name.toLowerCase().replace(/^[._]+|_+$/g, "");
  return (
    /^(src|source|bin|e2e|cypress|playground|bench|testing|integration)$/.test(plain) ||
    /^(test|spec|mock|fixture|script|tool|task|example|sample|demo|benchmark|doc)s?$/.test(plain)
  );
}

/** Whether a directory of this name is a tool's to fill, given that git ignores it. */
export function isToolsName(name: string): boolean {
  return /generated|codegen|^_*(gen|build|out|compiled)_*$/i.test(name) || isOutputName(name);
}
