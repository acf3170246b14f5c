// The "bound" project runs the resolver's own tests again, with every call bound by the plugin.
import { createRequire } from "node:module";
import { join } from "node:path";

/** Loaded late, since the test run builds it first. */
function builtPlugin() {
  const plugin = createRequire(import.meta.url)(join(import.meta.dirname, "../../dist/vite.cjs"))();
  plugin.configResolved({ command: "serve", consumer: "server", build: {} });
  return plugin;
}

export const bind = (code, file) => builtPlugin().transform.handler.call({}, code, file);

export const bindTests = {
  name: "bind-tests",
  transform: {
    order: "post",
    handler: (code, id) => (id.endsWith(".test.ts") ? bind(code, id) : null),
  },
};
