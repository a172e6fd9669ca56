import { interpreter, scripted } from "../core/code/script.ts";
import { defineProblem } from "../core/problem-descriptor.ts";

export const ownProblem = defineProblem({
  ...scripted(`% Poisson's equation on n by n points.
n = 24;  % slider 4 64
e = ones(n, 1);
T = spdiags([-e 2*e -e], -1:1, n, n);
A = kron(speye(n), T) + kron(T, speye(n));
grid = [n n];
`),
  id: "own",
  name: "Your code",
  summary: "A matrix from a few lines of MATLAB or Octave.",
  equation: "A x = b",
  about: {
    idea: "A script leaves the matrix in A: full or sparse, real or complex, square or tall. It may also leave b, and grid, the points per axis. A line such as “n = 24; % slider 4 64” makes a slider.",
    formulas: [String.raw`Ax = b`],
    fails: "The lab has no formula for the eigenvalues, so beyond about a thousand unknowns it shows Ritz values.",
    cost: "The script runs once for each value of its sliders. The solvers then work on the lab's own kernels.",
    sources: [],
  },

  *create(script) {
    return yield* (yield* interpreter()).problemOf(script);
  },
});
