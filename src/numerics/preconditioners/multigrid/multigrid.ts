import type { Parameter, Spec } from "../../core/parameters.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { plural } from "../../format.ts";
import { CHEN } from "../changing/inexactness.ts";
import { beta } from "../shifted-laplacian.ts";
import { MOST_LEVELS, usualCoarsening } from "./hierarchy.ts";
import { multigridPlan } from "./plan.ts";

const SMOOTHER: Spec = { id: "chebyshev", degree: 1, interval: { shares: [0.25, 1] }, base: { id: "jacobi" } };

const NAMES = {
  auto: "Multigrid",
  geometric: "Geometric multigrid",
  aggregation: "Aggregation multigrid",
  classical: "Classical multigrid",
};

const steps = {
  kind: "number",
  integer: true,
  min: 0,
  max: 100,
  slider: [0, 6],
  default: 1,
  rare: true,
} as const satisfies Partial<Parameter>;

/** One cycle: smooth, correct from a coarser level, smooth. The cycle itself is in cycle.ts. */
export const multigrid = definePreconditioner({
  id: "multigrid",
  name: "Multigrid",
  family: "Multilevel",
  summary: "A smoother damps the rough error, and coarser levels remove the smooth.",
  commonFor: ["definite"],
  parameters: {
    coarsening: {
      kind: "choice",
      label: "Coarsening",
      help: "Geometric takes every second node of a grid. The other two read the entries of any matrix. Auto is geometric for Poisson, Helmholtz and anisotropic diffusion in the order of their grid, and classical otherwise.",
      options: { auto: "Auto", geometric: "Geometric", aggregation: "Aggregation", classical: "Classical" },
      default: "auto",
    },
    smoother: {
      kind: "preconditioner",
      label: "Smoother",
      help: "It is set up on each level but the last. Its interval “Auto” is the rough end of that level's spectrum.",
      default: SMOOTHER,
    },
    cycle: { kind: "choice", label: "Cycle", options: { v: "V", w: "W" }, default: "v", rare: true },
    levels: {
      kind: "number",
      label: "Levels",
      help: "The finest counts too. Without a number, a level of at most 20 unknowns is the last.",
      integer: true,
      min: 1,
      max: MOST_LEVELS,
      slider: [1, 10],
      initial: 2,
      absent: "All",
      rare: true,
    },
    before: { ...steps, label: "Steps before", help: "Of the smoother, before the correction from the next level." },
    after: { ...steps, label: "Steps after", help: "CG needs as many as before." },
    coarse: { kind: "preconditioner", label: "On the last level", absent: "Exact solve", rare: true },
    strength: {
      kind: "number",
      label: "Strength θ",
      help: "For algebraic coarsening: a link is strong if it is at least this share of the strongest in its row.",
      above: 0,
      max: 1,
      slider: [0.01, 1],
      default: 0.25,
      rare: true,
      applies: ({ coarsening }) => coarsening !== "geometric",
    },
    beta: {
      ...beta,
      help: "For Helmholtz alone: the levels come from a copy that is damped by this share of k².",
      rare: true,
    },
  },
  check: ({ before, after }) =>
    before === 0 && after === 0
      ? { field: "after", message: "must be at least 1 when there is no step before, or nothing is smoothed" }
      : undefined,
  about: {
    idea: "A polynomial of low degree cannot be small on the whole spectrum, but it can on the upper part, where the modes oscillate. The error that it leaves is smooth, so a level with fewer unknowns can find it, and does so in the same way. Geometric coarsening takes every second node of a grid. Classical coarsening picks coarse nodes along the strong links of any matrix, and aggregation joins neighbours into groups. As a solver of its own, multigrid is Richardson's iteration with ω = 1. A Krylov solver on the last level makes the cycle change from step to step, which BiCGStab and FGMRES can bear.",
    formulas: [
      String.raw`I - M^{-1}A = R(A)\,\bigl(I - P\,(P^TAP)^{-1}P^TA\bigr)\,R(A) \quad \text{on two levels}`,
      String.raw`\mu = \max_{\text{rough modes}} |R(\lambda)| \quad \text{is the smoothing factor}`,
    ],
    fails:
      "When what the smoother leaves is not what the coarse level can hold: under anisotropy, jumps that the coarse grids miss, strong flow, waves, and elasticity. The cycle is no polynomial in A.",
    cost: "With the default smoother, four products with A on the finest level. On a grid of two axes, all the coarser levels together cost about half as much again.",
    sources: [
      "W. L. Briggs, V. E. Henson and S. F. McCormick, A Multigrid Tutorial",
      "J. W. Ruge and K. Stüben, Algebraic multigrid",
      "P. Vaněk, J. Mandel and M. Brezina, Algebraic multigrid by smoothed aggregation for second and fourth order elliptic problems",
      CHEN,
    ],
    trial: {
      problem: { id: "poisson", grid: [63, 63] },
      runs: [{ solver: { id: "cg" } }, { solver: { id: "cg" }, preconditioner: { id: "multigrid" } }],
    },
  },
  label({ coarsening, cycle, levels, smoother, before, after, coarse }, labelOf) {
    const [own, usual] = [smoother, SMOOTHER].map((spec) => labelOf(undefined, spec));
    const isV11 = cycle === "v" && before === 1 && after === 1;
    return [
      NAMES[coarsening],
      !isV11 && `${cycle.toUpperCase()}(${before}, ${after})`,
      levels && plural(levels, "level"),
      own !== usual && `smoother ${own}`,
      coarse && `last level ${labelOf(undefined, coarse)}`,
    ]
      .filter(Boolean)
      .join(", ");
  },
  picturedAs({ smoother, coarse, ...rest }, changes) {
    const [isRestless, isRough] = [changes(smoother), coarse !== undefined && changes(coarse)];
    if (!isRestless && !isRough) return undefined;
    const fixed = { smoother: isRestless ? SMOOTHER : smoother, ...(!isRough && { coarse }) };
    return { preconditioner: { id: "multigrid", ...rest, ...fixed } };
  },

  setUp(values, system, methods) {
    const coarsening = values.coarsening === "auto" ? usualCoarsening(system.problem) : values.coarsening;
    return multigridPlan(system, { ...values, coarsening, visits: values.cycle === "w" ? 2 : 1 }, methods);
  },
});
