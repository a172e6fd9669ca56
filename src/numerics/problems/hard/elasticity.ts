import type { RasterPicture } from "../../core/picture.ts";
import { defineProblem } from "../../core/problem-descriptor.ts";
import { hypot } from "../../elementary/powers.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import type { Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

const byComponents = {
  id: "components",
  block: { id: "inner-solver", solver: { id: "cg" }, tolerance: 0.25, preconditioner: { id: "jacobi" } },
};

export const elasticity = defineProblem({
  id: "elasticity",
  name: "Elastic cube",
  family: "Other equations",
  summary: "A solid sags under its weight: three displacements at each node.",
  equation: "−μΔu − (λ + μ)∇∇·u = f",
  parameters: {
    cells: {
      kind: "number",
      label: "Cells a side",
      integer: true,
      min: 2,
      max: 58,
      slider: [2, 32],
      logarithmic: true,
      default: 12,
    },
    ratio: {
      kind: "number",
      label: "Poisson's ratio",
      help: "Steel has 0.3. Near 0.5 the solid keeps its volume, as rubber does, and the components are tied ever closer.",
      min: 0,
      below: 0.5,
      slider: [0, 0.49],
      default: 0.4,
    },
  },
  opening: {
    suits: "definite",
    rhs: { id: "supplied" },
    runs: [
      { solver: { id: "cg" } },
      { solver: { id: "cg" }, preconditioner: { id: "components" } },
      { solver: { id: "fcg", directions: 1 }, preconditioner: byComponents },
    ],
  },
  about: {
    idea: "A cube is held on all its faces, and sags under its own weight, which is the right-hand side that comes with it. The elements are trilinear. All displacements along x come first, then those along y, and then z. Each diagonal block is much like Poisson's matrix, and together they are as good a preconditioner on any mesh. It stands in for the model of a mine in Notay's paper, which does not define it.",
    formulas: [
      String.raw`-\mu\,\Delta u - (\lambda+\mu)\,\nabla(\nabla\cdot u) = (0, 0, -1)^T, \qquad \mu = \frac{1}{2(1+\nu)}, \quad \lambda = \frac{2\mu\nu}{1-2\nu}`,
    ],
    fails:
      "As ν nears ½, the blocks off the diagonal matter as much as those on it, and preconditioning by components loses its grip.",
    cost: "51 entries a row, and 3(cells − 1)³ rows.",
    sources: ["Y. Notay, Flexible conjugate gradients"],
  },

  *create({ cells, ratio }) {
    const [m, h, mu] = [cells - 1, 1 / cells, 1 / (2 * (1 + ratio))];
    const [nodes, both] = [m * m * m, mu / (1 - 2 * ratio)]; // both = λ + μ
    // On a line, by the offset of the neighbour: stiffness, mass, and the first derivative.
    const [K, M, C] = [
      [-1 / h, 2 / h, -1 / h],
      [h / 6, (4 * h) / 6, h / 6],
      [-0.5, 0, 0.5],
    ];
    const stencils = AXES.map((p) =>
      AXES.flatMap((q) =>
        OFFSETS.flatMap((offset) => {
          const product = (factorOn: (axis: number) => number[]): number =>
            offset.reduce((sum, step, axis) => sum * factorOn(axis)[step + 1], 1);
          const along = (own: number): number => product((axis) => (axis === own ? K : M));
          const entry =
            p === q
              ? mu * (along(0) + along(1) + along(2)) + both * along(p)
              : -both * product((axis) => (axis === p || axis === q ? C : M));
          return p === q || entry !== 0 ? [{ q, offset, entry }] : [];
        }),
      ),
    );
    const matrix = yield* buildCsr({ rows: 3 * nodes, cols: 3 * nodes, room: 153 * nodes }, (row, index) => {
      const node = index % nodes;
      const [i, j, k] = [node % m, Math.floor(node / m) % m, Math.floor(node / (m * m))];
      for (const { q, offset, entry } of stencils[Math.floor(index / nodes)]) {
        const [x, y, z] = [i + offset[0], j + offset[1], k + offset[2]];
        if (Math.min(x, y, z) >= 0 && Math.max(x, y, z) < m) row.add(q * nodes + x + m * (y + m * z), entry);
      }
    });
    return {
      matrix,
      rhs: { re: new Float64Array(3 * nodes).fill(-h * h * h, 2 * nodes) },
      display: { pictures: [{ name: "Displacement", draw: (u) => middleCut(u, m) }] },
    };
  },
});

const AXES = [0, 1, 2];
const STEPS = [-1, 0, 1];
const OFFSETS = STEPS.flatMap((z) => STEPS.flatMap((y) => STEPS.map((x) => [x, y, z])));

function* middleCut({ re }: Values, m: number): Task<RasterPicture> {
  const [x, y, z] = AXES.map((axis) =>
    Float64Array.from(
      { length: m * m },
      (_, cell) => re[(cell % m) + m * ((m >> 1) + m * (Math.floor(cell / m) + m * axis))],
    ),
  );
  const range = [0.5 / (m + 1), 1 - 0.5 / (m + 1)] as const;
  return {
    raster: { width: m, height: m, cells: x.map((along, cell) => hypot(hypot(along, y[cell]), z[cell])) },
    axes: { x: { title: "x", range }, y: { title: "z", range } },
    quantity: "|u|",
    tone: "size",
    arrows: { x, y: z },
    caption: "The displacement on an upright cut through the middle.",
  };
}
