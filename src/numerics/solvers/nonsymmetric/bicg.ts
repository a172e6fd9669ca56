import type { Iteration } from "../../core/iteration.ts";
import { side, sidedSystem, withSide, type SidedSystem } from "../../core/sides.ts";
import { defineSolver } from "../../core/solver.ts";
import { conj, div, neg } from "../../linalg/complex.ts";
import type { Space, Vector } from "../../linalg/space.ts";
import { breakdownChecks, REISSEL } from "./shadow.ts";

/** Biconjugate gradients: the recurrences of CG, run on K and on Kᴴ side by side. K is the preconditioned matrix. */
export const bicg = defineSolver({
  id: "bicg",
  name: "BiCG",
  family: "Short recurrences",
  summary: "CG's recurrences for any matrix, with a shadow run on Aᴴ.",
  needs: {},
  flexibleTwin: "bicgstab",
  parameters: { side },
  about: {
    idea: "Without symmetry, short recurrences cannot keep the residuals orthogonal to each other. They can keep them orthogonal to a second Krylov space, which Aᴴ grows from the shadow vector r₀. On a symmetric matrix with no preconditioner the two spaces are one, and this is CG at twice the price.",
    formulas: [
      String.raw`r_k = P_k(A)\,r_0 \;\perp\; \operatorname{span}\{r_0,\, A^H r_0,\, \dots,\, (A^H)^{k-1} r_0\}`,
    ],
    fails:
      "It minimises nothing, so the curve has spikes. It breaks down if an inner product with a shadow vector vanishes. Half of its products serve only the shadow, and do not raise the degree of the polynomial.",
    cost: "One product with A and one with Aᴴ, M⁻¹ and its adjoint, and three inner products.",
    sources: ["R. Fletcher, Conjugate gradient methods for indefinite systems", REISSEL],
  },
  theory: () => ({ rule: "adapts" }),
  label: (values) => withSide("BiCG", values.side),

  *iterate(context, values) {
    yield* biconjugateSteps("BiCG", context.space, yield* sidedSystem(context, values.side), context.x);
  },
});

/** They keep x and the system's residual current. A breakdown speaks of `method`. */
export function* biconjugateSteps(
  method: string,
  space: Space,
  { residual: r, apply, adjoint }: SidedSystem,
  x: Vector,
): Iteration {
  const check = breakdownChecks(method);
  const applyAdjoint = yield* adjoint();
  const [shadow, p, q, v, z] = space.vectors(5);
  for (const each of [shadow, p, q]) space.copy(r, each);
  let rho = space.dot(shadow, r);
  let before = Math.sqrt(rho.re);
  while (true) {
    const direction = yield* apply(p, z, v); // v = Kp
    const sigma = space.dot(q, v);
    yield* check.sigma(sigma);
    const alpha = div(rho, sigma);
    const residualNorm = space.subtract([alpha], [v], r); // r −= αv
    yield* check.growth(before, residualNorm);
    space.axpy(alpha, direction, x);
    yield { residualNorm };

    yield* applyAdjoint(q, v);
    space.axpy(neg(conj(alpha)), v, shadow); // r̂ −= ᾱKᴴq
    const next = space.dot(shadow, r);
    yield* check.rho(next);
    const beta = div(next, rho);
    space.xpby(r, beta, p); // p = r + βp
    space.xpby(shadow, conj(beta), q); // q = r̂ + β̄q
    [rho, before] = [next, residualNorm];
  }
}
