// What is known of a run that has failed, and what a finding about it is.
import type { Ending, Solved, SolveRequest } from "../../../numerics/core/driver/request.ts";
import type { Status } from "../../../numerics/core/iteration.ts";
import { goalOf } from "../../../numerics/core/problem.ts";
import type { Preconditioned } from "../../../numerics/core/system.ts";
import type { Theory } from "../../../numerics/core/theory.ts";
import type { Remedy } from "../../../numerics/errors.ts";
import { termSizes } from "../../../numerics/linalg/sparse/csr.ts";
import { rowSizeOf } from "../../../numerics/linalg/sparse/facts.ts";
import { extent, normOf } from "../../../numerics/linalg/values.ts";
import type { Task } from "../../../numerics/task.ts";
import type { Catalogue } from "../../catalogue.ts";
import { anyMatrixSolver } from "../../openings.ts";
import { retunings, toSolver } from "../../remedies/changes.ts";
import type { Run } from "../../run-spec.ts";
import type { RunDesign } from "../../running/design.ts";

/** What is known when a run ends. */
export interface EndedRun extends Ending, SolveRequest, Pick<Solved, "status" | "history" | "trueResidual" | "x"> {
  readonly run: Run;
  readonly design: RunDesign;
  readonly catalogue: Catalogue;
}

/** What the solver's own residual did. */
export interface Course {
  readonly steps: number;
  readonly first: number;
  readonly last: number;
  readonly least: number;
  readonly peak: number;
  /** The steps of its second half, and its least value before those. */
  readonly half: number;
  readonly earlier: number;
  /** Its least and greatest value in the last quarter. */
  readonly lately: readonly [number, number];
}

export interface Failure extends EndedRun, Course, Pick<Preconditioned, "system" | "plan"> {
  readonly theory: Theory;
  /** It is to solve a linear system. What is not linear may ripple, or rest for a while, and be sound all the same. */
  readonly isLinear: boolean;
  /** ε‖|A||x| + |b|‖/‖b‖: about what rounding leaves of b − Ax. */
  readonly rounding: number;
  readonly hasGrown: boolean;
  /** It is not linear, and after many steps is still as high as it was in its first half. */
  readonly isWandering: boolean;
  /** It reached its limit while it still gained, or before that could be told. */
  readonly isCutShort: boolean;
}

/** Something that is true of a failed run whenever its premises hold. The tests have a check for each id. */
export interface Cause<Found = unknown> {
  readonly id: string;
  /** Its premise, as far as that takes no work. */
  holds(run: Failure): boolean;
  /** The rest of its premise, if the matrix must be examined for it: what was found, or nothing. */
  finds?(run: Failure): Task<Found | undefined>;
  says(run: Failure, found: Found): string;
  /** The changes that answer it, the likeliest first. */
  remedies(run: Failure, found: Found): Remedy[];
  /** If it shows that the solver has put the blame in the wrong place. */
  status?(run: Failure): Status;
}

export function defineCause<Found>(cause: Cause<Found>): Cause {
  return cause;
}

function courseOf(residuals: readonly number[]): Course {
  const [steps, half, [least, peak]] = [residuals.length - 1, residuals.length >> 1, extent(residuals)];
  const earlier = extent(residuals.slice(0, residuals.length - half))[0];
  const lately = extent(residuals.slice(steps - (half >> 1)));
  return { steps, first: residuals[0], last: residuals[steps], least, peak, half, earlier, lately };
}

export function* failureOf(ended: EndedRun): Task<Failure> {
  const { preconditioned, history, cause, b, x, x0, trueResidual } = ended;
  const [{ system, plan }, course] = [preconditioned, courseOf(history.residuals)];
  const { steps, first, last, least, half, earlier, lately } = course;
  const { matrix, kind } = system.problem;
  const isLinear = !goalOf(system.problem);
  const size = isLinear ? normOf({ re: yield* termSizes(matrix, x) }) : 0;
  const reference = normOf(b) || (isLinear && normOf({ re: yield* termSizes(matrix, x0) })) || 1;
  const isClimbing = isLinear
    ? last > 1000 * least && (last > 10 * history.residuals[steps - half] || least < 1e-6 * first)
    : kind === "minimisation" && last > first;
  const hasGrown = ended.status === "diverged" || isClimbing;
  const hasParted = history.measure === "residual" && trueResidual > 10 * last;
  const isStalled = half >= 5 && least >= 0.9 * earlier;
  // Momentum swings on its way to a minimum, and a flow's curve is level while a shock travels.
  const isAdrift = kind === "fixed-point" ? lately[1] > 0.99 * earlier : lately[1] > 2 * Math.max(earlier, lately[0]);
  const isWandering = !isLinear && kind !== "minimisation" && half >= 50 && isAdrift;
  return {
    ...ended,
    ...course,
    system,
    plan,
    theory: ended.run.theory(plan),
    isLinear,
    rounding: Number.EPSILON * (1 + size / reference),
    hasGrown,
    isWandering,
    isCutShort: cause === "limit" && !hasGrown && !isWandering && !(isLinear && (hasParted || isStalled)),
  };
}

/** Other values for the fields of its methods whose paths match. */
export function retune({ run, system }: Failure, wanted: RegExp): Remedy[] {
  return retunings(run, rowSizeOf(system.facts, system.matrix), wanted);
}

export function toGmres({ run, system, plan, catalogue }: Failure): Remedy {
  const solver = anyMatrixSolver(system.matrix.rows);
  const id = plan.form === "changing" ? catalogue.solvers.of(solver).flexibleTwin : solver.id;
  return toSolver(run, { ...solver, id }, catalogue);
}
