// The Krylov basis of a run. No solve keeps one for this, so the run is solved again while the lab looks on.
import type { Stop } from "../../numerics/core/driver/request.ts";
import type { BasisVector } from "../../numerics/core/iteration.ts";
import { bindPlan } from "../../numerics/core/plan.ts";
import { goalOf, inGivenOrder } from "../../numerics/core/problem.ts";
import { sidedSystem } from "../../numerics/core/sides.ts";
import { adapts } from "../../numerics/core/theory.ts";
import { Refusal } from "../../numerics/errors.ts";
import type { LinearMap, Space, Vector } from "../../numerics/linalg/space.ts";
import { times, type Values } from "../../numerics/linalg/values.ts";
import { finish, type Task } from "../../numerics/task.ts";
import { BasisRecord, isWeighted, lengthOf, type Cycle } from "../../numerics/theory/basis-record.ts";
import { powersOf, raise, type Powers } from "../../numerics/theory/powers.ts";
import type { RunSpec } from "../experiment.ts";
import { lookUp, type Run } from "../run-spec.ts";
import type { LoadedProblem, Vectors } from "./loaded-problem.ts";
import { solveRun } from "./solve-run.ts";
import { residualOf } from "./spectra.ts";

/** docs/formats.md lists these. The entries are those of VᴴV in all cycles, and the bytes those of the copies of one. */
const MOST = { entries: 90_000, bytes: 2 ** 28, powers: 60 };

export interface Bases {
  readonly cycles: readonly Cycle[];
  /** The last step that they cover, if the run goes on. */
  readonly cutAt?: number;
}

/** The k-th vector of a basis and the power beside it, in the given order of the unknowns. */
export interface BasisPair<T = Values> {
  readonly k: number;
  readonly vector: T;
  /** Absent if the preconditioner changes, since there is then no one matrix. */
  readonly power?: T;
}

interface Watcher {
  add(vector: BasisVector, step: number): void;
}

/** Solves with a watcher. A run that goes back to an earlier step has shown it more than the `steps` that it returns. */
function* watched<W extends Watcher>(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  spec: RunSpec,
  watcherIn: (space: Space) => W,
): Task<{ watcher: W; steps: number }> {
  let [watcher, needsWeight] = [undefined as W | undefined, false];
  const { status, message, history } = yield* solveRun(loaded, vectors, stop, spec, {
    watchBasis(space, { residuals }) {
      if (watcher) return undefined;
      const own = watcherIn(space);
      function* look(vector: BasisVector): Task {
        [watcher, needsWeight] = [own, isWeighted(vector)];
        own.add(vector, residuals.length);
      }
      return (vector) => finish(space.aside(look(vector)));
    },
  });
  if (status === "refused") throw new Refusal(message);
  const [run, steps] = [lookUp(spec, loaded.catalogue, loaded.problem.kind), history.residuals.length - 1];
  if (!watcher || steps === 0) throw new Refusal(whyNone(run, steps));
  const isInnerProduct = yield* loaded.system.with(run.preconditioner, function* ({ plan }) {
    return plan.isHermitian && plan.form !== "changing";
  });
  if (needsWeight && !isInnerProduct) {
    throw new Refusal(
      `${run.solverLabel} takes its inner product from the preconditioner. One that changes, or is not symmetric, gives none.`,
    );
  }
  return { watcher, steps };
}

function whyNone({ spec, solverLabel, theory }: Run, steps: number): string {
  if (steps === 0) return "There is no basis before the first step.";
  if (steps <= Number(spec.solver.sweeps)) return "The basis begins after the sweeps.";
  const reason =
    theory().rule === "unknown"
      ? "The lab cannot see into your code."
      : adapts(theory())
        ? `${solverLabel} does not run the plain process of Arnoldi or Lanczos on this matrix.`
        : `${solverLabel} has coefficients that are fixed in advance, so it builds no basis.`;
  return `${reason} Try CG, MINRES, FOM or GMRES.`;
}

function roomFor({ system }: LoadedProblem, { b, x0 }: Vectors): number {
  return Math.floor(MOST.bytes / (b.re.length * (system.facts.isComplex || b.im || x0.im ? 16 : 8)));
}

