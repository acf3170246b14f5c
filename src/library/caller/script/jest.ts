/** What Jest 29 puts before a module's first line, which the module's map knows nothing of. */
export function jestWrapperOf(code: string): string {
  return /^\(\{"Object\.<anonymous>":function\([^()]*\)\{/.exec(code)?.[0] ?? "";
}
