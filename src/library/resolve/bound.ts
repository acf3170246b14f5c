// The start of a call that a build plugin has bound.
import { onRealDisk } from "../../shared/disk/real-fs.js";
import { decodeSite } from "../../shared/formats/site.js";
import { onClear } from "../../shared/values/cache.js";
import { runningAbove } from "../caller/index.js";
import { variableOverride } from "../root/overrides.js";
import { bindingOf, makeBindable, type Binding, type Probe } from "./entry.js";
import type { Start } from "./options.js";
import { placeSite, type Placed } from "./site.js";

/** What is known of one copy of one module, by its probe. */
interface Module {
  /** Where the module is: the running file, or its place before a later build bundled it again. */
  readonly anchor: Start;
  readonly running: Start;
  readonly sites: Map<string, Placed>;
}

let modules = new WeakMap<Probe, Module>();
onClear(() => (modules = new WeakMap()));

/** Probes call this as `thisFile`, so a later build with the plugin binds that call in its turn. */
function whereProbeIs(): Omit<Module, "sites"> {
  const outer = bindingOf(whereProbeIs);
  if (outer) return { anchor: boundStart(outer, true), running: boundStart(outer, false) };
  const running = runningAbove(whereProbeIs);
  return { anchor: running, running };
}
makeBindable({ thisFile: whereProbeIs });

export function boundStart({ site, probe }: Binding, sourceMaps: boolean): Start {
  let module = modules.get(probe);
  if (!module) {
    const [found] = probe({ thisFile: whereProbeIs }) as [Omit<Module, "sites">];
    module = { ...found, sites: new Map() };
    modules.set(probe, module);
  }
  if (!sourceMaps) return module.running;
  const known = module.sites.get(site);
  if (known && (known.variable === undefined || known.variable === variableOverride()))
    return known.start;

  const { anchor, running, sites } = module;
  const placed = onRealDisk(() => placeSite(decodeSite(site), anchor.file, running.file));
  // A failure is not remembered, since the program may yet make a marker.
  if (placed.start.doubt?.kind !== "unknowable") sites.set(site, placed);
  return placed.start;
}
