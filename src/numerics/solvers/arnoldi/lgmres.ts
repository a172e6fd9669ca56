import type { SolverContext } from "../../core/context.ts";
import { monitoredOn, side, withSide, type Side } from "../../core/sides.ts";
import { defineSolver } from "../../core/solver.ts";
import { add, complex, div, mul, type Complex } from "../../linalg/complex.ts";
import { sizeOf, type Column } from "../../linalg/krylov/gram-schmidt.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { onSide, type Basis } from "./basis.ts";
import { arnoldiCycles } from "./cycles.ts";
import { BAKER_DENNIS_JESSUP, corrections, cycleLength, RESTART_ANGLE } from "./restarts.ts";

/** LGMRES(m, k): each cycle searches m Krylov directions, and the corrections of the k cycles before. */
export const lgmres = defineSolver({
  id: "lgmres",
  name: "LGMRES",
  family: "Orthogonal basis",
  summary: "Restarted GMRES that remembers where its last cycles went.",
  needs: {},
  parameters: { restart: { ...cycleLength, default: 29 }, corrections, side },
  about: {
    idea: "After a restart GMRES has forgotten everything, and its residuals often take turns between two directions. LGMRES adds the corrections z of the last k cycles to the search space, at the last step of each cycle. Their images Az are known from those cycles, so they cost no product.",
    formulas: [
      String.raw`x_{i+1} \in x_i + \mathcal K_m(A, r_i) + \operatorname{span}\{z_i, \dots, z_{i-k+1}\}, \qquad z_j = x_j - x_{j-1}`,
    ],
    fails:
      "It cures repetition, and not a stall: a cycle that gains nothing leaves nothing to remember. Where restarted GMRES does not repeat itself, as in a fast flow, LGMRES can be the slower.",
    cost: "That of GMRES(m + k), less k products in a cycle, and 2k more stored vectors.",
    sources: [BAKER_DENNIS_JESSUP],
  },
  theory: ({ restart, side }, M) => ({
    rule: "minimises",
    norm: monitoredOn(side, M),
    over: restart,
    basis: { cycle: restart, vectorsPerStep: 1 },
  }),
  traces: [RESTART_ANGLE],
  label: (values) => withSide(`LGMRES(${values.restart}, ${values.corrections})`, values.side),

  *iterate(context, values) {
    const basis = yield* augmentedBasis(context, values.side, values.restart, values.corrections);
    yield* arnoldiCycles(context, basis, values.restart, "smallest");
  },
});

function* augmentedBasis(context: SolverContext, wanted: Side, restart: number, most: number): Task<Basis> {
  const { space } = context;
  const { arnoldi, K, z: lifted, first, start, move } = yield* onSide(context, wanted);
  /** Newest first, with ‖Kz‖ = 1. */
  const kept: { z: Vector; Kz: Vector }[] = [];
  let [directions, H]: [Vector[], Column[]] = [[], []];
  return {
    V: arnoldi.V,
    first,
    *start() {
      [directions, H] = [[], []];
      const beta = yield* start();
      if (beta !== 0) arnoldi.normalise();
      return beta;
    },
    *extend(k) {
      const [w] = arnoldi.room(1);
      directions.push(arnoldi.V[k]);
      yield* K.apply(arnoldi.V[k], lifted, w);
      H.push(yield* arnoldi.add(w));
      if (k < restart - 1 || H[k].isLast) return H[k];
      for (const { z, Kz } of kept) {
        const [image] = arnoldi.room(1);
        directions.push(z);
        space.copy(Kz, image);
        H.push(yield* arnoldi.add(image));
      }
      return { ...H[k], further: H.slice(k + 1) };
    },
    correct: (y, x) => move(y, directions, x),
    *close(y, x) {
      const z = yield* move(y, directions, x);
      const Hy = times(H, y).slice(0, arnoldi.length);
      const size = sizeOf(Hy);
      if (most === 0 || !(size > 0)) return;
      const pair = kept.length === most ? kept.pop()! : { z: space.vector(), Kz: space.vector() };
      space.scale(1 / size, z, pair.z);
      space.zero(pair.Kz);
      const shares = Hy.map((entry) => div(entry, size));
      space.combine(shares, arnoldi.V, pair.Kz); // Kz = VHy
      kept.unshift(pair);
    },
  };
}

function times(H: readonly Column[], y: readonly Complex[]): Complex[] {
  const product: Complex[] = [];
  y.forEach((weight, j) => {
    [...H[j].h, complex(H[j].norm)].forEach((entry, i) => (product[i] = add(product[i] ?? 0, mul(entry, weight))));
  });
  return product;
}
