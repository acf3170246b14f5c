// The "bound" project runs the resolver's own tests again, with every call bound by the plugin.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pack } from "./pack.ts";

function builtPlugin() {
  const plugin = createRequire(import.meta.url)(join(pack().packed, "dist/vite.cjs"))();
  plugin.configResolved({ command: "serve", consumer: "server", build: {} });
  return plugin;
}

/** The tests import the library's source, which the plugin knows only by the package's name. */
export function bind(code, file) {
  const [source, name] = ['"../../../src/library/path/index.ts"', '"from-root/path"'];
  const bound = builtPlugin().transform.handler.call({}, code.replace(source, name), file);
  return (
    bound && {
      ...bound,
      code: code.includes(source) ? bound.code.replace(name, source) : bound.code,
    }
  );
}

export const bindTests = {
  name: "bind-tests",
  transform: {
    order: "post",
    handler: (code, id) => (id.endsWith(".test.ts") ? bind(code, id) : null),
  },
};
