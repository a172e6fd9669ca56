import type { SolverContext } from "../../core/context.ts";
import { side, withSide, type Side } from "../../core/sides.ts";
import { defineSolver } from "../../core/solver.ts";
import { add, complex, conj, div, mul, type Complex } from "../../linalg/complex.ts";
import { dominantOf } from "../../linalg/dense/dominant.ts";
import { denseFromColumns, solveForEach } from "../../linalg/dense/matrix.ts";
import { removeAlong, sizeOf } from "../../linalg/krylov/gram-schmidt.ts";
import type { Vector } from "../../linalg/space.ts";
import { listOf, unitNear, valuesOf } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { onSide, type Basis } from "./basis.ts";
import { arnoldiCycles } from "./cycles.ts";
import { cycleLength, RESTART_ANGLE } from "./restarts.ts";

/** Deflated GMRES(m, k): the last k directions of a cycle are the slowest modes that the cycle before has seen. */
export const deflatedGmres = defineSolver({
  id: "deflated-gmres",
  name: "Deflated GMRES",
  family: "Orthogonal basis",
  summary: "Restarted GMRES that keeps its slowest eigenvectors from cycle to cycle.",
  needs: {},
  parameters: {
    restart: { ...cycleLength, max: 500, default: 30 },
    deflate: {
      kind: "number",
      label: "Kept vectors",
      help: "So many steps of each cycle but the first go to approximate eigenvectors. At least one step stays with the residual.",
      integer: true,
      min: 0,
      max: 50,
      slider: [0, 10],
      default: 4,
    },
    side,
  },
  about: {
    idea: "Full GMRES speeds up once it has found the eigenvalues nearest to zero, and a restart throws them away. So work out approximations to their eigenvectors, the harmonic Ritz vectors, at the end of each cycle, and search along those in the next. They improve from cycle to cycle, until GMRES behaves as if those eigenvalues were gone.",
    formulas: [
      String.raw`W = [v_1, \dots, v_{m-k},\, u_1, \dots, u_k], \qquad AM^{-1}W = VH`,
      String.raw`H^HH\,g = \theta\,H^H(V^HW)\,g, \qquad u = Wg \text{ for the } k \text{ least } |\theta|`,
    ],
    fails:
      "It helps only if a few small eigenvalues are what holds GMRES back. Against many, or against a matrix that is far from normal, the k steps are lost.",
    cost: "That of GMRES(m), with 2k more stored vectors. Each kept vector takes about three times the inner products of a plain step, and each cycle an eigenvalue problem of order m.",
    sources: [
      "R. B. Morgan, A restarted GMRES method augmented with eigenvectors",
      "Ph. Guillaume, Y. Saad and M. Sosonkina, Rational approximation preconditioners for general sparse linear systems",
    ],
    trial: {
      problem: { id: "poisson", grid: [32, 32] },
      runs: [{ solver: { id: "gmres", restart: 12 } }, { solver: { id: "deflated-gmres", restart: 12, deflate: 3 } }],
    },
  },
  // A step along a kept vector may gain nothing, so no bound for a polynomial of that degree holds.
  theory: ({ restart }) => ({ rule: "adapts", basis: { cycle: restart, vectorsPerStep: 1 } }),
  traces: [RESTART_ANGLE],
  label: (values) => withSide(`Deflated GMRES(${values.restart}, ${values.deflate})`, values.side),

  *iterate(context, { restart, deflate, side: wanted }) {
    const basis = yield* deflatedBasis(context, wanted, restart, Math.min(deflate, restart - 1));
    yield* arnoldiCycles(context, basis, restart, "smallest");
  },
});

/** A unit vector of which less than this is new would leave H all but singular. */
const NEW = 1e-6;

function* deflatedBasis(context: SolverContext, wanted: Side, restart: number, most: number): Task<Basis> {
  const { space } = context;
  const { arnoldi, K, z, first, start, move } = yield* onSide(context, wanted);
  let [kept, spare]: Vector[][] = [[], []];
  /** The orthonormal directions, and the columns of H. */
  let [W, H]: [Vector[], Complex[][]] = [[], []];

  /** Makes u orthogonal to W. If it lies in their span, the first vector of V that does not takes its place. */
  function madeNew(u: Vector): Vector {
    for (let j = restart - kept.length; ; j++) {
      removeAlong(space, W, W, u);
      const norm = space.norm(u);
      if (norm > NEW || j >= arnoldi.length) {
        space.scale(1 / norm, u);
        return u;
      }
      space.copy(arnoldi.V[j], u);
    }
  }

  return {
    V: arnoldi.V,
    first,
    isAugmented: most > 0,
    *start() {
      [W, H] = [[], []];
      const beta = yield* start();
      if (beta !== 0) arnoldi.normalise();
      return beta;
    },
    *extend(k) {
      const [krylov, [w]] = [restart - kept.length, arnoldi.room(1)];
      W.push(k < krylov ? arnoldi.V[k] : madeNew(kept[k - krylov]));
      yield* K.apply(W[k], z, w);
      const column = yield* arnoldi.add(w);
      H.push([...column.h, complex(column.norm)]);
      return column;
    },
    correct: (y, x) => move(y, W, x),
    *close(y, x) {
      yield* move(y, W, x);
      if (most === 0) return;
      const V = arnoldi.V.slice(0, arnoldi.length);
      const inV = W.map((w, j) => (w === V[j] ? V.map((_, i) => complex(Number(i === j))) : space.dots(V, w)));
      const combinations = yield* slowestModes(H, inV, most);
      const next = combinations.map((g) => {
        const u = spare.pop() ?? space.vector();
        space.zero(u);
        space.combine(g, W, u); // u = Wg
        return u;
      });
      [kept, spare] = [next, [...spare, ...kept]];
    },
  };
}

/** An orthonormal basis of the g for the least |θ|. They are the dominant eigenvectors of (HᴴH)⁻¹Hᴴ(VᴴW). */
function* slowestModes(H: readonly Complex[][], inV: readonly Complex[][], count: number): Task<Complex[][]> {
  // In units of H, so that its squares stay in range.
  const unit = unitNear(Math.max(...H.map(sizeOf)));
  const columns = H.map((column) => column.map((entry) => div(entry, unit)));
  function* timesAdjoint(others: readonly Complex[][]): Task<Complex[][]> {
    const products: Complex[][] = [];
    for (const other of others) {
      products.push(
        columns.map((h) => h.reduce((sum, entry, i) => add(sum, mul(conj(entry), other[i] ?? 0)), complex(0))),
      );
      yield;
    }
    return products;
  }
  const G = yield* solveForEach(
    denseFromColumns(yield* timesAdjoint(columns)),
    (yield* timesAdjoint(inV)).map(valuesOf),
  );
  if (!G) return [];
  const { modes } = yield* dominantOf(denseFromColumns(G.map(listOf)), count);
  return modes.flatMap((mode) => mode.columns.map(listOf)).slice(0, count);
}
