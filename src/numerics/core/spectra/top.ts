import { moduliOf, type Interval } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { Preconditioned } from "../system.ts";
import { lanczosEstimate, ritzValues } from "./estimates.ts";
import { enclosureOf } from "./exact.ts";

const STEPS = 10;
/** So few Ritz values fall short of the largest eigenvalue. */
const SAFETY = 1.1;

/** The spectral radius of M⁻¹A as a few steps see it. */
export function* roughRadius(preconditioned: Preconditioned): Task<number> {
  const estimate = yield* lanczosEstimate(preconditioned, STEPS);
  return moduliOf(estimate ? { re: estimate.values } : yield* ritzValues(preconditioned, STEPS))[1];
}

/** What shares are shares of: the far end of Gershgorin's discs if there are any, and else an estimate with a margin. */
export function* topOf(preconditioned: Preconditioned): Task<number> {
  const [low, high] = (yield* enclosureOf(preconditioned)) ?? [-Infinity, Infinity];
  if (low > -Infinity) return high >= -low ? high : low;
  return SAFETY * (yield* roughRadius(preconditioned));
}

/** The interval that some shares stand for. A negative top turns it round. */
export function timesTop([a, b]: Interval, top: number): Interval {
  return top < 0 ? [b * top, a * top + 0] : [a * top, b * top];
}
