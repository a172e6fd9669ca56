import type { SolverContext } from "../core/context.ts";
import { follow } from "../core/iteration.ts";
import { loadSystem } from "../core/methods.ts";
import { bindPlan, type Preconditioner } from "../core/plan.ts";
import type { Methods, Solvers } from "../core/preconditioner.ts";
import { symmetricEigensystem } from "../linalg/dense/symmetric.ts";
import type { Backend } from "../linalg/kernels/kernels.ts";
import { removeAlong } from "../linalg/krylov/gram-schmidt.ts";
import type { Operator } from "../linalg/operator.ts";
import type { Space } from "../linalg/space.ts";
import { diagonalOf, type Csr } from "../linalg/sparse/csr.ts";
import { largestPart } from "../linalg/values.ts";
import { Workspace } from "../linalg/workspace.ts";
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

const CG = { id: "cg" };
const [COLUMNS, MOST_SWEEPS, MOST_STEPS] = [4, 60, 2000];

/** Trace minimisation: rough solves with L pull a block towards its lowest eigenvectors, clear of the constant one. */
export function* tracemin(L: Csr, backend: Backend, methods: Methods): Task<FiedlerPair> {
  // ‖L‖∞ is twice the largest degree.
  const tolerance = 2e-10 * largestPart(yield* diagonalOf(L));
  const workspace = Workspace.open(backend);
  try {
    const system = yield* loadSystem(workspace, { kind: "system", matrix: L }, backend, methods);
    const { plan } = yield* system.setUp({ id: "jacobi" });
    return yield* system.lend(false, (space, A) =>
      sweep(space, A, bindPlan(plan, space, A), methods.solvers, tolerance),
    );
  } finally {
    workspace.free();
  }
}

function* sweep(space: Space, L: Operator, M: Preconditioner, solvers: Solvers, tolerance: number): Task<FiedlerPair> {
  const n = space.length;
  const constant = space.vectorOf({ re: new Float64Array(n).fill(1 / Math.sqrt(n)) });
  const [V, X, r] = [space.vectors(COLUMNS), space.vectors(COLUMNS), space.vector()];
  fillRandomly(space, V, 1);
  for (let sweeps = 1; ; sweeps++) {
    const projected = V.map((v, j) => {
      const before = [constant, ...V.slice(0, j)];
      removeAlong(space, before, before, v);
      space.scale(1 / space.norm(v), v);
      L.apply(v, r);
      return space.dots(V.slice(0, j + 1), r);
    });
    const entry = (i: number, j: number): number => projected[Math.max(i, j)][Math.min(i, j)].re;
    const { values, rows } = yield* symmetricEigensystem(COLUMNS, entry);
    X.forEach((x, j) => combination(space, V, { re: Float64Array.from(rows, (row) => row[j]) }, x));
    L.apply(X[0], r);
    space.axpy(-values[0], X[0], r);
    const isConverged = largestPart(space.view(r)) <= tolerance;
    if (isConverged || sweeps === MOST_SWEEPS || !(values[0] > 0))
      return { value: values[0], vector: space.read(X[0]).re, sweeps, products: space.work.matvecs, isConverged };
    // The next sweep needs only the span of the solutions, so they are not multiplied by (XᵀW)⁻¹.
    for (const [j, w] of V.entries()) {
      space.scale(1 / values[j], X[j], w);
      L.residual(X[j], w, r);
      removeAlong(space, [constant], [constant], r);
      yield* space.nested((inner) =>
        solveRoughly(solvers, { space: inner, A: L, M, b: X[j], x: w, r, sign: 1, region: {} }),
      );
    }
  }
}

/** CG, until the residual has fallen a hundredfold. */
function* solveRoughly(solvers: Solvers, context: SolverContext): Task<number> {
  const target = context.space.norm(context.r) / 100;
  let steps = 0;
  yield* follow(solvers.of(CG).iterate(context, CG), function* ({ residualNorm }) {
    return ++steps === MOST_STEPS || residualNorm <= target;
  });
  return steps;
}
