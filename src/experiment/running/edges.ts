import type { Recording } from "../../numerics/core/driver/replay.ts";
import type { Solvers } from "../../numerics/core/preconditioner.ts";
import type { Side } from "../../numerics/core/sides.ts";
import { Refusal, unlessRefused } from "../../numerics/errors.ts";
import { formatCount } from "../../numerics/format.ts";
import type { Backend } from "../../numerics/linalg/kernels/kernels.ts";
import type { Task } from "../../numerics/task.ts";
import type { BoundDescriptor } from "../../numerics/theory/bounds/bound.ts";
import { edgesOverCycles, wholeEdgesOf, type Edges } from "../../numerics/theory/non-normal/field-of-values.ts";
import { projectionOf, projectionOn } from "../../numerics/theory/non-normal/projection.ts";
import { arnoldiColumns, cyclesOf } from "../../numerics/theory/ritz-history.ts";
import { CATALOGUE } from "../catalogue.ts";
import type { RunSpec, Spec } from "../experiment.ts";
import type { FieldOfValuesResult } from "../result.ts";
import { lookUp, type Run } from "../run-spec.ts";
import type { View } from "../schema/view.ts";
import type { LoadedProblem } from "./loaded-problem.ts";

/** A preconditioned matrix, as a solver sees it. Its eigenvalues do not depend on the side, but its field of values does. */
export interface SeenMatrix {
  readonly preconditioner?: Spec;
  readonly side: Side;
  /** Its solver is, and so has edges of its own. */
  readonly isGalerkin?: true;
}

/** A solver that needs a definite M works in its inner product. A polynomial in A commutes with A, and needs none. */
export function seenBy({ solver, preconditioner, base, theory }: Run): SeenMatrix {
  // Only a factored M can go on every side.
  const { side: own, isGalerkin } = theory({ form: "factored", sign: 1 });
  const side = !preconditioner ? "right" : solver.needs.preconditioner && base ? "weighted" : own;
  return { preconditioner, side, ...(isGalerkin && { isGalerkin }) };
}

export function isAskedFor({ convergence }: View, what: BoundDescriptor["asks"], { bounds } = CATALOGUE): boolean {
  return convergence?.bounds?.some((id) => bounds.of({ id }).asks === what) ?? false;
}

const MOST_UNKNOWNS = 1024;
/** Estimates come from this many steps at most. */
const MOST_STEPS = 1000;

/** Never from a projection, whose field of values is too small to guarantee anything. */
export function* exactEdges(loaded: LoadedProblem, { preconditioner, side, isGalerkin }: SeenMatrix): Task<Edges> {
  if (loaded.problem.kind !== "system")
    throw new Refusal("The field of values is computed only for a square linear system.");
  if (loaded.problem.matrix.rows > MOST_UNKNOWNS)
    throw new Refusal(
      `A bound needs the whole field of values, which is computed up to ${formatCount(MOST_UNKNOWNS)} unknowns. Use the forecast.`,
    );
  return yield* wholeEdgesOf(
    yield* loaded.system.with(preconditioner, (preconditioned) => projectionOn(preconditioned, side, MOST_UNKNOWNS)),
    isGalerkin === true,
  );
}

export function* estimatedEdges(backend: Backend, solvers: Solvers, recording: Recording | undefined): Task<Edges> {
  const cycles =
    recording && recording.standIn.form !== "changing" ? yield* cyclesOf(backend, solvers, recording, MOST_STEPS) : [];
  const projections = cycles.map(arnoldiColumns).flatMap((columns) => (columns ? [projectionOf(columns)] : []));
  if (recording && projections.length > 0)
    return yield* edgesOverCycles(projections, solvers.of(recording.solver).theory(recording.solver).isGalerkin);
  throw new Refusal("The estimates need a step of GMRES or FOM, with a fixed preconditioner.");
}

export function* fieldOfValuesOf(
  loaded: LoadedProblem,
  run: RunSpec,
  recording?: Recording,
): Task<FieldOfValuesResult> {
  const notes: string[] = [];
  const note = ({ message }: Refusal): void => void notes.push(message);
  const exact = yield* unlessRefused(
    exactEdges(loaded, seenBy(lookUp(run, loaded.catalogue, loaded.problem.kind))),
    note,
  );
  const estimated = yield* unlessRefused(
    estimatedEdges(loaded.system.backend, loaded.catalogue.solvers, recording),
    note,
  );
  return { exact, estimated, notes };
}
