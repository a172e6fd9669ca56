import type { Operator } from "../linalg/operator.ts";
import type { LinearMap, Space, Vector } from "../linalg/space.ts";
import type { Task } from "../task.ts";
import type { Plan } from "./plan.ts";
import type { Preconditioned, System } from "./system.ts";

export type Coarsening = "geometric" | "aggregation" | "classical";

/** P, which takes a coarser level to a finer one. Both products may overwrite `spare`, a vector of the finer level. */
export interface Transfer {
  /** The numbers that one product multiplies by. */
  readonly entries: number;
  /** For each unknown of the finer level, the coarse unknown that it is or the aggregate that it lies in, or −1. */
  groups(): Int32Array;
  /** out = Pᵀr. */
  restrict(space: Space, r: Vector, out: Vector, spare: Vector): void;
  /** x += Pe. */
  interpolate(space: Space, e: Vector, x: Vector, spare: Vector): void;
}

export interface Level {
  readonly system: System;
  /** The last level has none, unless it could not be coarsened and is only smoothed. */
  readonly smoother?: Preconditioned;
  /** On the last level, unless that is solved exactly. */
  readonly coarse?: Preconditioned;
  /** From the next level. */
  readonly transfer?: Transfer;
}

/** What a cycle has just done. Levels count from 0, the finest, and a transfer belongs to the finer of its two. */
export interface Stage {
  readonly level: number;
  readonly kind: "smooth" | "restrict" | "solve" | "interpolate";
}

/** `corrections` are the iterates of the levels from the finest down to that of the stage. */
export type Observer = (stage: Stage, corrections: readonly Vector[]) => Task;

/** A preconditioner that is a cycle through ever smaller systems. */
export interface Multilevel extends Plan {
  readonly coarsening: Coarsening;
  readonly levels: readonly Level[];
  /** The same cycle as `bind` gives, which pauses after each stage. */
  bindObserved(space: Space, A: Operator, observe: Observer): LinearMap;
}

export function isMultilevel(plan: Plan): plan is Multilevel {
  return "levels" in plan;
}
