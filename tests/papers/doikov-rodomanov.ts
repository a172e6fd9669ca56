// The set-ups for Doikov and Rodomanov, Polynomial preconditioning for gradient methods.
import { stepsOf, withSetting } from "../support/numerics.ts";

export const on = (id, more) => ({ problem: { id, ...more }, stop: { maxIterations: 100_000 } });

export const problemOf = (setting) =>
  withSetting(setting, function* ({ problem }) {
    return problem;
  });

export const GM = { id: "gradient", adaptive: false };
export const FGM = { id: "fast-gradient", adaptive: false };
export const adaptive = (solver) => ({ ...solver, adaptive: true });

/** The steps with a family of polynomials, at each degree. */
export const stepsWith = (setting, solver, id = "symmetric", degrees = [0, 1, 2]) =>
  degrees.map((degree) => stepsOf(setting, solver, { id, degree }));
