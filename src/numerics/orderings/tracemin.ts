import type { SolverContext } from "../core/context.ts";
import { follow } from "../core/iteration.ts";
import { loadSystem } from "../core/methods.ts";
import { bindPlan } from "../core/plan.ts";
import type { Methods, Solvers } from "../core/preconditioner.ts";
import type { System } from "../core/system.ts";
import { log10 } from "../elementary/logarithms.ts";
import { unlessRefused } from "../errors.ts";
import type { Complex } from "../linalg/complex.ts";
import { symmetricEigensystem } from "../linalg/dense/symmetric.ts";
import type { Backend } from "../linalg/kernels/kernels.ts";
import { removeAlong } from "../linalg/krylov/gram-schmidt.ts";
import type { Operator } from "../linalg/operator.ts";
import type { Space } from "../linalg/space.ts";
import { diagonalOf, type Csr } from "../linalg/sparse/csr.ts";
import { largestPart } from "../linalg/values.ts";
import { Workspace } from "../linalg/workspace.ts";
import { Stopwatch } from "../stopwatch.ts";
import type { Task } from "../task.ts";
import { combination, fillRandomly } from "../toolkit/deflation/blocks.ts";

/** The second smallest eigenvalue of a connected graph's Laplacian, its eigenvector, and what they cost. */
export interface FiedlerPair {
  readonly value: number;
  readonly vector: Float64Array;
  readonly sweeps: number;
  readonly products: number;
  readonly isConverged: boolean;
}

const [CG, JACOBI] = [{ id: "cg" }, { id: "jacobi" }];
const MULTIGRID = { id: "multigrid", coarsening: "classical" };
const [COLUMNS, MOST_SWEEPS, MOST_STEPS] = [4, 60, 2000];
/** Up to this many nodes the method is the published one: Jacobi, and a test against ‖L‖ alone. */
const SMALL = 100_000;
/**
 * A large graph changes to multigrid once a solve takes this many steps. One that never does is so well connected that
 * its coarse levels would fill in.
 */
const PATIENCE = 40;
/** On a large graph λ₂ itself may pass that test, so ‖Lx − σx‖₂ must also be this share of σ, or be rounding. */
const [SHARE, ROUNDING] = [1e-6, 1e-14];

/** Trace minimisation: rough solves with L pull a block towards its lowest eigenvectors, clear of the constant one. */
export function* tracemin(L: Csr, backend: Backend, methods: Methods): Task<FiedlerPair> {
  // ‖L‖∞ is twice the largest degree.
  const size = 2 * largestPart(yield* diagonalOf(L));
  const workspace = Workspace.open(backend);
  try {
    const system = yield* loadSystem(workspace, { kind: "system", matrix: L }, backend, methods);
    return yield* system.lend(false, (space, A) => sweep(system, space, A, methods.solvers, size));
  } finally {
    workspace.free();
  }
}

function* sweep(system: System, space: Space, L: Operator, solvers: Solvers, size: number): Task<FiedlerPair> {
  const n = space.length;
  const constant = space.vectorOf({ re: new Float64Array(n).fill(1 / Math.sqrt(n)) });
  const [V, X, r] = [space.vectors(COLUMNS), space.vectors(COLUMNS), space.vector()];
  fillRandomly(space, V, 1);
  let M = bindPlan((yield* system.setUp(JACOBI)).plan, space, L);
  let patience = n > SMALL ? PATIENCE : MOST_STEPS;
  let [first, share] = [0, 0];
  for (let sweeps = 1; ; sweeps++) {
    const projected: Complex[][] = [];
    for (const [j, v] of V.entries()) {
      const before = [constant, ...V.slice(0, j)];
      removeAlong(space, before, before, v);
      space.scale(1 / space.norm(v), v);
      L.apply(v, r);
      projected.push(space.dots(V.slice(0, j + 1), r));
      yield;
    }
    const entry = (i: number, j: number): number => projected[Math.max(i, j)][Math.min(i, j)].re;
    const { values, rows } = yield* symmetricEigensystem(COLUMNS, entry);
    X.forEach((x, j) => combination(space, V, { re: Float64Array.from(rows, (row) => row[j]) }, x));
    L.apply(X[0], r);
    space.axpy(-values[0], X[0], r);
    const excess = Math.max(
      largestPart(space.view(r)) / (1e-10 * size),
      n > SMALL ? space.norm(r) / Math.max(SHARE * values[0], ROUNDING * size) : 0,
    );
    const isConverged = excess <= 1;
    if (isConverged || sweeps === MOST_SWEEPS || !(values[0] > 0))
      return { value: values[0], vector: space.read(X[0]).re, sweeps, products: space.work.matvecs, isConverged };
    first ||= excess;
    share = Math.max(share, sweeps / MOST_SWEEPS, 1 - log10(excess) / log10(first));
    Stopwatch.report({ name: `Fiedler vector, sweep ${sweeps}`, share });
    // The next sweep needs only the span of the solutions, so they are not multiplied by (XᵀW)⁻¹.
    for (const [j, w] of V.entries()) {
      space.scale(1 / values[j], X[j], w);
      L.residual(X[j], w, r);
      removeAlong(space, [constant], [constant], r);
      let steps = 0;
      yield* space.nested(function* (inner) {
        const context = { space: inner, A: L, M, b: X[j], x: w, r, sign: 1, region: {} } as const;
        return (steps = yield* solveRoughly(solvers, context, patience));
      });
      if (patience === MOST_STEPS || steps < patience) continue;
      patience = MOST_STEPS;
      const cycle = yield* unlessRefused(system.setUp(MULTIGRID));
      if (cycle) M = bindPlan(cycle.plan, space, L);
    }
  }
}

/** CG, until the residual has fallen a hundredfold. */
function* solveRoughly(solvers: Solvers, context: SolverContext, limit: number): Task<number> {
  const target = context.space.norm(context.r) / 100;
  let steps = 0;
  yield* follow(solvers.of(CG).iterate(context, CG), function* ({ residualNorm }) {
    return ++steps === limit || residualNorm <= target;
  });
  return steps;
}
