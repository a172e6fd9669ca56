// One cycle of a multilevel preconditioner, stage by stage, and where its levels lie.
import { isMultilevel, type Multilevel, type Observer, type Stage } from "../../numerics/core/levels.ts";
import { inGivenOrder } from "../../numerics/core/problem.ts";
import type { Preconditioned } from "../../numerics/core/system.ts";
import { Refusal } from "../../numerics/errors.ts";
import { randomArray, stream } from "../../numerics/linalg/random.ts";
import type { Space, Vector } from "../../numerics/linalg/space.ts";
import { difference, type Values } from "../../numerics/linalg/values.ts";
import type { Task } from "../../numerics/task.ts";
import { exactSolution } from "./exact-solution.ts";
import type { LoadedProblem, Vectors } from "./loaded-problem.ts";
import { fieldOf, gridOf, type Raster } from "./pictures.ts";

/** A stage as it is shown. "descend" is all that happens on its level and below, between two transfers. */
export interface ShownStage {
  readonly level: number;
  readonly kind: Stage["kind"] | "start" | "descend";
}

/** The norms are shares of those at the start. */
export interface MeasuredStage extends ShownStage {
  readonly error: number;
  readonly residual: number;
}

export interface Stages {
  readonly stages: readonly MeasuredStage[];
  /** Of each level. */
  readonly unknowns: readonly number[];
}

export interface Groups {
  /** From 0. */
  readonly level: number;
  readonly unknowns: number;
  readonly nonzeros: number;
  readonly areAggregates: boolean;
  /** For each unknown in its given order: the unknown of the level that it is, or the aggregate that it lies in, or −1. */
  readonly own: Float64Array;
  /** The same for the level above. */
  readonly finer?: Float64Array;
}

/** A W doubles its stages with each level. Those of the lowest levels are joined, to leave at most this many. */
const MOST_STAGES = 70;

export type CycleStart = "random" | "own";

/** The error that a cycle is shown on. That of a random b is smooth already, so smoothing would not be seen on it. */
export function* startOf(loaded: LoadedProblem, vectors: Vectors, start: CycleStart): Task<Values> {
  if (start === "random") return { re: randomArray(loaded.problem.matrix.cols, stream(1)) };
  return difference(yield* exactSolution(loaded, vectors), vectors.x0);
}

function multilevelOf({ plan }: Preconditioned): Multilevel {
  if (isMultilevel(plan)) return plan;
  throw new Refusal("This preconditioner has no levels.");
}

/** The first level whose stages are not shown one by one. */
function depthOf(counts: readonly number[], descents: readonly number[]): number {
  let shown = counts[0];
  for (let level = 1; level < counts.length; level++) {
    shown += counts[level];
    if (shown + descents[level] > MOST_STAGES && level < counts.length - 1) return level;
  }
  return Infinity;
}

/** `error` computes the error on the finest level, if the corrections so far were interpolated up to it. */
type Visit = (stage: ShownStage, error: () => Vector, on: { space: Space; residualOf(e: Vector): Vector }) => void;

/** Applies the cycle to the residual of the error `start`. */
function follow(preconditioned: Preconditioned, start: Values, visit: Visit): Task {
  const plan = multilevelOf(preconditioned);
  const { levels } = plan;
  return preconditioned.system.lend(plan.isComplex || start.im !== undefined, function* (space, A) {
    const [first, b, x, spare] = [space.vectorOf(start), ...space.vectors(3)];
    const sums = levels.map(({ system }) => space.vector(system.matrix.cols));
    const on = { space, residualOf: (e: Vector) => (A.apply(e, spare), spare) };
    function errorAfter(corrections: readonly Vector[]): Vector {
      for (let k = corrections.length - 1; k >= 0; k--) {
        space.copy(corrections[k], sums[k]);
        if (k === corrections.length - 1) continue;
        levels[k].transfer!.interpolate(
          space,
          sums[k + 1],
          sums[k],
          space.slice(spare, 0, levels[k].system.matrix.cols),
        );
      }
      space.xpby(first, -1, sums[0]);
      return sums[0];
    }
    const cycle = (observe: Observer): Task => plan.bindObserved(space, A, observe)(b, x);

    A.apply(first, b);
    const [counts, descents] = [levels.map(() => 0), levels.map(() => 0)];
    yield* cycle(function* ({ level, kind }) {
      counts[level]++;
      if (kind === "restrict") descents[level]++;
      yield;
    });
    const depth = depthOf(counts, descents);
    visit({ level: 0, kind: "start" }, () => first, on);
    yield* cycle(function* (stage, corrections) {
      const error = (): Vector => errorAfter(corrections);
      // Interpolation changes nothing of that error, so it is also the one that the levels below have left.
      if (stage.level === depth - 1 && stage.kind === "interpolate")
        visit({ level: depth, kind: "descend" }, error, on);
      if (stage.level < depth) visit(stage, error, on);
      yield;
    });
  });
}

export function* stagesOf(preconditioned: Preconditioned, start: Values): Task<Stages> {
  const stages: MeasuredStage[] = [];
  yield* follow(preconditioned, start, (stage, errorNow, on) => {
    const e = errorNow();
    stages.push({ ...stage, error: on.space.norm(e), residual: on.space.norm(on.residualOf(e)) });
  });
  const [first] = stages;
  if (first.residual === 0) throw new Refusal("The start has no residual, so a cycle has nothing to do.");
  if (!stages.every(({ error, residual }) => Number.isFinite(error + residual)))
    throw new Refusal("The error overflows within one cycle.");
  return {
    stages: stages.map((each) => ({
      ...each,
      error: each.error / first.error,
      residual: each.residual / first.residual,
    })),
    unknowns: multilevelOf(preconditioned).levels.map(({ system }) => system.matrix.cols),
  };
}

/** The error after one of those stages, or after the last if there are fewer. */
export function* errorAt(
  preconditioned: Preconditioned,
  start: Values,
  stage: number,
): Task<Raster & { isRealPart: boolean }> {
  let [found, index] = [start, 0];
  yield* follow(preconditioned, start, (each, error, { space }) => {
    if (index === stage || (index < stage && each.level === 0)) found = space.read(error());
    index++;
  });
  const { problem } = preconditioned.system;
  return { ...fieldOf(inGivenOrder(problem, found), gridOf(problem)), isRealPart: found.im !== undefined };
}

/** Of a level, or of the last if there are fewer. */
export function* groupsOn(preconditioned: Preconditioned, wanted: number): Task<Groups> {
  const [{ problem, matrix }, { levels, coarsening }] = [preconditioned.system, multilevelOf(preconditioned)];
  const level = Math.min(wanted, levels.length - 1);
  let own = new Float64Array(matrix.cols).map((_, i) => i);
  let finer: Float64Array | undefined;
  for (const { transfer } of levels.slice(0, level)) {
    const groups = transfer!.groups();
    [finer, own] = [own, own.map((i) => (i < 0 ? i : groups[i]))];
    yield;
  }
  const given = (re: Float64Array): Float64Array => inGivenOrder(problem, { re }).re;
  const { cols: unknowns, nonzeros } = levels[level].system.matrix;
  const areAggregates = coarsening === "aggregation" && level > 0;
  return { level, unknowns, nonzeros, areAggregates, own: given(own), finer: finer && given(finer) };
}
