import { join } from "node:path";
import { manifestIn } from "../layout/manifest.js";

/** The version of from-root, for an entry that lies in dist/. */
export const ownVersion = (): string => String(manifestIn(join(__dirname, ".."))?.version);
