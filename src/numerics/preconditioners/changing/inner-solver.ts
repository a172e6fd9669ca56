import { requireBasis } from "../../core/driver/basis-limit.ts";
import { requireFixed } from "../../core/driver/changing.ts";
import { innerMap } from "../../core/driver/inner.ts";
import { bindPlan } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { withDefaults } from "../../core/registry.ts";
import { ownPreconditioner } from "../../core/solver.ts";
import { adapts, hasResidualPolynomial } from "../../core/theory.ts";
import { Refusal } from "../../errors.ts";
import { formatNumber, plural } from "../../format.ts";
import { LIMITS } from "../../limits.ts";

const steps = {
  kind: "number",
  integer: true,
  min: 1,
  max: LIMITS.iterations,
  slider: [1, 200],
  logarithmic: true,
  safer: (value: number) => [4 * value],
} as const;

/** Any solver, with its own preconditioner, as the preconditioner of another. */
export const innerSolver = definePreconditioner({
  id: "inner-solver",
  name: "Inner solver",
  family: "Changing from step to step",
  summary: "A few steps of another solver, with a preconditioner of its own.",
  parameters: {
    solver: { kind: "solver", label: "Inner solver", default: { id: "gmres" } },
    until: {
      kind: "choice",
      label: "Stop at",
      options: { tolerance: "A tolerance", steps: "A step count" },
      default: "tolerance",
    },
    tolerance: {
      kind: "number",
      label: "Inner tolerance",
      help: "The inner solver stops when its own residual has fallen by this factor.",
      min: 0,
      max: 1,
      slider: [1e-6, 0.9],
      logarithmic: true,
      default: 0.01,
      safer: (value) => [value / 100],
      applies: ({ until }) => until === "tolerance",
    },
    maxIterations: {
      ...steps,
      label: "At most",
      default: 200,
      rare: true,
      applies: ({ until }) => until === "tolerance",
    },
    steps: { ...steps, label: "Inner steps", default: 5, applies: ({ until }) => until === "steps" },
    preconditioner: { kind: "preconditioner", label: "Inner preconditioner", absent: "None" },
  },
  presets: [
    {
      name: "Inner GMRES on shifted ILU",
      summary: "Four steps, which pick the coefficients that undo the shift by themselves.",
      values: { until: "steps", steps: 4, preconditioner: { id: "rational-ilu", degree: 0 } },
    },
  ],
  about: {
    idea: "A preconditioner has to turn r into something like A⁻¹r, and a solver that is stopped early does just that. But a Krylov solver fits its polynomial to the vector that it is given, so each outer step meets another M. The outer solver must be a flexible one.",
    formulas: [String.raw`z = p_r(A)\,r, \qquad \|r - Az\| \le \varepsilon\,\|r\|`],
    fails:
      "CG and GMRES take M to be fixed, and slow down or report a residual that x does not have. On a hard problem a fixed number of inner steps may gain nothing, where a tolerance succeeds.",
    cost: "That of the inner steps. The table splits the work into outer and inner.",
    sources: [
      "Y. Notay, Flexible conjugate gradients",
      "J. Chen, L. C. McInnes and H. Zhang, Analysis and practical use of flexible BiCGStab",
    ],
    trial: {
      problem: { id: "convection-diffusion", grid: [24, 24], velocity: [60, 30] },
      runs: [
        { solver: { id: "gmres" } },
        { solver: { id: "fgmres" }, preconditioner: { id: "inner-solver", until: "steps" } },
      ],
    },
  },
  label: (values, labelOf) =>
    `inner ${labelOf(values.solver, values.preconditioner)}, ${values.until === "steps" ? plural(values.steps, "step") : `to ${formatNumber(values.tolerance)}`}`,
  picturedAs: ({ solver, preconditioner }) => ({ solver, preconditioner }),

  *setUp(values, system, { solvers }) {
    const solver = solvers.of(values.solver);
    const spec = withDefaults(solver, values.solver);
    if (!solver.kinds.includes("system"))
      throw new Refusal(`${solver.name} is not for a square linear system, so it cannot be an inner solver.`);
    if (solver.preconditioning.takes !== "any" && values.preconditioner) {
      throw new Refusal(`${solver.name} brings its own preconditioner.`);
    }
    const preconditioned = yield* system.setUp(values.preconditioner ?? ownPreconditioner(solver, spec));
    const { plan: under } = preconditioned;
    const [theory, isCounted] = [solver.theory(spec, under), values.until === "steps"];
    const inner = {
      solver: spec,
      region: (yield* solver.prepare(spec, preconditioned)).region ?? {},
      sign: system.facts.sign,
      tolerance: isCounted ? 0 : values.tolerance,
      maxIterations: isCounted ? values.steps : values.maxIterations,
      hasPolynomial: hasResidualPolynomial(theory),
    };
    requireFixed(solver, spec, under);
    requireBasis(theory, inner.maxIterations, system.matrix.cols, system.facts.isComplex);
    // A fixed number of steps with coefficients that are fixed in advance is one and the same matrix every time.
    const isFixed = isCounted && !adapts(theory) && under.form !== "changing";
    return {
      inner,
      base: under,
      form: isFixed ? "fixed" : "changing",
      isComplex: under.isComplex,
      isHermitian: isFixed && preconditioned.isHermitian,
      sign: system.facts.sign,
      bind: (space, A) => innerMap(inner, solver, { space, A, M: bindPlan(under, space, A), preconditioned }),
    };
  },
});
