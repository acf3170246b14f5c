// `ship` makes built code deployable, with each file and package that it needs.
//
// read/ finds the sources and the imports of built code. collect/ gathers all that those lead to, and
// asks policy/ whether each file may leave the machine. mirror/ lays the result out as a release, or
// in-place/ puts it into the output. Both only fill in a `Plan` (plan.ts), which check/ then tests.
// write/ carries it out. ship.ts runs the steps that make the plan, and record.ts keeps what the next run needs.
//
// This is the front door for the command. tracers.ts is the one for the plugins, which load much less.
export type { Item, Order, Plan, PlanNote } from "./plan.js";
export {
  LFS_POINTER,
  MAY_HOLD_SECRETS,
  NOT_CHECKED_OUT,
  OPEN_DATABASE,
  type Caution,
  type Reason,
  type Undecided,
} from "./policy/reasons.js";
export { refuseOutput } from "./read/output.js";
export { planShipment } from "./ship.js";
export { changesFor, writeInPlace, type Changes } from "./write/in-place.js";
export { abandonedIn, writeRelease } from "./write/release.js";
