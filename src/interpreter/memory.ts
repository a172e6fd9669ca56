// A browser sets a worker no limit of memory, and ends the whole tab when there is none left. So the lab keeps count.
import { formatBytes } from "../numerics/format.ts";
import { LIMITS } from "../numerics/limits.ts";
import { charging, type Charge } from "./allocations.ts";
import type { Environment, Frame, Runtime } from "./numbl.ts";
import { isGiven } from "./operator.ts";

/** What the engine spends on any value beside its entries, and on an entry of a cell with the copies that it makes. */
const [OVERHEAD, ENTRY] = [200, 64];
/** Within a statement there is no telling what is still in use. It may allocate so many times the limit, and so many arrays. */
const [CHURN, MOST_ARRAYS] = [3, 1e6];
/** The variables are added up again after this share of the limit has been allocated. */
const RECOUNT = 1 / 8;

const LIMIT = `the memory limit of ${formatBytes(LIMITS.scriptBytes)}`;

export interface Held {
  /** The count ends once it has passed the limit. */
  readonly bytes: number;
  readonly arrays: readonly ArrayBufferView[];
}

/** All that a script can still reach. */
export function heldBy(runtime: Runtime): Held {
  return charging(undefined, () => count(runtime));
}

function count(runtime: Runtime): Held {
  const { globals, persistents, appdata } = runtime.session;
  const [open, seen] = [[Object.values(globals), persistents, appdata] as unknown[], new Set<unknown>()];
  for (let frame: Frame | undefined = runtime.codeSite(); frame; frame = frame.caller) open.push(frame.env);
  let bytes = 0;
  while (open.length > 0 && bytes <= LIMITS.scriptBytes) {
    const part = open.pop();
    if (typeof part === "string") bytes += part.length;
    if (typeof part !== "object" || part === null || seen.has(part) || isGiven(part)) continue;
    seen.add(part);
    bytes += OVERHEAD / 2;
    if (ArrayBuffer.isView(part)) bytes += part.byteLength;
    else if (Array.isArray(part) || part instanceof Map) {
      bytes += ENTRY * (part instanceof Map ? part.size : part.length);
      if (bytes <= LIMITS.scriptBytes)
        for (const entry of part.values()) if (typeof entry !== "number") open.push(entry);
    } else if ("vars" in part) open.push(part.vars, (part as Environment).parent);
    else if ("capturedEnv" in part) open.push(part.capturedEnv);
    else open.push(...Object.values(part));
  }
  return { bytes, arrays: [...seen].filter((part) => ArrayBuffer.isView(part)) };
}

/** Stops a script that outgrows the limit. */
export class MemoryGuard {
  private sinceCount = 0;
  private inStatement = { bytes: 0, onHeap: 0, arrays: 0 };

  constructor(private readonly refuse: (words: string) => never) {}

  readonly charge: Charge = (bytes, isOnHeap) => {
    const { inStatement } = this;
    if (bytes > LIMITS.scriptBytes && !isOnHeap) this.refuse(`an array of ${formatBytes(bytes)} is past ${LIMIT}.`);
    this.sinceCount += bytes + OVERHEAD;
    const isPast = isOnHeap
      ? (inStatement.onHeap += bytes) > LIMITS.scriptBytes
      : (inStatement.bytes += bytes) > CHURN * LIMITS.scriptBytes || ++inStatement.arrays > MOST_ARRAYS;
    if (isPast) this.refuse(`this statement outgrows ${LIMIT}.`);
  };

  /** Before each statement. */
  begin(runtime: Runtime): void {
    const { inStatement } = this;
    inStatement.bytes = inStatement.onHeap = inStatement.arrays = 0;
    if (this.sinceCount > RECOUNT * LIMITS.scriptBytes) this.recount(runtime);
  }

  recount(runtime: Runtime): void {
    this.sinceCount = 0;
    if (heldBy(runtime).bytes > LIMITS.scriptBytes) this.refuse(`its variables have outgrown ${LIMIT}.`);
  }
}
