import { expect } from "vitest";
import { solvers } from "../../src/experiment/registries/solvers.ts";
import { lookUp } from "../../src/experiment/run-spec.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { valuesFromJson } from "../../src/numerics/linalg/values.ts";
import { systemOf, withPreconditioner } from "./numerics.ts";
import { apply, denseOf, distance, dot, modulus, norm, pair, pairsOf, solveDirectly, subtract } from "./oracle.ts";

const ROUNDING = 1e-14;
const numbersIn = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(numbersIn) : [value]);

/** M⁻¹v, as a solver gets it. */
export function applyPlan({ system, plan }, v) {
  return system.lend(true, function* (space, A) {
    const z = space.vector();
    yield* plan.bind(space, A)(space.vectorOf(valuesFromJson(v)), z);
    return pairsOf(space.read(z));
  });
}

/** Holds a result with solutions to what every result promises. Whatever it claims is recomputed from x. */
export function checkResult(experiment, result) {
  const { runs, ...setting } = experiment;
  const { tolerance = 1e-6, maxIterations = 1000 } = setting.stop ?? {};
  const system = systemOf(setting);
  const [A, b, x0] = [denseOf(system.A), pairsOf(system.b), pairsOf(system.x0)];
  const residualOf = (x) => subtract(b, apply(A, x));
  const sizes = (v) => v.map((z) => [modulus(z), 0]);
  /** The error that rounding leaves in any computed b − Ax. */
  const noiseOf = (x) => ROUNDING * (norm(apply(A.map(sizes), sizes(x))) + norm(b)) + 1e-322;

  /** The criterion's numerator, its denominator, and the rounding error of the numerator. */
  function measure(x, preconditioner, solver, criterion = setting.stop?.criterion ?? "residual") {
    if (criterion === "residual") return [norm(residualOf(x)), norm(b) || norm(residualOf(x0)), noiseOf(x)];
    if (criterion === "first-residual") return [norm(residualOf(x)), norm(residualOf(x0)), noiseOf(x) + noiseOf(x0)];
    const units = A.map((_, j) => A.map((__, i) => [Number(i === j), 0]));
    if (criterion === "own-residual") {
      return withPreconditioner(setting, preconditioner, function* ({ system, plan }) {
        const side = solvers.of(solver).theory(solver, plan).side;
        if (side === "right") return measure(x, preconditioner, solver, "first-residual");
        if (side === "weighted") return measure(x, preconditioner, solver, "weighted-residual");
        const left = side === "left" ? plan : (yield* plan.factoring.halves(side === "split")).left;
        const norms = [];
        for (const v of [residualOf(x), residualOf(x0), ...units])
          norms.push(norm(yield* applyPlan({ system, plan: left }, v)));
        return [norms[0], norms[1], (noiseOf(x) + noiseOf(x0)) * Math.hypot(...norms.slice(2))];
      });
    }
    if (criterion === "preconditioned-residual") {
      return withPreconditioner(setting, preconditioner, function* (preconditioned) {
        const norms = [];
        for (const v of [residualOf(x), b, residualOf(x0), ...units])
          norms.push(norm(yield* applyPlan(preconditioned, v)));
        return [norms[0], norms[1] || norms[2], noiseOf(x) * Math.hypot(...norms.slice(3))];
      });
    }
    if (criterion === "weighted-residual") {
      return withPreconditioner(setting, preconditioner, function* (preconditioned) {
        const sizes = [];
        for (const v of [residualOf(x), residualOf(x0), ...units]) {
          const unit = v.map((z) => z.map((part) => part / (norm(v) || 1)));
          sizes.push(norm(v) * Math.sqrt(modulus(dot(unit, yield* applyPlan(preconditioned, unit)))));
        }
        return [sizes[0], sizes[1], (noiseOf(x) + noiseOf(x0)) * Math.hypot(...sizes.slice(2))];
      });
    }
    const exact = solveDirectly(A, b);
    const size = (e) => (criterion === "error" ? norm(e) : Math.sqrt(modulus(dot(e, apply(A, e)))));
    const gain = Math.hypot(...units.map((unit) => size(solveDirectly(A, unit))));
    return [size(subtract(x, exact)), size(subtract(x0, exact)), gain * noiseOf(exact)];
  }

  result.runs.forEach((run, i) => {
    const { status, message, iterations, residuals, trueResidual, solution } = run;
    const x = Array.from(system.order ?? solution.keys(), (given) => pair(solution[given]));
    expect(numbersIn(run).filter((value) => typeof value === "number" && !Number.isFinite(value))).toEqual([]);
    // A user is told by that name what the code has made.
    expect(`${message.replace(/'s code, .* has NaN in it/, "")} ${run.notes ?? ""}`).not.toMatch(
      /NaN|Infinity|∞|undefined|about −/,
    );
    expect(residuals).toHaveLength(iterations + 1);
    expect(iterations).toBeLessThanOrEqual(maxIterations);
    if (status === "limit") expect(iterations).toBe(maxIterations);
    if (status === "refused") expect(iterations).toBe(0);
    if (iterations === 0) expect(distance(x, x0)).toBe(0);

    // Where these dense sums overflow they prove nothing, and each comparison with NaN is false.
    const reference = norm(b) || norm(residualOf(x0)) || 1;
    const truth = Math.min(Number.MAX_VALUE, norm(residualOf(x)) / reference);
    const gap = Math.abs(trueResidual - truth) - 1e-10 * truth - noiseOf(x) / reference - (truth * 1e-322) / reference;
    expect(gap > 0, `trueResidual is ${trueResidual}, not ${truth}`).toBe(false);
    if (status !== "converged") return;
    const spec = readRun({ solver: { id: "cg" }, ...runs[i] });
    const [size, first, noise] = measure(x, lookUp(spec).preconditioner, spec.solver);
    expect(size > tolerance * first * (1 + 1e-10) + noise, `converged at ${size / first}`).toBe(false);
  });
}
