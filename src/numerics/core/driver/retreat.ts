// Whether a failed run had a better x than the one that it ended with. Its numbers so far decide whether to look.
import { extent, normOf, weighted } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { Step } from "../iteration.ts";
import { KINDS } from "../kinds.ts";
import { goalOf } from "../problem.ts";
import { columnWeightsOf, isFoundSingular } from "../conditioning.ts";
import type { System } from "../system.ts";
import { adapts, type Theory } from "../theory.ts";
import type { Retreat, Solved, SolveRequest } from "./request.ts";
import type { ScaledSystem } from "./scaled-system.ts";

/** Is shown the start, and then each whole step. Returns whether it has seen enough. */
export type Inspect = (scaled: ScaledSystem, step: Step | undefined) => Task<boolean>;

interface Sample {
  readonly step: number;
  /** ‖b − Ax‖/‖b‖. */
  readonly residual: number;
  /** The size of the terms that make up Ax, over ‖b‖. */
  readonly size: number;
}

interface Failed {
  readonly system: System;
  readonly theory: Theory;
  /** The solver's own residuals. */
  readonly own: readonly number[];
  readonly trueResidual: number;
  /** It takes a pass over A and some over x, which most runs that end at their limit are spared. */
  readonly sampleLast: () => Task<Sample>;
  /** At least the size of that sample. */
  readonly ceiling: number;
  /** Runs the solver again, and samples its iterates from one step on, for as long as they are `wanted`. */
  readonly sample: (from: number, wanted: (sample: Sample) => boolean) => Task<Sample[]>;
}

/** An x that has run away is at least this many times the size of a sound one. */
const RUNAWAY = 100;
/** An x of a larger size has cost half of the digits. */
const SOUND = 1e8;
/** A residual that is this share of the numbers that went into it, or changes by that, may be rounding. */
const ROUNDING = 1e-11;
/** An x this many times its residual lies close to the null space. In plain divergence the two grow together. */
const NULL_SPACE = 1e6;
/** A curve that changes by no more than this share may lie on a floor. */
const LEVEL = 1e-5;
/** A residual that climbs from rounding by this factor has relapsed. */
const RELAPSE = 1000;
/** A solver's own residual below this share of the true one has parted from it. */
const PARTED = 0.995;

/** In the order in which they are tried. */
const REASONS = [
  ["runaway", beforeRunaway],
  ["relapse", beforeRelapse],
  ["parting", beforeParting],
] as const;

/** The step at which a run should have ended, if that is not its last. */
export function* betterEnd(
  { preconditioned: { system }, b }: SolveRequest,
  theory: Theory,
  { status, history, trueResidual, x, ending, transcript }: Solved,
  rerun: (limit: number, inspect: Inspect) => Task<unknown>,
): Task<{ step: number; retreat: Retreat } | undefined> {
  const [{ problem }, own, steps] = [system, history.residuals, history.residuals.length - 1];
  // Where x is not meant to solve Ax = b, what further steps do to it is there to be seen.
  const isSolving = !goalOf(problem) && !KINDS[problem.kind].endsByCount && theory.rule !== "filters";
  // A user wants to see what the code has done, and not its best step.
  if (!isSolving || transcript || status === "converged" || steps === 0) return undefined;
  function* sample(from: number, wanted: (sample: Sample) => boolean): Task<Sample[]> {
    const weights = yield* columnWeightsOf(system);
    const samples: Sample[] = [];
    let step = -1;
    yield* rerun(steps, function* (scaled, taken) {
      if (++step < from) return false;
      const next = { step, ...(yield* scaled.sample(taken, weights)) };
      if (wanted(next)) samples.push(next);
      return samples.at(-1) !== next;
    });
    return samples;
  }
  function* sampleLast(): Task<Sample> {
    const size = normOf(weighted(x, yield* columnWeightsOf(system))) / (normOf(b) || Infinity);
    return { step: steps, residual: trueResidual, size };
  }
  const ceiling = 2 * system.facts.frobeniusNorm * ending.gain;
  for (const [reason, find] of REASONS) {
    const best = yield* find({ system, theory, own, trueResidual, sampleLast, ceiling, sample });
    if (best) return { step: best.step, retreat: { reason, steps, trueResidual, norm: normOf(x) } };
  }
  return undefined;
}

