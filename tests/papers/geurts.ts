// The flows of Geurts, van Buuren and Lu, Application of polynomial preconditioners to conservation laws.
import { airfoil as descriptor } from "../../src/numerics/problems/airfoil/airfoil.ts";
import { finish } from "../../src/numerics/task.ts";
import { sweepsInPseudoTime } from "../../src/numerics/toolkit/trials.ts";
import { solveOne } from "../support/numerics.ts";

export const polynomial = (name, base) => ({
  id: name[0] === "N" ? "neumann" : "chebyshev",
  degree: Number(name.slice(1)),
  interval: "column-norm",
  base,
});

/** "C3" is Chebyshev's polynomial of degree 3 on Jacobi, and "N3" Neumann's. */
export function burgers(cells, viscosity, name) {
  const run = solveOne({ problem: { id: "burgers", cells, viscosity } }, "bdf2", polynomial(name, { id: "jacobi" }), {
    solution: true,
  });
  return {
    ...run,
    newton: run.inner[0].iterations,
    middle: run.solution[cells / 2 - 1 + (cells - 1) * (cells / 2 - 1)],
  };
}

/** With degree + 1 terms of Neumann's sum, or by a run of its own. */
export function airfoil(fields, degreeOrRun, maxIterations = 5000) {
  const { solver, preconditioner } = typeof degreeOrRun === "number" ? sweepsInPseudoTime(degreeOrRun) : degreeOrRun;
  const setting = { problem: { id: "airfoil", ...fields }, stop: { tolerance: 1e-7, maxIterations } };
  return solveOne(setting, solver, preconditioner, { solution: true });
}

export const airfoilOf = (fields) => finish(descriptor.create({ rings: 16, mach: 0.8, incidence: 1.25, ...fields }));

/** What the pictures say of a state. */
export function shownOf(fields, solution) {
  const [mach, pressure, surface] = airfoilOf(fields).display.pictures.map((picture) =>
    finish(picture.draw({ re: Float64Array.from(solution) })),
  );
  const lift = Number(/coefficient is (.*)\.$/.exec(surface.caption)[1].replace("−", "-"));
  return { mach, pressure, surface, lift };
}

export function explicitSteps(viscosity) {
  const setting = { problem: { id: "burgers", cells: 100, viscosity }, stop: { maxIterations: 40_000 } };
  return solveOne(setting, "runge-kutta").iterations;
}
