import type { SolverContext } from "../../core/context.ts";
import type { Iteration, Trouble } from "../../core/iteration.ts";
import { GivensLeastSquares } from "../../linalg/krylov/givens.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { SINGULAR_SYSTEM } from "../singular.ts";
import type { Basis } from "./basis.ts";
import { restartAngles, restartWatch } from "./restarts.ts";

const NO_INNER_PRODUCT: Trouble = {
  status: "indefinite-preconditioner",
  message: "rᴴM⁻¹r came out with the wrong sign, so M gives no inner product.",
};

const NO_ITERATE: Trouble = {
  status: "breakdown",
  message: "The small matrix H was singular at every step of a cycle, so FOM has no iterate.",
};

/**
 * Grows a basis, takes the best combination of it, and starts again after `restart` steps. "smallest" is the condition
 * of GMRES, min ‖βe₁ − Hy‖. "orthogonal" is that of FOM: the residual is orthogonal to the basis.
 */
export function* arnoldiCycles(
  context: SolverContext,
  basis: Basis,
  restart: number,
  residual: "smallest" | "orthogonal",
): Iteration {
  const { space, A, b, x, r, showBasis } = context;
  const [watch, traceAngle] = [restartWatch(restart), restartAngles(context)];
  let small = new GivensLeastSquares(0);
  const condition = (): Pick<GivensLeastSquares, "residualNorm" | "solve"> =>
    residual === "smallest" ? small : small.galerkin;
  let isCutShort = false;
  // The textbook variants are there to show their own residual parting from the true one, so that is not mended.
  const cutShort = basis.isDependent ? undefined : (): void => void (isCutShort = true);

  function* solution(out: Vector): Task {
    space.copy(x, out);
    yield* basis.correct(condition().solve(), out);
  }

  while (true) {
    const beta = yield* basis.start();
    if (beta === 0) return;
    if (beta < 0) yield NO_INNER_PRODUCT;
    if (restart < Infinity) yield* traceAngle(basis.first);
    if (residual === "smallest") yield* watch.begin(beta);
    small = new GivensLeastSquares(beta);
    let subdiagonal = 0;
    let isBasisLost = false;
    for (let k = 0; k < restart; k++) {
      const column = yield* basis.extend(k);
      if (column.norm < 0) yield NO_INNER_PRODUCT;
      if (!small.append(column)) {
        isBasisLost ||= basis.isDependent?.(k) ?? false;
        if (!isBasisLost) yield SINGULAR_SYSTEM;
        // The fault is the basis's, not the matrix's. The textbook goes on for as long as it can divide.
        if (!small.append(column, 0)) break;
      }
      // One that adds next to nothing would get a huge coefficient. The cycle ends without it.
      if (column.further?.some((further) => !small.appendAbove(further, 1e-10 * further.size))) isCutShort = true;
      const projected = basis.isAugmented ? undefined : { entries: column.h, subdiagonal, below: column.norm };
      if (basis.V) showBasis?.({ v: basis.V[k], dual: basis.duals?.[k], isFirst: k === 0, column: projected });
      yield { residualNorm: condition().residualNorm, solution, restart: cutShort, column: projected };
      if ((isBasisLost ? column.norm === 0 : column.isLast) || isCutShort) break;
      subdiagonal = column.norm;
    }
    if (residual === "smallest") yield* watch.end(small.residualNorm);
    else if (small.galerkin.steps === 0) yield NO_ITERATE;
    yield* basis.close?.(condition().solve(), x) ?? solution(x);
    [small, isCutShort] = [new GivensLeastSquares(0), false];
    A.residual(b, x, r);
    context.M.restart();
  }
}