/** On a singular matrix nothing holds x back along the null space, and in the end its rounding swamps the residual. */
function* beforeRunaway({ system, theory, own, sampleLast, ceiling, sample }: Failed): Task<Sample | undefined> {
  const changeFrom = (step: number): number => Math.abs(own[step] - own.at(-1)!);
  const mayBeIdle = (noise: number): boolean =>
    own.some(
      (residual, step) => step < own.length - 1 && (residual <= noise || changeFrom(step) <= noise + LEVEL * residual),
    );
  if (!mayBeIdle(ROUNDING * ceiling)) return undefined;
  const last = yield* sampleLast();
  const noise = ROUNDING * last.size;
  if (!(last.size > RUNAWAY && mayBeIdle(noise))) return undefined;
  // A fixed polynomial diverges by its own fault.
  if (!adapts(theory) && last.size <= NULL_SPACE * last.residual) return undefined;

  const samples = yield* sample(0, ({ size }) => size <= Math.min(last.size / RUNAWAY, SOUND));
  const best = soundest(samples);
  if (!best || last.residual + 4 * Number.EPSILON * last.size < best.residual / 2) return undefined;
  const isAdrift = ({ size, residual }: Sample): boolean => size > NULL_SPACE * residual && size > RUNAWAY * best.size;
  const isEvident =
    samples.some(({ step }) => changeFrom(step) <= noise) ||
    (own[best.step] <= noise && [...samples, last].some(isAdrift));
  return isEvident || (yield* isFoundSingular(system)) ? best : undefined;
}

/** Past the level of rounding a solver divides noise by noise. */
function* beforeRelapse({ own, sampleLast, sample }: Failed): Task<Sample | undefined> {
  const [least] = extent(own);
  if (least > ROUNDING) return undefined;
  const [last, lowest] = [yield* sampleLast(), own.indexOf(least)];
  const [, peak] = extent(own.slice(0, lowest + 1));
  const attainable = Math.max(least, Number.EPSILON * Math.max(peak, last.size));
  if (last.residual <= RELAPSE * attainable) return undefined;
  const from = own.findIndex((residual) => residual <= ROUNDING);
  const best = soundest(yield* sample(from, ({ step }) => step <= lowest));
  return best && RELAPSE * best.residual < last.residual ? best : undefined;
}

/** On a singular matrix, a curve that is not the true one may fall below what any x can reach. */
function* beforeParting({ system, theory, own, trueResidual, sampleLast, sample }: Failed): Task<Sample | undefined> {
  const hasParted = ({ step, residual, size }: Sample): boolean =>
    own[step] < PARTED * residual && residual > ROUNDING * Math.max(1, size);
  if (theory.side !== "right" || own.at(-1)! >= PARTED * trueResidual) return undefined;
  if (!hasParted(yield* sampleLast()) || !(yield* isFoundSingular(system))) return undefined;
  return soundest(yield* sample(0, (each) => !hasParted(each)));
}

/** The least residual, unless its last few per cent take a far larger x. */
function soundest(samples: readonly Sample[]): Sample | undefined {
  const [least] = extent(samples.map(({ residual }) => residual));
  const [modest] = extent(samples.filter(({ residual }) => residual <= 1.04 * least).map(({ size }) => size));
  const costs = samples.map(({ residual, size }) =>
    size <= 5 * modest ? residual + 100 * Number.EPSILON * size : Infinity,
  );
  return samples[costs.indexOf(extent(costs)[0])];
}
