import { defineSolver } from "../../core/solver.ts";
import { sub } from "../../linalg/complex.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { fillRandomly, imageOf, orthonormalise } from "../../toolkit/deflation/blocks.ts";
import { Subspace } from "../../toolkit/deflation/subspace.ts";
import { IMBERTI } from "../../toolkit/trials.ts";

/** The step of a difference quotient along a unit vector. */
const NUDGE = 1e-7;

/** u ← F(u), with a chord step in its place along the dominant directions of F′. */
export const fixedPoint = defineSolver({
  id: "fixed-point",
  name: "Fixed-point iteration",
  family: "Stationary",
  summary: "u ← F(u), stabilised by a chord step along the few directions that F′ stretches most.",
  kinds: ["fixed-point"],
  commonFor: ["definite", "indefinite", "nonsymmetric"],
  needs: {},
  preconditioning: { takes: "none" },
  parameters: {
    deflate: {
      kind: "number",
      label: "Directions r",
      help: "The columns of Z. With none, this is the plain iteration.",
      integer: true,
      min: 0,
      max: 50,
      slider: [0, 8],
      default: 1,
      safer: (value) => [value + 1, 0],
    },
    powerSteps: {
      kind: "number",
      label: "Power steps",
      help: "They find Z before the first step, each with one value of F for each direction.",
      integer: true,
      min: 0,
      max: 1000,
      slider: [0, 40],
      default: 20,
      rare: true,
      applies: ({ deflate }) => deflate !== 0,
    },
  },
  about: {
    idea: "Near a solution, u ← F(u) multiplies the error by the Jacobian F′, so one eigenvalue outside the unit circle drives it away. The stabilised iteration finds the dominant directions Z of F′ at the start, by power steps on difference quotients. Along Z it takes Newton's step with that first Jacobian, a chord step, and elsewhere it iterates as before. It needs nothing but values of F. On a linear problem this is RPM.",
    formulas: [String.raw`d = F(u) - u, \qquad u \leftarrow u + d + Z\left((I - Z^TF'(u_0)\,Z)^{-1} - I\right)Z^Td`],
    fails:
      "Z and the chord are those of the start, so that must be near the solution. If F′ has the eigenvalue 1 on Z, there is no step.",
    cost: "One value of F, which counts as a product with A, and r + 1 inner products. Finding Z takes r values for each power step, and r more.",
    sources: [
      IMBERTI,
      "G. M. Shroff and H. B. Keller, Stabilization of unstable procedures: the recursive projection method",
    ],
    trial: {
      problem: { id: "bratu", height: 2.5 },
      runs: [0, 1].map((deflate) => ({ solver: { id: "fixed-point", deflate } })),
      view: { panels: ["convergence", "solution", "iteration-matrix"] },
    },
  },
  theory: () => ({
    rule: "adapts",
    polynomialIn: { none: "The Jacobian of F changes from point to point, so the run is no polynomial in one matrix." },
  }),
  label: ({ deflate }) => (deflate > 0 ? `Stabilised iteration, r = ${deflate}` : "Plain iteration"),
  caveat: () =>
    "It converges only from near a solution, and if Z holds every eigenvalue of F′ outside the unit circle.",

  *iterate({ space, x: u, r: d, problem: { map, mapFlops } }, { deflate, powerSteps }) {
    /** out = F(v) − w. */
    function change(v: Vector, w: Vector, out: Vector): void {
      map(space.view(v).re, space.view(out).re);
      space.work.matvecs++;
      space.work.passes++;
      space.work.flops += mapFlops;
      space.axpy(-1, w, out);
    }
    change(u, u, d);
    const subspace = new Subspace(space);
    if (deflate > 0) {
      const [first, near] = space.vectors(2);
      space.copy(u, first);
      space.axpy(1, d, first); // F(u₀)
      const jacobian = {
        *apply(v: Vector, out: Vector): Task {
          space.copy(u, near);
          space.axpy(NUDGE, v, near);
          change(near, first, out);
          space.scale(1 / NUDGE, out);
          yield;
        },
      };
      const rooms = [0, 1].map(() => space.vectors(Math.min(deflate, space.length)));
      fillRandomly(space, rooms[0], 1);
      space.write({ re: new Float64Array(space.length).fill(1) }, rooms[0][0]);
      let Z = yield* orthonormalise(space, rooms[0]);
      for (let step = 0; step < powerSteps; step++) {
        rooms.reverse();
        Z = yield* orthonormalise(space, yield* imageOf(jacobian, Z, rooms[0]));
      }
      subspace.Z.push(...Z);
      if (Z.length > 0 && !(yield* subspace.factor(jacobian)))
        yield { status: "breakdown", message: "F′ has the eigenvalue 1 on Z, so there is no chord step." };
    }
    while (true) {
      const along = subspace.along(d);
      const further = subspace.solve(along).map((entry, i) => sub(entry, along[i]));
      space.axpy(1, d, u);
      subspace.add(further, u); // u += d + Z((I − ZᵀF′Z)⁻¹ − I)Zᵀd
      change(u, u, d);
      yield { residualNorm: space.norm(d) };
    }
  },
});
