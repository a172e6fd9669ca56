import type { Spec } from "../core/parameters.ts";
import type { VectorPicture } from "../core/picture.ts";
import { defineProblem } from "../core/problem-descriptor.ts";
import { formatNumber, plural } from "../format.ts";
import { extent, type Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import { assemble, spacingOf, type Stencil } from "../toolkit/grids/grid.ts";
import { separableProblem } from "../toolkit/grids/separable.ts";
import { recirculatingWind } from "../toolkit/grids/wind.ts";
import { gridParameter } from "../toolkit/parameters.ts";

/** The factor on one component of the velocity. `x` gives the coordinate along an axis, and `far` are those of the far walls. */
const PROFILES = {
  constant: () => 1,
  growing: (x, axis, isLast) => (isLast ? x(axis) : 1),
  quadratic: (x) => x(0) ** 2,
  radial: (x, axis) => x(axis),
  recirculating: (x, axis, _, far) => recirculatingWind(x(0) / far[0], x(1) / far[1])[axis],
} satisfies Record<
  string,
  (x: (axis: number) => number, axis: number, isLast: boolean, far: readonly number[]) => number
>;

const BLOCKS = { id: "block-jacobi" };

export const convectionDiffusion = defineProblem({
  id: "convection-diffusion",
  name: "Convection-diffusion",
  family: "Model problems",
  summary: "Flow: nonsymmetric, with complex eigenvalues when it is fast.",
  equation: "−Δu + v·∇u = f",
  terms: { reaction: "cu" },
  parameters: {
    grid: gridParameter([32, 32]),
    velocity: { kind: "per-axis", label: "Velocity", min: -1e9, max: 1e9, slider: [-300, 300], initial: [100, 50] },
    scheme: {
      kind: "choice",
      label: "Scheme",
      options: { central: "Central", upwind: "Upwind" },
      default: "central",
    },
    profile: {
      kind: "choice",
      label: "Flow",
      help: "A growing flow has the last component of its velocity multiplied by the last coordinate: (v₁, v₂y). A quadratic one has every component multiplied by the square of the first: x²(v₁, v₂). A radial one has each multiplied by its own: (v₁x, v₂y). A recirculating one turns clockwise about the middle, and comes with a b for a hot wall on the right.",
      options: {
        constant: "Constant",
        growing: "Growing",
        quadratic: "Quadratic",
        radial: "Radial",
        recirculating: "Recirculating",
      },
      default: "constant",
      rare: true,
    },
    reaction: {
      kind: "number",
      label: "Reaction c",
      help: "Adds cu to the left-hand side. A negative c moves the eigenvalues towards zero, and past it.",
      min: -1e9,
      max: 1e9,
      slider: [-400, 100],
      default: 0,
      rare: true,
    },
  },
  presets: [
    {
      name: "Double glazing",
      summary: "Air circles between a hot wall and cold ones.",
      values: { grid: [31, 31], velocity: [400, 400], scheme: "upwind", profile: "recirculating" },
      rhs: { id: "supplied" },
      runs: [{ solver: { id: "gmres" } }, { solver: { id: "gmres" }, preconditioner: { id: "ilu" } }],
      view: { panels: ["convergence", "solution", "spectrum"], step: 400 },
    },
    {
      name: "Growing flow",
      summary: "The velocity (1, 20y), where a Poisson solver makes the mesh irrelevant.",
      values: { grid: [31, 31], velocity: [1, 20], profile: "growing", reaction: 1 },
      rhs: { id: "solution-smooth", shape: "bump" },
      runs: [
        { solver: { id: "gmres" } },
        { solver: { id: "gmres", side: "left" }, preconditioner: { id: "fast-poisson" } },
        { solver: { id: "gmres" }, preconditioner: { id: "fast-poisson" } },
      ],
    },
    {
      name: "Quadratic flow",
      summary: "The velocity 2x²(1, 1), where Jacobi sweeps before GMRES save most of its work.",
      values: { grid: [30, 30], velocity: [2, 2], profile: "quadratic" },
      rhs: { id: "zero" },
      x0: { id: "ones" },
      runs: [0, 300].map((sweeps) => ({ solver: { id: "gmres", sweeps }, preconditioner: { id: "jacobi" } })),
    },
    {
      name: "Radial flow with reaction",
      summary: "3D and indefinite, for trying solvers within solvers.",
      values: { grid: [16, 16, 16], velocity: [68, 68, 68], profile: "radial", reaction: -346.8 },
      rhs: { id: "ones" },
      runs: [
        { solver: { id: "bicgstab" }, preconditioner: BLOCKS },
        {
          solver: { id: "bicgstab" },
          preconditioner: { id: "inner-solver", solver: { id: "bicgstab" }, preconditioner: BLOCKS },
        },
        {
          solver: { id: "fgmres", restart: 30 },
          preconditioner: { id: "inner-solver", solver: { id: "gmres", restart: 30 }, preconditioner: BLOCKS },
        },
      ],
      view: { convergence: { x: "matvecs" } },
    },
  ],
  opening: {
    suits: "nonsymmetric",
    runs: [
      { solver: { id: "gmres", restart: 30 } },
      { solver: { id: "gmres", restart: 30 }, preconditioner: { id: "chebyshev", degree: 9, interval: [3, 5] } },
      { solver: { id: "gmres", restart: 30 }, preconditioner: { id: "gmres-polynomial", degree: 9 } },
    ],
  },
  about: {
    idea: "Diffusion plus transport. With a constant velocity and central differences the eigenvalues leave the real axis once the cell Péclet number g passes 1, and fill a rectangle. Upwind differences add enough diffusion to keep them real.",
    formulas: [
      String.raw`g = \frac{vh}{2}, \qquad \text{central: } (-1-g,\; 2,\; -1+g), \qquad \text{upwind, } v>0\text{: } (-1-2g,\; 2+2g,\; -1)`,
      String.raw`\text{central: } \lambda_{pq} = 4 - 2\sqrt{1-g_x^2}\cos\frac{p\pi}{m_1+1} - 2\sqrt{1-g_y^2}\cos\frac{q\pi}{m_2+1}`,
    ],
    fails:
      "The matrix is far from normal, most of all near g = 1. A polynomial can then be small on every eigenvalue and still large as a matrix.",
    cost: "3, 5 or 7 entries a row.",
    sources: [
      "J. Zítko, Using successive approximations for improving the convergence of GMRES method",
      "H. C. Elman, D. J. Silvester and A. J. Wathen, Finite Elements and Fast Iterative Solvers",
    ],
  },

  check: (values) =>
    values.profile === "recirculating" && (values.grid as number[]).length !== 2
      ? { field: "profile", message: "a recirculating flow needs a grid of two axes" }
      : checkVelocity(values),

  *create({ grid, velocity, scheme, profile, reaction }) {
    const h = spacingOf(grid);
    const peclet = velocity.map((v) => (v * h) / 2);
    const [last, far] = [grid.length - 1, grid.map((points) => (points + 1) * h)];
    const pecletAt = (node: Int32Array, axis: number): number =>
      peclet[axis] * PROFILES[profile]((along) => (node[along] + 1) * h, axis, axis === last, far);
    // Upwinding is central differencing with |g| more diffusion.
    const diffusion = (g: number): number => (scheme === "upwind" ? 1 + Math.abs(g) : 1);
    const stencil: Stencil = {
      centre: (node) => grid.reduce((sum, _, axis) => sum + 2 * diffusion(pecletAt(node, axis)), 0) + reaction * h * h,
      neighbour: (node, axis, side) => -diffusion(pecletAt(node, axis)) + side * pecletAt(node, axis),
    };
    const corner = Int32Array.from(grid, (points) => points - 1);
    const problem =
      profile !== "constant"
        ? { matrix: yield* assemble(grid, stencil) }
        : yield* separableProblem({
            grid,
            centre: stencil.centre(corner),
            neighbours: grid.map((_, axis) => [
              stencil.neighbour(corner, axis, -1),
              stencil.neighbour(corner, axis, 1),
            ]),
          });
    const isCircling = profile === "recirculating";
    // Each other flow is fastest in the far corner, and this one at the middle of a wall.
    const fastest = (axis: number): Int32Array => (isCircling ? corner.with(axis, corner[axis] >> 1) : corner);
    const greatest = Math.max(...grid.map((_, axis) => Math.abs(pecletAt(fastest(axis), axis))));
    return {
      ...problem,
      ...(isCircling && { rhs: hotWall(grid, stencil) }),
      display: {
        regime: `cell Péclet number ${formatNumber(greatest)}`,
        ...(isCircling && { pictures: [{ name: "Temperature", draw: (x) => temperatureOf(grid, velocity, x) }] }),
      },
    };
  },
});

/** The b for u = 1 on the far wall of the first axis, and 0 on the others. */
function hotWall([nx, ny]: readonly number[], stencil: Stencil): Values {
  const re = new Float64Array(nx * ny);
  for (let j = 0; j < ny; j++) re[nx * (j + 1) - 1] = -stencil.neighbour(Int32Array.of(nx - 1, j), 0, 1);
  return { re };
}

function* temperatureOf(
  [width, height]: readonly number[],
  velocity: readonly number[],
  { re: cells }: Values,
): Task<VectorPicture> {
  const [x, y] = [0, 1].map(() => new Float64Array(cells.length));
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const wind = recirculatingWind((i + 1) / (width + 1), (j + 1) / (height + 1));
      [x[i + width * j], y[i + width * j]] = [velocity[0] * wind[0], velocity[1] * wind[1]];
    }
    yield;
  }
  const [low, high] = extent(cells);
  return {
    axes: { x: { title: "x", range: [0, 1] }, y: { title: "y", range: [0, (height + 1) / (width + 1)] } },
    raster: { width, height, cells },
    tone: "size",
    range: [Math.min(0, low), Math.max(1, high)],
    arrows: { x, y },
    quantity: "u",
    caption: `u runs from ${formatNumber(low, 2)} to ${formatNumber(high, 2)}. It is 1 on the right wall, and 0 on the others.`,
  };
}

export function checkVelocity({ grid, velocity }: Spec): { field: string; message: string } | undefined {
  const [axes, given] = [(grid as number[]).length, (velocity as number[]).length];
  if (axes === given) return undefined;
  return { field: "velocity", message: `needs one number per axis: ${plural(axes, "number")}, not ${given}` };
}
