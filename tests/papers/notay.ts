// The settings of Notay, Flexible conjugate gradients.
export const EPSILONS = [0.01, 0.1, 1 / 7, 1 / 4, 1 / 3, 1 / 2];

const size = 10_000;
export const CASES = [{ to: 5 }, { to: 50 }, { to: 10, outliers: 1, outlier: 0.01 }].map((bulk) => ({
  problem: { id: "spectrum", size, ...bulk },
  stop: { criterion: "energy-error", maxIterations: 999 },
}));

export const jump = (cells) => ({
  problem: { id: "jump", quarter: cells / 4 },
  rhs: { id: "supplied" },
  stop: { maxIterations: 999 },
});

export const fcg = (directions, rule) => ({ id: "fcg", directions: Math.min(directions, 1000), rule });
export const schwarz = (tolerance) => ({ id: "schwarz", tolerance });

export const cube = (cells = 12) => ({ problem: { id: "elasticity", cells }, rhs: { id: "supplied" } });
export const byComponents = (tolerance) => ({
  id: "components",
  block: { id: "inner-solver", solver: { id: "cg" }, tolerance, preconditioner: { id: "jacobi" } },
});
