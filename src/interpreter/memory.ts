// A browser sets a worker no limit of memory, and ends the whole tab when there is none left. So the lab keeps count.
import { formatBytes } from "../numerics/format.ts";
import { LIMITS } from "../numerics/limits.ts";
import type { Environment, Frame, Runtime } from "./numbl.ts";
import { isGiven } from "./operator.ts";

const ARRAYS = ["Float64Array", "Float32Array", "Int32Array", "Uint32Array", "Uint8Array"] as const;
/** What the engine spends on any value, beside its entries. */
const OVERHEAD = 200;
/** Within a statement there is no telling what is still in use. It may allocate so many times the limit, and so many arrays. */
const [CHURN, MOST_ARRAYS] = [4, 2e6];
/** The variables are added up again after this share of the limit has been allocated. */
const RECOUNT = 1 / 8;

const LIMIT = `the memory limit of ${formatBytes(LIMITS.scriptBytes)}`;

/** Of all that a script can still reach. */
export function bytesHeldBy(runtime: Runtime): number {
  const { globals, persistents, appdata } = runtime.session;
  const [open, seen] = [[Object.values(globals), persistents, appdata] as unknown[], new Set<unknown>()];
  for (let frame: Frame | undefined = runtime.codeSite(); frame; frame = frame.caller) open.push(frame.env);
  let bytes = 0;
  while (open.length > 0) {
    const part = open.pop();
    if (typeof part === "string") bytes += part.length;
    if (typeof part !== "object" || part === null || seen.has(part) || isGiven(part)) continue;
    seen.add(part);
    bytes += OVERHEAD / 2;
    if (ArrayBuffer.isView(part)) bytes += part.byteLength;
    else if (Array.isArray(part) || part instanceof Map) {
      for (const entry of part.values()) if (typeof entry !== "number") open.push(entry);
      bytes += 8 * (part instanceof Map ? part.size : part.length);
    } else if ("vars" in part) open.push(part.vars, (part as Environment).parent);
    else if ("capturedEnv" in part) open.push(part.capturedEnv);
    else open.push(...Object.values(part));
  }
  return bytes;
}

/** Stops a script that outgrows the limit. */
export class MemoryGuard {
  private readonly guarded;
  private sinceCount = 0;
  private inStatement = { bytes: 0, arrays: 0 };

  constructor(private readonly refuse: (words: string) => never) {
    this.guarded = Object.fromEntries(
      ARRAYS.map((name) => {
        const construct = (Made: Float64ArrayConstructor, [given, ...rest]: unknown[]): object => {
          const length = typeof given === "number" ? given : ((given as ArrayLike<number> | undefined)?.length ?? 0);
          this.charge(length * Made.BYTES_PER_ELEMENT);
          return Reflect.construct(Made, [given, ...rest]) as object;
        };
        return [name, new Proxy(USUAL[name] as Float64ArrayConstructor, { construct })];
      }),
    );
  }

  /** The interpreter makes its arrays by the global names, so for so long those are the guard's. */
  watching<T>(action: () => T): T {
    return withArrays(this.guarded, action);
  }

  charge(bytes: number): void {
    if (bytes > LIMITS.scriptBytes) this.refuse(`an array of ${formatBytes(bytes)} is past ${LIMIT}.`);
    this.sinceCount += bytes + OVERHEAD;
    const { inStatement } = this;
    if ((inStatement.bytes += bytes) > CHURN * LIMITS.scriptBytes || ++inStatement.arrays > MOST_ARRAYS)
      this.refuse(`this statement outgrows ${LIMIT}.`);
  }

  /** Before each statement. */
  begin(runtime: Runtime): void {
    this.inStatement.bytes = this.inStatement.arrays = 0;
    if (this.sinceCount > RECOUNT * LIMITS.scriptBytes) this.recount(runtime);
  }

  recount(runtime: Runtime): void {
    this.sinceCount = 0;
    const held = bytesHeldBy(runtime);
    if (held > LIMITS.scriptBytes) this.refuse(`its variables have grown to ${formatBytes(held)}, past ${LIMIT}.`);
  }
}

const USUAL = Object.fromEntries(ARRAYS.map((name) => [name, globalThis[name]]));
let current: object = USUAL;

function withArrays<T>(arrays: object, action: () => T): T {
  const outer = current;
  Object.assign(globalThis, (current = arrays));
  try {
    return action();
  } finally {
    Object.assign(globalThis, (current = outer));
  }
}

/** For the lab's own work on behalf of a script. */
export function unguarded<T>(action: () => T): T {
  return withArrays(USUAL, action);
}
