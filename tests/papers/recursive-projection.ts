// The settings of both texts on the recursive projection method.
import { solveOne } from "../support/numerics.ts";
import { runExperiment } from "../support/run.ts";

const given = (problem, base, maxIterations = 5000) => ({
  setting: { problem, rhs: { id: "random", seed: 12345, reordered: true }, stop: { tolerance: 1e-8, maxIterations } },
  base,
});
const band = (width) => ({ id: "banded", width });
const [grid, ordering] = [[10, 10], "cuthill-mckee"];

export const POISSON = given({ id: "poisson", grid, ordering }, band(5));
export const HELMHOLTZ = given({ id: "helmholtz", grid, wavenumber: Math.sqrt(48.4), ordering }, band(5));
export const lines = (points) => given({ id: "poisson", grid: [points, points] }, band(1));
/** West is −1 − g, and east −1 + g. */
export const flow = (g) => given({ id: "convection-diffusion", grid, velocity: [22 * g, 0] }, band(0));
export const wide = (squared) =>
  given({ id: "helmholtz", grid: [50, 50], wavenumber: Math.sqrt(squared) }, band(10), 2000);

export const FAILS = Infinity;
export const stepsIn = ({ status, iterations }) => (status === "converged" ? iterations : FAILS);
export const rpms = ({ setting, base }, list) =>
  runExperiment({
    ...setting,
    runs: list.map((values) => ({ solver: { id: "rpm", ...values }, preconditioner: base })),
  }).runs;
export const rpm = (problem, values) => rpms(problem, [values])[0];
export const sweep = (problem, values, counts) =>
  rpms(
    problem,
    counts.map((deflate) => ({ ...values, deflate })),
  ).map(stepsIn);
export const nested = ({ setting, base }, restart, values) =>
  solveOne(setting, { id: "fgmres", restart }, { id: "rpm-steps", base, ...values });
