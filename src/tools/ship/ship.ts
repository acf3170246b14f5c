// The steps of `ship`: collect what goes, lay it out as a release or in place, and check the result.
import { dirname, join } from "node:path";
import { isDirectory, isFile } from "../../shared/disk/look.js";
import { ancestorsOf } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import { checkPlan } from "./check/check.js";
import { collect } from "./collect/collect.js";
import { layOutInPlace } from "./in-place/lay-out.js";
import { layOutMirror } from "./mirror/lay-out.js";
import { Plan, type Order } from "./plan.js";
import type { Earlier } from "./record.js";

function refusePnp(root: string): void {
  const map = ancestorsOf(root)
    .map((each) => join(each, ".pnp.cjs"))
    .find(isFile);
  if (map === undefined || isDirectory(join(dirname(map), "node_modules/from-root"))) return;
  throw new Error(
    `The packages are installed with Yarn PnP (${quote(map)}), so there is no node_modules to copy.\n` +
      "Put `nodeLinker: node-modules` in .yarnrc.yml and install again. Or bundle them, and pass --no-packages.",
  );
}

/** Nothing is written yet. `earlier` is what former runs have put into the output. */
export async function planShipment(order: Order): Promise<{ plan: Plan; earlier: Earlier }> {
  if (order.withPackages && order.release !== undefined) refusePnp(order.root);
  const plan = new Plan(order.release ?? order.output);
  const collected = await collect(order, plan);
  const sought = order.release === undefined ? layOutInPlace(collected) : layOutMirror(collected);
  checkPlan(collected, sought);
  return collected;
}
