import { likeMatrix } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import type { LinearMap, Space } from "../../linalg/space.ts";
import { partsOf, type Values } from "../../linalg/values.ts";
import { labelOfReduction, PARAMETERS, SOURCES } from "../../toolkit/cyclic-reduction.ts";
import { allOnes } from "../inverse.ts";
import { levelsOf, type Level } from "./forms.ts";
import { isDominant, isHermitian, lineSystemOf, type LineSystem } from "./line-system.ts";
import { eigenvaluesByModes } from "./modes.ts";
import { buneman, plain, scheduleOf, transposed, type Reduction } from "./reduction.ts";
import { adjointOfTridiagonal } from "./tridiagonal.ts";

const TRIDIAGONAL_SOLVES = {
  id: "tridiagonalSolves",
  name: "Tridiagonal solves",
  axis: "tridiagonal solves",
  meaning: "each is along one line of the grid.",
};
const DEPTH = {
  id: "depth",
  name: "Depth",
  axis: "tridiagonal solves in a chain",
  meaning: "how many of them must follow each other.",
};

export const cyclicReduction = definePreconditioner({
  id: "cyclic-reduction",
  name: "Block cyclic reduction",
  family: "Solves of a simpler problem",
  summary: "Eliminates every second line of a 2D grid, again and again: exactly, or with a few poles.",
  parameters: PARAMETERS,
  counters: [TRIDIAGONAL_SOLVES, DEPTH],
  label: labelOfReduction,
  about: {
    idea: "After r rounds of eliminating every second line, the lines that are left have a Chebyshev polynomial of degree N = 2ʳ in one tridiagonal B as their matrix. Its inverse is N tridiagonal solves. But one pole already fits 1/p to 0.015, whatever N is, and each further pole gains a factor of about 22. That is a poor solver and a fine preconditioner. Where the lines of A differ, it solves with their mean.",
    formulas: [
      String.raw`x_{j-1} + Bx_j + x_{j+1} = y_j, \qquad p_1(x) = x, \quad p_{2N} = 2 - p_N^2`,
      String.raw`\frac{1}{p_N(x)} \approx \delta \prod_{i=1}^{t} \frac{x-\alpha_i}{x-\beta_i} \quad \text{on } [-6, -2]`,
    ],
    fails:
      "It needs a five-point stencil on 1, 3, 7, 15, … lines. With a fit it is not symmetric, so use GMRES. The fit is made for eigenvalues of B below −2, and those of a wave equation reach past that.",
    cost: "On m lines, about 2tm tridiagonal solves with t poles, of which 2t log₂m must follow each other. The exact forms take about m log₂m.",
    sources: SOURCES,
    trial: {
      problem: { id: "poisson", grid: [31, 31] },
      runs: [undefined, 2, 1].map((poles) => ({
        solver: { id: "gmres" },
        preconditioner: poles ? { id: "cyclic-reduction", form: "rational", poles } : undefined,
      })),
      view: { panels: ["convergence", "rational-fit", "spectrum"] },
    },
  },

  *setUp(settings, owner) {
    const system = owner.keep(yield* lineSystemOf(owner.problem));
    const { B, isExact } = system;
    const levels = owner.keep(yield* levelsOf(B, system.levels, settings));
    owner.leaveUncounted("factors of lines");
    const adjointLevels = owner.lazily(() => levelsOf(adjointOfTridiagonal(B), system.levels, settings));
    const fitError = Math.max(...levels.map(({ error = 0 }) => error));
    const isSound = fitError === 0 && settings.form !== "plain";

    const notes = [
      settings.form === "plain" &&
        system.levels > 5 &&
        "From 63 lines the plain form drowns the right-hand side in rounding. The other forms do not.",
      !isExact && "The lines of this matrix are not all alike, so cyclic reduction solves with their mean.",
      fitError > 0 && !isDominant(B) && "B may have eigenvalues above −2, where the fit does not hold.",
    ];
    return {
      ...likeMatrix(owner.facts),
      isHermitian: isSound && isHermitian(system),
      bind: (space) => mapOf(settings.form === "plain" ? plain : buneman, system, levels, space),
      *bindAdjoint(space) {
        return mapOf(transposed, system, yield* adjointLevels(), space);
      },
      known: {
        image: isExact && isSound ? allOnes : undefined,
        eigenvalues: isExact && fitError > 0 ? () => eigenvaluesByModes(system, settings) : undefined,
      },
      report: {
        figures: { ...costOf(levels), ...(fitError > 0 && { fitError }) },
        notes: notes.filter((note) => note !== false),
      },
    };
  },
});

/** Of one application. */
function costOf(levels: readonly Level[]): Record<"tridiagonalSolves" | "depth", number> {
  const batches = Object.values(scheduleOf(levels)).flat();
  return {
    tridiagonalSolves: batches.reduce((sum, { level, count }) => sum + count * level.solvers.length, 0),
    depth: batches.reduce((sum, { level }) => sum + level.depth, 0),
  };
}

/** M⁻¹ divides by C and then reduces. Its adjoint divides last. */
function mapOf(reduction: Reduction, { B, coupling }: LineSystem, levels: readonly Level[], space: Space): LinearMap {
  const n = coupling.length;
  const divided = (values: Values): Values => {
    for (const part of partsOf(values))
      for (let at = 0; at < part.length; at += n) for (let i = 0; i < n; i++) part[at + i] /= coupling[i];
    return values;
  };
  const { tridiagonalSolves, depth } = costOf(levels);
  const batches = Object.values(scheduleOf(levels)).flat();
  // With a complex B the levels have counted both parts of a vector already.
  const entries = batches.reduce((sum, { level, count }) => sum + count * (level.entries + 3 * n), 0);
  return function* (r, z) {
    const y = space.read(r);
    const x = yield* reduction(B, levels, reduction === transposed ? y : divided(y));
    space.write(reduction === transposed ? divided(x) : x, z);
    space.countSolve(B.diagonal.im ? entries / 2 : entries);
    space.count(TRIDIAGONAL_SOLVES, tridiagonalSolves);
    space.count(DEPTH, depth);
  };
}
