import { follow } from "../../core/iteration.ts";
import { bindPlan } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { re } from "../../linalg/complex.ts";
import { fromThreeTerm } from "../../polynomials/recurrence.ts";
import { base, degree } from "../../toolkit/parameters.ts";
import { descentWith, DOIKOV, ROOMY } from "../../toolkit/trials.ts";
import { innerSolver } from "./inner-solver.ts";

const CG = { id: "cg" };
/** CG leaves early once nothing but rounding is left of the gradient. */
const ROUNDING = 1e-14;

/** The best polynomial for each gradient in turn, which is what a few steps of CG find. */
export const krylov = definePreconditioner({
  id: "krylov",
  name: "Krylov",
  family: "Changing from step to step",
  summary: "The best polynomial of its degree for each gradient. It needs no eigenvalues.",
  kinds: ["minimisation"],
  commonFor: ["definite"],
  parameters: { degree: { ...degree, slider: [0, 20], initial: 2 }, base },
  about: {
    idea: "The bound LB on the Hessian puts a bowl above f. Of all steps p(B)∇f with p of degree d, take the one that goes lowest in that bowl. That is just d + 1 steps of CG on Bh = ∇f. With it the gradient method has the guarantee of the best fixed polynomial of that degree, without knowing which that is.",
    formulas: [
      String.raw`h = \operatorname*{arg\,min}_{h \,\in\, \operatorname{span}(g,\, Bg,\, \dots,\, B^d g)} \tfrac12 h^T B h - g^T h, \qquad x_+ = x - h/L`,
    ],
    fails:
      "The polynomial changes at every step, so the fast gradient method has no guarantee with it. At a low degree the number of steps depends on rounding.",
    cost: "d + 1 products with B, and about twice as many inner products.",
    sources: [DOIKOV],
    trial: { ...ROOMY, problem: { id: "logistic" }, runs: [descentWith(), descentWith("krylov", 3)] },
  },
  picturedAs: (values) => ({ solver: CG, preconditioner: values.base }),

  setUp(values, system, methods) {
    const steps = values.degree + 1;
    const stop = { until: "tolerance", tolerance: ROUNDING, maxIterations: steps, steps } as const;
    return innerSolver.setUp({ solver: CG, preconditioner: values.base, ...stop }, system, methods);
  },

  // The scalars of CG hold the three-term recurrence of its residual polynomial.
  choose: (values, { system, plan }, v, solvers) =>
    system.lend(false, function* (space, A) {
      const [b, r, x] = [space.vectorOf(v), space.vectorOf(v), space.vector()];
      const [size, alpha, beta] = [space.norm(b), [] as number[], [] as number[]];
      const context = { space, A, M: bindPlan(plan, space, A), b, x, r, sign: system.facts.sign, region: {} };
      yield* follow(solvers.of(CG).iterate(context, CG), function* ({ column, residualNorm }) {
        const { entries, subdiagonal } = column!;
        alpha.push(re(entries[entries.length - 1]));
        beta.push(re(entries[0]) * subdiagonal);
        return alpha.length > values.degree || residualNorm <= ROUNDING * size;
      });
      return alpha.length > 0 ? fromThreeTerm({ alpha, beta }) : null;
    }),
});
