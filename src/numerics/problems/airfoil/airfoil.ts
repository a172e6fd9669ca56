import { defineProblem } from "../../core/problem-descriptor.ts";
import type { SteadyFlow } from "../../core/problem.ts";
import { cos, sin } from "../../elementary/trigonometry.ts";
import { formatNumber } from "../../format.ts";
import { goalOn } from "../../toolkit/flows.ts";
import { GEURTS, sweepsInPseudoTime } from "../../toolkit/trials.ts";
import { freeStream, pressureAt } from "./gas.ts";
import { centreOf, facesOf, meshOf, type Mesh } from "./mesh.ts";
import { picturesOf, type Wind } from "./pictures.ts";
import { FLOPS, Roe } from "./roe.ts";

export const airfoil = defineProblem({
  id: "airfoil",
  name: "Flow round an airfoil",
  family: "More: not a square system",
  kind: "steady-flow",
  summary: "Euler's equations round NACA 0012, close to the speed of sound. Each cell has four unknowns.",
  equation: "∂q/∂t + ∇·F(q) = 0",
  parameters: {
    rings: {
      kind: "number",
      label: "Rings of cells",
      help: "Each ring has four times as many cells as there are rings.",
      integer: true,
      min: 2,
      max: 128,
      slider: [4, 48],
      logarithmic: true,
      default: 16,
    },
    mach: { kind: "number", label: "Mach number", min: 0.05, max: 5, slider: [0.3, 1.5], default: 0.8 },
    incidence: { kind: "number", label: "Incidence, °", min: -90, max: 90, slider: [-5, 10], default: 1.25 },
  },
  opening: {
    suits: "nonsymmetric",
    runs: [sweepsInPseudoTime(0), sweepsInPseudoTime(1)],
    view: { panels: ["convergence", "solution"], run: 1, step: 1000 },
  },
  about: {
    idea: "Air without viscosity speeds up over a wing, passes the speed of sound, and falls back through a shock. Each cell of a mesh of rings holds q = (ρ, ρu, ρv, E), and Roe's upwind scheme gives what flows through its faces. So the Jacobian has five blocks of 4 × 4 in a row. The run starts from the undisturbed wind, and only its steady end means anything. The spectrum and the polynomial that are shown are those of the first step.",
    formulas: [
      String.raw`f_{\text{cell}} = \sum_{\text{faces}} A^-\,(q_{\text{behind}} - q), \qquad p = 0.4\left(E - \tfrac12\rho\,(u^2 + v^2)\right)`,
    ],
    fails:
      "The scheme is of first order, so it smears the shock, and the lift still grows as the mesh is refined. At a high incidence the implicit steps may never settle. A step that would make a density or a pressure negative ends the run.",
    cost: "20 entries a row, assembled again for each implicit step.",
    sources: [GEURTS, "P. L. Roe, Characteristic-based schemes for the Euler equations"],
  },

  *create({ rings, mach, incidence }) {
    const wind: Wind = [mach * cos((Math.PI * incidence) / 180), mach * sin((Math.PI * incidence) / 180)];
    const mesh = yield* meshOf(rings);
    const [faces, far, unknowns] = [yield* facesOf(mesh), freeStream(...wind), 4 * mesh.around * rings];
    const scheme = new Roe(faces, unknowns, mesh.around, far);
    const [layout, count] = [yield* scheme.layout(), faces.sides.length / 2];
    const flow: SteadyFlow = {
      flux: (q, out) => scheme.flux(q, out),
      sizeOf: densityNorm,
      explicitSteps: (q, out) => scheme.steps(q, out),
      jacobian: (q, cfl, spent) => scheme.jacobian(layout, q, cfl, spent),
      faultIn: (q) => faultIn(mesh, q),
      flops: { flux: FLOPS.flux * count, explicitSteps: FLOPS.steps * count, jacobian: FLOPS.jacobian * count },
    };
    const start = new Float64Array(unknowns).map((_, i) => far[i % 4]);
    return {
      matrix: yield* flow.jacobian(start, 1),
      flow,
      start: { re: start },
      goal: goalOn(flow, unknowns),
      display: { regime: `${mesh.around} × ${rings} cells`, pictures: picturesOf(mesh, wind) },
    };
  },
});

function densityNorm(f: Float64Array): number {
  let squares = 0;
  for (let at = 0; at < f.length; at += 4) squares += f[at] ** 2;
  return Math.sqrt(squares);
}

function faultIn(mesh: Mesh, q: Float64Array): string | undefined {
  for (let at = 0; at < q.length; at += 4) {
    const pressure = pressureAt(q, at);
    if (q[at] > 0 && pressure > 0 && q[at] + pressure < Infinity) continue;
    const [name, value] = q[at] > 0 && q[at] < Infinity ? ["pressure", pressure] : ["density", q[at]];
    const [x, y] = centreOf(mesh, at / 4).map((part) => formatNumber(part, 2));
    const what = Number.isFinite(value) ? `a ${name} of ${formatNumber(value, 2)}` : `no finite ${name}`;
    return `${what} in the cell at (${x}, ${y})`;
  }
  return undefined;
}
