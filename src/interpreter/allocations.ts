// The interpreter makes its arrays by the engine's global names. While a script runs, those count what they make.

const TYPED = ["Float64Array", "Float32Array", "Int32Array", "Uint32Array", "Uint8Array"] as const;
const USUAL = Object.fromEntries([...TYPED, "Array" as const].map((name) => [name, globalThis[name]]));
const List = Array;
const push = Reflect.get(List.prototype, "push") as typeof countedPush;

/** A list that is shorter is the interpreter's bookkeeping, and no value of a script's. */
const LONG = 1024;
/** What an entry of a plain list takes as the list grows: a number, or anything else. */
const [NUMBER_BYTES, OBJECT_BYTES] = [24, 120];

/** Hears of an allocation before it is made, and may throw. Plain lists are on the engine's heap, which is small. */
export type Charge = (bytes: number, isOnHeap: boolean) => void;

let charge: Charge | undefined;

const lengthOf = (given: unknown): number =>
  typeof given === "number" ? given : ((given as ArrayLike<unknown> | undefined)?.length ?? 0);

function chargeList(length: number): void {
  if (length > LONG) charge?.(NUMBER_BYTES * length, true);
}

function countedTyped(Made: Float64ArrayConstructor): object {
  function Counted(...given: unknown[]): object {
    charge?.(lengthOf(given[0]) * Made.BYTES_PER_ELEMENT, false);
    return Reflect.construct(Made, given) as object;
  }
  return Object.setPrototypeOf(Object.assign(Counted, { prototype: Made.prototype }), Made) as object;
}

function CountedList(...given: unknown[]): unknown[] {
  if (given.length === 1 && typeof given[0] === "number") chargeList(given[0]);
  return List(...given);
}

const COUNTED = {
  ...Object.fromEntries(TYPED.map((name) => [name, countedTyped(USUAL[name] as Float64ArrayConstructor)])),
  Array: Object.assign(CountedList, {
    prototype: List.prototype,
    isArray: List.isArray,
    of: (...entries: unknown[]) => entries,
    from(given: ArrayLike<unknown>, map: () => unknown) {
      chargeList(lengthOf(given));
      return List.from(given, map);
    },
  }),
};

function countedPush(this: unknown[], ...entries: unknown[]): number {
  if (this.length > LONG)
    charge?.(entries.length * (typeof entries[0] === "number" ? NUMBER_BYTES : OBJECT_BYTES), true);
  return push.apply(this, entries);
}

function install(isCounted: boolean): void {
  Object.assign(globalThis, isCounted ? COUNTED : USUAL);
  List.prototype.push = isCounted ? countedPush : push;
}

let depth = 0;

/** Tells `to` of all that `action` allocates. Without it, as for the lab's own work on behalf of a script, nobody is told. */
export function charging<T>(to: Charge | undefined, action: () => T): T {
  const outer = charge;
  charge = to;
  if (depth++ === 0) install(true);
  try {
    return action();
  } finally {
    if (--depth === 0) install(false);
    charge = outer;
  }
}
