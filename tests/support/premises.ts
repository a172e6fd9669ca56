// What a case may ask of a method, where its descriptor does not say. Each is found by trying the method once.
import { preconditioners } from "../../src/experiment/registries/preconditioners.ts";
import { solvers } from "../../src/experiment/registries/solvers.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { applyPlan } from "./honesty.ts";
import { range, systemOf, withPreconditioner, withSetting } from "./numerics.ts";
import { apply, denseOf, dot, modulus, norm, pairsOf, subtract } from "./oracle.ts";

const PROBE = { problem: { id: "variable-diffusion", grid: [3, 4] }, stop: { maxIterations: 1 } };

function remembered(ask) {
  const answers = new Map();
  return (spec) => {
    const key = JSON.stringify(spec);
    if (!answers.has(key)) answers.set(key, ask(spec));
    return answers.get(key);
  };
}

/** One step of a solver alone, or of GMRES with a preconditioner. */
const tried = remembered((spec) => {
  const run = readRun(solvers.find(spec?.id) ? { solver: spec } : { solver: { id: "gmres" }, preconditioner: spec });
  return withSetting(PROBE, (...system) => solveRun(...system, run));
});

/** It takes only a grid, and only one of 1, 3, 7, … lines: it refuses four, and names a grid that fits. */
export const needsLines = (spec) => tried(spec).leads.some(({ changes }) => "problem.grid" in changes);

/** It takes only a matrix whose diagonal shows two blocks. */
export const needsSaddle = (spec) => tried(spec).message.includes("where the first block ends");

/** For such methods, this trades a problem's grid for one that fits, or the problem for a saddle point. */
export function onGridFor(spec, problem, grid) {
  if (needsSaddle(spec)) return { id: "stokes", cells: 3, wind: problem.id === "convection-diffusion" ? 9 : 0 };
  return problem.grid && needsLines(spec) ? { ...problem, grid } : problem;
}

/** The solver's step minimises the energy error or the residual along M⁻¹r, so that r₁ ⊥ r₀ or r₁ ⊥ Ar₀. */
export const searchesLine = remembered((solver) => {
  const system = systemOf(PROBE);
  const [A, b] = [denseOf(system.A), pairsOf(system.b)];
  const r = subtract(b, apply(A, pairsOf(tried(solver).x)));
  return [b, apply(A, b)].some((v) => modulus(dot(v, r)) < 1e-12 * norm(v) * norm(r));
});

/** M is lower triangular, and not diagonal. */
export const sweepsForward = remembered((preconditioner) => {
  if (!preconditioner || tried(preconditioner).status === "refused") return false;
  const [first, last] = withPreconditioner(PROBE, preconditioner, function* (preconditioned) {
    const reached = [];
    for (const j of [0, 11]) {
      const unit = range(12, (i) => [Number(i === j), 0]);
      reached.push((yield* applyPlan(preconditioned, unit)).filter(modulus).length);
    }
    return reached;
  });
  return first > 1 && last === 1;
});

/** It changes from step to step, and what it imitates is no preconditioner at all. */
export function imitatesIdentity(preconditioner) {
  const values = readRun({ solver: { id: "gmres" }, preconditioner }).preconditioner;
  const pictured = values && preconditioners.of(values).picturedAs?.(values, () => false);
  return pictured !== undefined && !pictured.solver && !pictured.preconditioner;
}
