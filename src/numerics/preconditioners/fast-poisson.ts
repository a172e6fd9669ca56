import { definePreconditioner } from "../core/preconditioner.ts";
import { waveTermOf } from "../core/problem.ts";
import { partsOf, type Values } from "../linalg/values.ts";
import type { Workspace } from "../linalg/workspace.ts";
import { ROWS_PER_PAUSE, type Task } from "../task.ts";
import { pointsOf, requireGrid } from "../toolkit/grids/grid.ts";
import { eigensystem, laplacian } from "../toolkit/grids/separable.ts";
import { sineTransform, sineTransformCost } from "../toolkit/grids/sine-transform.ts";

export const fastPoisson = definePreconditioner({
  id: "fast-poisson",
  name: "Fast Poisson solver",
  family: "Solves of a simpler problem",
  summary: "Inverts −Δ exactly. For diffusion, the steps then ignore the mesh.",
  parameters: {},
  about: {
    idea: "Products of sines are the eigenvectors of the Poisson matrix, so it is inverted by a sine transform, a division and the same transform again. Along the longest axis a tridiagonal solve does the same for less. Any other elliptic operator of second order, with the same walls, differs from −Δ by a bounded factor, however fine the grid. For −∇·(a∇u) the eigenvalues of M⁻¹A lie between the extremes of a.",
    formulas: [
      String.raw`M^{-1} = S\,\operatorname{diag}(\mu)^{-1} S, \qquad \mu_{pq} = 4 - 2\cos\frac{p\pi}{m_1+1} - 2\cos\frac{q\pi}{m_2+1}`,
    ],
    fails: "It needs a grid. The steps still grow with the contrast in a, with the velocity and with the wavenumber.",
    cost: "Two sine transforms by FFT, and a tridiagonal solve on each line: of order n log n for n unknowns. Sides of 2ᵏ − 1 points are the cheapest.",
    sources: [],
  },

  *setUp(_, system) {
    const grid = requireGrid(system.problem, "The fast Poisson solver");
    const waveTerm = waveTermOf(system.problem) ?? 0;
    const mu = system.keep((yield* eigensystem(laplacian(grid)))!.values.re);
    const longest = grid.lastIndexOf(Math.max(...grid));
    const others = [...grid.keys()].filter((axis) => axis !== longest);
    const solveLines = yield* lineSolver(grid, longest, system);
    // For Poisson, and for Helmholtz between reflecting walls, M = A + (kh)²I.
    const known = system.facts.isHermitian ? yield* system.closedForm() : undefined;
    const isShiftOfA = known?.values.re.every((lambda, i) => Math.abs(lambda + waveTerm - mu[i]) <= 1e-10 * mu[i]);
    function* image({ re }: Values): Task<Values> {
      return { re: re.map((lambda) => lambda / (lambda + waveTerm)) };
    }
    return {
      form: "fixed",
      isComplex: false,
      isHermitian: true,
      sign: 1,
      bind: (space) =>
        function* (r, z) {
          const modes = yield* sineTransform(grid, space.read(r), others);
          partsOf(modes).forEach(solveLines);
          space.write(yield* sineTransform(grid, modes, others), z);
          space.countSolve(2 * sineTransformCost(grid, others) + 2 * space.length);
          yield;
        },
      known: isShiftOfA ? { image } : {},
    };
  },
});

/** For each sine mode of the other axes, the Poisson matrix along this one is tridiag(−1, d, −1). Solves them all in place. */
function* lineSolver(grid: readonly number[], axis: number, owner: Workspace): Task<(x: Float64Array) => void> {
  const d = (yield* eigensystem(laplacian(grid.with(axis, 1))))!.values.re;
  const [n, stride] = [pointsOf(grid), pointsOf(grid.slice(0, axis))];
  const slab = stride * grid[axis];
  const inversePivot = owner.keep(new Float64Array(n));
  for (let i = 0; i < n; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    const line = (i % stride) + stride * Math.floor(i / slab);
    inversePivot[i] = 1 / (d[line] - (i % slab < stride ? 0 : inversePivot[i - stride]));
  }
  return (x) => {
    for (let start = 0; start < n; start += slab) {
      const end = start + slab;
      for (let i = start; i < end; i++) x[i] = inversePivot[i] * (i < start + stride ? x[i] : x[i] + x[i - stride]);
      for (let i = end - stride - 1; i >= start; i--) x[i] += inversePivot[i] * x[i + stride];
    }
  };
}
