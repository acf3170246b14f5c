import { CallerNotFoundError } from "../../shared/errors.js";
import { onBun } from "../../shared/process/runtime.js";

const FIX = `Call it directly from a file, as in (name) => fromHere(name), or pass { from: import.meta } (in CommonJS, { from: __filename }).`;
const BUN_FIX = `Bun drops the frame of a function that ends in a call. Add preload = ["from-root/bun"] to bunfig.toml, set BUN_JSC_useTailCalls=0, use createResolver(), or pass { from: import.meta }.`;

export function callerNotFound(reason: string, fix = onBun ? BUN_FIX : FIX): CallerNotFoundError {
  return new CallerNotFoundError(`Cannot tell which file is calling: ${reason}.\n${fix}`);
}
