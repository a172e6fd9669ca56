import { defineProblem } from "../../core/problem-descriptor.ts";
import type { Problem } from "../../core/problem.ts";
import { formatNumber } from "../../format.ts";
import { complex, div } from "../../linalg/complex.ts";
import { CsrBuilder } from "../../linalg/sparse/builder.ts";
import type { Task } from "../../task.ts";
import { currentPicture } from "./current.ts";
import { CONDUCTIVITY, PERMEABILITY, Plate, type Terms } from "./plate.ts";

const NODES_PER_PAUSE = 256;
const withIlu = (id: string) => ({ solver: { id }, preconditioner: { id: "ilu" } });

export const eddyCurrent = defineProblem({
  id: "eddy-current",
  name: "Eddy currents",
  family: "Other equations",
  summary: "A metal plate in an alternating magnetic field: 3D, complex and nonsymmetric.",
  equation: "curl curl H = iωμσH",
  parameters: {
    layers: {
      kind: "number",
      label: "Layers",
      help: "Cubes through the thickness of the plate. Each side has twice as many.",
      integer: true,
      min: 1,
      max: 32,
      slider: [2, 12],
      default: 4,
    },
    frequency: {
      kind: "number",
      label: "Frequency, Hz",
      help: "The higher it is, the closer the current keeps to the surface.",
      min: 1e-6,
      max: 1e9,
      slider: [0.05, 500],
      logarithmic: true,
      default: 50,
    },
    grounded: {
      kind: "flag",
      label: "Grounded",
      help: "Fixes the potential at one corner. Without that any constant can be added to it, and the matrix is singular.",
      default: true,
    },
    hole: {
      kind: "choice",
      label: "Hole",
      help: "A hole of about 4 × 4 cm makes the plate a ring. The equations leave the net current round it open, unless Faraday's law is added.",
      options: {
        none: "None",
        inhomogeneous: "No net current",
        homogeneous: "1 A, loop off",
        combined: "Faraday's law",
      },
      default: "none",
    },
  },
  check: ({ hole, layers }) =>
    hole !== "none" && (layers as number) < 3
      ? { field: "layers", message: "a plate with a hole needs at least 3 layers" }
      : undefined,
  opening: {
    suits: "nonsymmetric",
    rhs: { id: "supplied" },
    runs: ["gmres", "bicgstab", "cgs", "bicg"].map(withIlu),
    view: { panels: ["convergence", "solution"], convergence: { x: "matvecs" } },
  },
  about: {
    idea: "An aluminium plate of 16 × 16 × 8 cm lies in the middle of a square loop of side 80 cm, which carries an alternating current of 1 A. The unknowns are the magnetic field H on the grid's edges in the metal, and a potential φ at its nodes in the air. Each row is divided by its diagonal entry. The loop's own field H₀ makes the right-hand side that comes with the matrix. Round a hole, a potential allows no net current, so the solution H₁ is not the physical one. That is H₁ + I H₂, where H₂ carries 1 A round the hole with the loop off. Faraday's law round the hole fixes I, as one more equation for one more unknown.",
    formulas: [
      String.raw`\text{metal: } \operatorname{curl}\operatorname{curl} H = i\omega\mu\sigma H, \qquad J = \operatorname{curl} H`,
      String.raw`\text{air: } H = H_0 + \nabla\varphi, \qquad \operatorname{div} H = 0`,
      String.raw`\text{round a hole: } \oint J \cdot ds = i\omega\mu\sigma \int H \cdot dS`,
    ],
    fails:
      "Grounding φ at a single node leaves one eigenvalue very close to zero, on which restarted GMRES stalls. At low frequencies ILU(0) fails, and the triangular splitting is the better choice. The current keeps within a skin depth of the surface, and cubes larger than that do not resolve it.",
    cost: "Up to 13 complex entries a row. Four layers make 2,859 unknowns, and eight make 11,519.",
    sources: ["M. Reissel, 3D Eddy-Current Computation Using Krylov Subspace Methods"],
  },

  *create({ layers, frequency, grounded, hole }) {
    const plate = yield* Plate.numbered(layers, grounded, hole);
    const kappa = 2 * Math.PI * frequency * PERMEABILITY * CONDUCTIVITY * plate.h ** 2;
    return {
      ...(yield* assemble(plate, kappa)),
      display: {
        regime: `skin depth ${formatNumber(Math.sqrt(2 / kappa), 2)} cubes`,
        pictures: [{ name: "Current", draw: (x) => currentPicture(plate, x) }],
      },
    };
  },
});

