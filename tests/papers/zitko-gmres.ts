// The problem of J. Zítko, Using successive approximations for improving the convergence of GMRES method.
import { expect } from "vitest";
import { runExperiment } from "../support/run.ts";

/** −Δx + 2s²x_s + 2s²x_t = 0, from a start of ones. */
export const flow = (N, stop) => ({
  problem: { id: "convection-diffusion", grid: [N, N], velocity: [2, 2], profile: "quadratic" },
  rhs: { id: "zero" },
  x0: { id: "ones" },
  stop: { maxIterations: 40_000, ...stop },
});

/** ‖x‖ < 1e-5, where ‖x₀‖ = 100. */
export const LARGE = flow(100, { tolerance: 1e-7, criterion: "error" });

export const JACOBI = { id: "jacobi" };
export const sor = (omega) => ({ id: "sor", omega });
export const swept = (sweeps, restart, preconditioner) => ({
  solver: { id: "gmres", side: "left", sweeps, restart },
  preconditioner,
});

/** The steps that follow the sweeps. The runs share one experiment, and so one exact solution. */
export function stepsAfterSweeps(setting, runs) {
  return runExperiment({ ...setting, runs }).runs.map(({ status, message, iterations }, i) => {
    expect(status, message).toBe("converged");
    return iterations - (runs[i].solver.sweeps ?? 0);
  });
}
