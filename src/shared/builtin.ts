/**
 * One of Node's own modules, loaded when first asked for. It is the real one, also where a test
 * runner mocks modules, and no bundler has to understand the call.
 */
export const builtin = ((id: string): unknown =>
  // Node 21 and 22.0 to 22.2 lack the function.
  process.getBuiltinModule
    ? process.getBuiltinModule(id)
    : module.require(id)) as typeof process.getBuiltinModule;