export function* basesOf(loaded: LoadedProblem, vectors: Vectors, stop: Stop, spec: RunSpec): Task<Bases> {
  const { cycle = Infinity } = lookUp(spec, loaded.catalogue, loaded.problem.kind).theory().basis ?? {};
  const longest = Math.min(Math.sqrt(MOST.entries), roomFor(loaded, vectors));
  const most = Number(spec.solver.sweeps ?? 0) + (cycle <= longest ? Math.floor(MOST.entries / cycle) : longest);
  // One step more tells whether the run goes on, and completes Lanczos's last column.
  const limited = { ...stop, maxIterations: Math.min(stop.maxIterations, most + 1) };
  const { watcher, steps } = yield* watched(loaded, vectors, limited, spec, (space) => new BasisRecord(space));
  const last = Math.min(steps, most);
  // A step that fails may have shown its vector.
  const cycles = watcher.cycles.filter(({ first }) => first <= last);
  for (const { first, overlaps, losses, H } of cycles)
    for (const list of [overlaps, losses, H]) list.splice(last + 1 - first);
  return { cycles, cutAt: steps > most ? most : undefined };
}

/** Lends the run's preconditioned matrix K, with a residual that it takes from `given` to its own side. */
function withOperator<T>(
  { system, catalogue, problem }: LoadedProblem,
  spec: RunSpec,
  given: Values,
  action: (space: Space, K: LinearMap, residual: Vector) => Task<T>,
): Task<T | undefined> {
  const { preconditioner, theory } = lookUp(spec, catalogue, problem.kind);
  return system.with(preconditioner, function* ({ plan }) {
    if (plan.form === "changing") return undefined;
    return yield* system.lend(plan.isComplex || system.facts.isComplex || given.im !== undefined, function* (space, A) {
      const [{ side }, r, z] = [theory(plan), space.vectorOf(given), space.vector()];
      const sided = yield* sidedSystem(
        { space, A, M: bindPlan(plan, space, A), r },
        side === "weighted" ? "right" : side,
      );
      function* K(v: Vector, out: Vector): Task {
        yield* sided.apply(v, z, out);
      }
      return yield* action(space, K, sided.residual);
    });
  });
}

/** Of the cycle that the run's last step lies in. */
export function* basisPairOf(loaded: LoadedProblem, vectors: Vectors, stop: Stop, spec: RunSpec): Task<BasisPair> {
  const { watcher } = yield* watched(loaded, vectors, stop, spec, (space) => ({
    k: 0,
    first: vectors.b,
    latest: vectors.b,
    add(vector: BasisVector, step: number): void {
      this.k = vector.isFirst ? 1 : this.k + 1;
      if (this.k === 1) this.first = space.read(vector.v);
      if (step === stop.maxIterations)
        this.latest = times(1 / lengthOf(space, vector, this.k - 1), space.view(vector.v));
    },
  }));
  const { k, first, latest } = watcher;
  const power = yield* withOperator(loaded, spec, first, function* (space, K) {
    const r = space.vectorOf(first);
    yield* raise(space, K, r, k - 1);
    return inGivenOrder(loaded.problem, space.read(r));
  });
  return { k, vector: inGivenOrder(loaded.problem, latest), power };
}

/** They need no solve, so any solver whose residual is a polynomial in K has them. */
export function* powersOfRun(loaded: LoadedProblem, vectors: Vectors, spec: RunSpec): Task<Powers> {
  const { problem, catalogue } = loaded;
  const { theory, solverLabel } = lookUp(spec, catalogue, problem.kind);
  if (goalOf(problem) || theory().polynomialIn !== "A")
    throw new Refusal(`${solverLabel} does not search the span of b, Ab, A²b, … on this problem.`);
  const last = Math.min(MOST.powers, roomFor(loaded, vectors));
  const first = yield* residualOf(problem, vectors.b, vectors.x0);
  const powers = yield* withOperator(loaded, spec, first, (space, K, r) => powersOf(space, K, r, last));
  if (!powers) throw new Refusal("The preconditioner changes, so there is no one matrix to take powers of.");
  if (powers.angles.length === 0) throw new Refusal("The first residual or its product is zero, or overflows.");
  return powers;
}
