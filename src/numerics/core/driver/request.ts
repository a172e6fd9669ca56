import type { Space } from "../../linalg/space.ts";
import type { Values } from "../../linalg/values.ts";
import type { InnerWork, Work } from "../../linalg/work.ts";
import type { Region } from "../../polynomials/design.ts";
import type { Transcript } from "../code/script.ts";
import type { SolverContext } from "../context.ts";
import type { Further, Status, Trouble } from "../iteration.ts";
import type { Measure } from "../measures.ts";
import type { Spec } from "../parameters.ts";
import type { Plan } from "../plan.ts";
import type { SolverDescriptor } from "../solver.ts";
import type { Preconditioned } from "../system.ts";
import type { Theory } from "../theory.ts";
import type { History } from "./history.ts";
import type { Recording } from "./replay.ts";

export interface Stop {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly criterion: Measure;
}

/** A solve as it goes. Its history grows by steps, and its work within them too. */
export interface Underway {
  readonly history: History;
  readonly work: Work;
  readonly stop: Stop;
  /** The step at which it ends at the latest. */
  readonly limit: number;
  readonly plan: Plan;
  readonly theory: Theory;
}

export interface SolveRequest {
  readonly preconditioned: Preconditioned;
  readonly solver: SolverDescriptor;
  readonly values: Spec;
  readonly region: Region;
  readonly b: Values;
  /** For least squares, where `b` is Aᴴ times this. */
  readonly tallB?: Values;
  readonly x0: Values;
  /** The solution, if a measure needs it. */
  readonly exact?: Values;
  readonly stop: Stop;
  /** Measures to recompute at every step. */
  readonly curves?: readonly Measure[];
  readonly isRecorded?: boolean;
  /** Hands over the history before it grows, for those who watch a long run. */
  readonly onStart?: (history: History) => void;
  /** Hears of each attempt before its first product, also of those that go back to an earlier step. */
  readonly onAttempt?: (underway: Underway) => void;
  /** Hands over the iterate after each whole step. Only for small systems. */
  readonly onIterate?: (x: Values, step: number) => void;
  /** Looks on at each attempt's basis. It must leave the solver's vectors, and the counts of work, as they are. */
  readonly watchBasis?: (space: Space, history: History) => SolverContext["showBasis"];
}

/** The ways in which the driver, and not the solver, ends a run. */
export type Verdict = "converged" | "limit" | "stagnated" | "diverged" | "overflow";

/** A run went on after its best step, and spoilt x. It was cut back to that step, with its history and its work. */
export interface Retreat {
  /**
   * "runaway": x grew a hundredfold or more while Ax gained nothing, so A is singular, or as good as singular.
   * "relapse": the residual had come down to rounding, and climbed again.
   * "parting": the solver's own residual fell below the true one, on a matrix that elimination finds singular.
   */
  readonly reason: "runaway" | "relapse" | "parting";
  /** The steps that it had taken in all. */
  readonly steps: number;
  /** ‖b − Ax‖/‖b‖ and ‖x‖ for the x that was given up. */
  readonly trueResidual: number;
  readonly norm: number;
}

/** The facts of how a run ended. Putting them into words is not the driver's job. */
export interface Ending {
  readonly cause: Verdict | Trouble;
  /** The criterion, recomputed from the returned x. */
  readonly reached: number;
  /** ‖x‖/‖b‖. */
  readonly gain: number;
  /** All else speaks of the earlier step that was returned. */
  readonly retreat?: Retreat;
}

export interface Solved {
  readonly status: Status;
  readonly ending: Ending;
  readonly history: History;
  readonly trueResidual: number;
  readonly work: Work;
  /** The part of it that inner solves did, by their depth. */
  readonly inner: readonly InnerWork[];
  /** The most that the vectors which `work` counts took at once. */
  readonly vectorBytes: number;
  readonly x: Values;
  readonly further?: readonly Further[];
  readonly recording?: Recording;
  /** Of a run with a user's code. */
  readonly transcript?: Transcript;
}
