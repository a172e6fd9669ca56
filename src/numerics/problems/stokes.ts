import type { VectorPicture } from "../core/picture.ts";
import { defineProblem } from "../core/problem-descriptor.ts";
import { formatNumber } from "../format.ts";
import { buildCsr, type CsrBuilder } from "../linalg/sparse/builder.ts";
import type { Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import { recirculatingWind } from "../toolkit/grids/wind.ts";

const [minres, gmres] = [{ id: "minres" }, { id: "gmres" }];
const SIDES = [-1, 1] as const;

/** Where the unknowns of N × N cells lie. Component 0 of the velocity is on the faces between columns, and 1 between rows. */
class Staggered {
  readonly faces: number;

  constructor(readonly N: number) {
    this.faces = N * (N - 1);
  }

  /** The velocity on the far face of cell (i, j). There is none on a wall. */
  face(component: number, i: number, j: number): number | undefined {
    const [width, height] = [this.N - 1 + component, this.N - component];
    return i < 0 || j < 0 || i >= width || j >= height ? undefined : component * this.faces + i + width * j;
  }

  cell(i: number, j: number): number {
    return 2 * this.faces + i + this.N * j;
  }
}

export const stokes = defineProblem({
  id: "stokes",
  name: "Stokes flow",
  family: "Model problems",
  summary: "A saddle point: velocities and pressures in a cavity under a moving lid.",
  equation: "−Δu + ∇p = 0, ∇·u\u00a0=\u00a00",
  terms: { wind: "w·∇u" },
  parameters: {
    cells: {
      kind: "number",
      label: "Cells per side",
      integer: true,
      min: 2,
      max: 800,
      slider: [2, 64],
      default: 16,
      axes: 2,
    },
    wind: {
      kind: "number",
      label: "Wind",
      help: "The strength of a given, recirculating flow w that carries u along. With it these are Oseen's equations, which are not symmetric.",
      min: -1e6,
      max: 1e6,
      slider: [0, 200],
      default: 0,
    },
    pinned: {
      kind: "flag",
      label: "Pin a pressure",
      help: "The pressure is fixed only up to a constant. This sets that of the last cell to 0. Without it the matrix is singular, and the pressure's part of b must sum to 0.",
      default: true,
    },
  },
  presets: [
    {
      name: "Oseen flow",
      summary: "With wind, and a block triangular preconditioner.",
      values: { cells: 16, wind: 20, pinned: true },
      rhs: { id: "supplied" },
      runs: ["exact", "identity", "diagonal"].map((schur) => ({
        solver: gmres,
        preconditioner: { id: "block", form: "triangular", schur },
      })),
    },
  ],
  opening: {
    suits: "indefinite",
    rhs: { id: "supplied" },
    runs: [{ solver: minres }, { solver: minres, preconditioner: { id: "block", schur: "identity" } }],
  },
  about: {
    idea: "Slow flow in a square whose lid moves to the right. Velocities lie on the faces of the cells and pressures in their middles. The pressure has no equation of its own: it is the multiplier that keeps the flow free of sources. So the matrix has a zero block, and one negative eigenvalue for each pressure.",
    formulas: [
      String.raw`A = \begin{pmatrix} F & B^T \\ B & 0 \end{pmatrix}, \qquad F \approx -\Delta + w\cdot\nabla, \qquad B \approx -\operatorname{div}`,
    ],
    fails:
      "CG does not apply, and the zero diagonal defeats Jacobi. Pinning one pressure leaves a small eigenvalue that falls like h².",
    cost: "Up to 7 entries a row.",
    sources: ["H. C. Elman, D. J. Silvester and A. J. Wathen, Finite Elements and Fast Iterative Solvers"],
  },

  *create({ cells: N, wind, pinned }) {
    const mesh = new Staggered(N);
    const [split, rows] = [2 * mesh.faces, 2 * mesh.faces + N * N - Number(pinned)];
    const b = new Float64Array(rows);
    function momentum(row: CsrBuilder, at: number): void {
      const component = Number(at >= mesh.faces);
      const [width, place] = [N - 1 + component, at - component * mesh.faces];
      const [i, j] = [place % width, Math.floor(place / width)];
      const w = recirculatingWind((i + 1 - component / 2) / N, (j + 0.5 + component / 2) / N);
      row.add(at, 4);
      for (const axis of [0, 1]) {
        for (const side of SIDES) {
          const coefficient = -1 + (side * wind * w[axis]) / (2 * N);
          const neighbour = mesh.face(component, i + side * (1 - axis), j + side * axis);
          if (neighbour !== undefined) row.add(neighbour, coefficient);
          if (neighbour !== undefined || axis === component) continue;
          // A neighbour beyond a wall is the mirror image of this one about the wall's value.
          row.add(at, -coefficient);
          if (component === 0 && side > 0) b[at] = -2 * coefficient;
        }
      }
      const beyond = mesh.cell(i + 1 - component, j + component);
      row.add(mesh.cell(i, j), -1);
      if (beyond < rows) row.add(beyond, 1);
    }
    function continuity(row: CsrBuilder, at: number): void {
      const [i, j] = [(at - split) % N, Math.floor((at - split) / N)];
      for (const component of [0, 1]) {
        const [near, far] = [mesh.face(component, i - 1 + component, j - component), mesh.face(component, i, j)];
        if (near !== undefined) row.add(near, 1);
        if (far !== undefined) row.add(far, -1);
      }
    }
    const regime = [
      !pinned && "singular: p is free up to a constant",
      wind !== 0 && `cell Péclet number up to ${formatNumber(Math.abs(wind) / N)}`,
    ];
    return {
      matrix: yield* buildCsr({ rows, cols: rows, room: 6 * rows }, (row, at) =>
        (at < split ? momentum : continuity)(row, at),
      ),
      rhs: { re: b },
      saddle: { split, hasFreeConstant: !pinned },
      display: {
        regime: regime.filter(Boolean).join("; ") || undefined,
        pictures: [{ name: "Flow", draw: (x) => flowOf(mesh, x) }],
      },
    };
  },
});

/** The pressure in the two corners under the lid has no bound, so the colours end at this share of the cells. */
const IN_KEY = 0.97;

function* flowOf(mesh: Staggered, { re: x }: Values): Task<VectorPicture> {
  const { N } = mesh;
  const [pressure, ...arrows] = [0, 1, 2].map(() => new Float64Array(N * N));
  const at = (place: number | undefined): number => x[place ?? -1] ?? 0;
  for (let j = 0; j < N; j++) {
    for (let i = 0; i < N; i++) {
      pressure[i + N * j] = N * at(mesh.cell(i, j));
      for (const c of [0, 1]) arrows[c][i + N * j] = (at(mesh.face(c, i - 1 + c, j - c)) + at(mesh.face(c, i, j))) / 2;
    }
    yield;
  }
  const mean = pressure.reduce((sum, p) => sum + p) / (N * N);
  const cells = pressure.map((p) => p - mean);
  const reach = cells.map(Math.abs).sort()[Math.floor(IN_KEY * (N * N - 1))];
  return {
    axes: { x: { title: "x", range: [0, 1] }, y: { title: "y", range: [0, 1] } },
    raster: { width: N, height: N, cells },
    tone: "signed",
    range: reach > 0 ? [-reach, reach] : undefined,
    arrows: { x: arrows[0], y: arrows[1] },
    quantity: "pressure",
    caption: "The pressure about its mean, and the velocity. The key leaves out the largest pressures.",
  };
}