/** The flux of H − H₀ into the box round a node. Returns the part that is known. */
function fluxBalance(plate: Plate, p: number, add: Terms): number {
  let known = 0;
  for (let d = 0; d < 3; d++) {
    const [area, i] = [plate.dualArea(p, d), plate.indexOf(p, d)];
    const edge = (start: number, factor: number): number =>
      plate.addField(start, d, factor, add) ? factor * plate.imposed(start, d) : -factor * plate.source(start, d);
    if (i > 0) known += edge(p - plate.strides[d], area);
    if (i < plate.widths[d].length) known += edge(p, -area);
  }
  return known;
}

/** h² curl curl H on an edge, from the four faces that meet there. Returns the part that is known. */
function curlCurl(plate: Plate, p: number, d: number, add: Terms): number {
  return [(d + 1) % 3, (d + 2) % 3].reduce(
    (known, a) =>
      known + plate.addCirculation(p, d, a, 1, add) + plate.addCirculation(p - plate.strides[a], d, a, -1, add),
    0,
  );
}

/** The same, summed over the cut, from the faces in the metal alone: the voltage round the hole. */
function voltage(plate: Plate, add: Terms): number {
  let known = 0;
  for (const p of plate.cut) {
    for (const a of [0, 1]) {
      const face = (node: number, sign: number): number =>
        plate.conducts(node, 1 - a) ? plate.addCirculation(node, 2, a, sign, add) : 0;
      known += face(p, 1) + face(p - plate.strides[a], -1);
    }
  }
  return known;
}

/** The sum of H over the cut: the flux through the hole. Returns the part that is known. */
function fluxThroughHole(plate: Plate, add: Terms): number {
  let known = 0;
  for (const p of plate.cut) if (plate.addField(p, 2, 1, add)) known += plate.source(p, 2);
  return known;
}

function* assemble(plate: Plate, kappa: number): Task<Pick<Problem, "matrix" | "rhs">> {
  const n = plate.unknowns;
  const builder = new CsrBuilder({ rows: n, cols: n, isComplex: true });
  const rhs = { re: new Float64Array(n), im: new Float64Array(n) };
  const row = new Map<number, number>();
  const add: Terms = (j, coefficient) => row.set(j, (row.get(j) ?? 0) + coefficient);
  /** The row's imaginary parts: −κ times the field that induces. */
  const induced = new Map<number, number>();
  const induce: Terms = (j, coefficient) => {
    add(j, 0);
    induced.set(j, (induced.get(j) ?? 0) - kappa * coefficient);
  };
  function finishRow(i: number, known: number, inducing = 0): void {
    const diagonal = complex(row.get(i)!, induced.get(i));
    for (const [j, sum] of row) {
      const entry = j === i ? complex(1) : div(complex(sum, induced.get(j)), diagonal);
      // A stored zero would change the pattern of an incomplete factorisation.
      if (sum !== 0 || induced.has(j)) builder.add(j, entry.re, entry.im);
    }
    ({ re: rhs.re[i], im: rhs.im[i] } = div(complex(-known, kappa * inducing), diagonal));
    builder.endRow();
    row.clear();
    induced.clear();
  }
  for (let p = 0; p < plate.nodes; p++) {
    if ((p + 1) % NODES_PER_PAUSE === 0) yield;
    if (plate.potentialAt(p) >= 0) finishRow(plate.potentialAt(p), fluxBalance(plate, p, add));
    for (let d = 0; d < 3; d++) {
      const i = plate.fieldAt(p, d);
      if (i < 0) continue;
      const known = curlCurl(plate, p, d, add);
      induce(i, 1);
      finishRow(i, known);
    }
  }
  if (plate.hole === "combined") finishRow(n - 1, voltage(plate, add), fluxThroughHole(plate, induce));
  return { matrix: builder.matrix, rhs };
}
