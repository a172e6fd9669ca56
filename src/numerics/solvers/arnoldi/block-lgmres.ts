import type { SolverContext } from "../../core/context.ts";
import { halvesOf, monitoredOn, side, withSide, type Side } from "../../core/sides.ts";
import { defineSolver } from "../../core/solver.ts";
import { sizeOf, type Column } from "../../linalg/krylov/gram-schmidt.ts";
import { randomArray, stream } from "../../linalg/random.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { onSide, type Basis } from "./basis.ts";
import { sidedBlockProduct } from "./block-product.ts";
import { arnoldiCycles } from "./cycles.ts";
import { BAKER_DENNIS_JESSUP, corrections, cycleLength, RESTART_ANGLE } from "./restarts.ts";

const WITH_FILLERS =
  "Block LGMRES also searches the Krylov spaces of random vectors, so its residual is no polynomial in A times r₀. Without its random fillers it is one.";

/** Block LGMRES(m, k): Krylov spaces of the residual and of k corrections, grown together by m passes over A. */
export const blockLgmres = defineSolver({
  id: "block-lgmres",
  name: "Block LGMRES",
  family: "Orthogonal basis",
  summary: "LGMRES on a block of vectors, so that one pass over A serves them all.",
  needs: {},
  parameters: {
    // The small problem has m(k + 1) columns, and must stay small.
    restart: { ...cycleLength, max: 300, default: 15 },
    corrections,
    side,
    fillers: {
      kind: "flag",
      label: "Random fillers",
      help: "Random vectors stand in for the corrections until there are enough. Without them the block grows from cycle to cycle.",
      default: true,
      rare: true,
    },
  },
  about: {
    idea: "Fetching a large sparse matrix from memory takes longer than multiplying by it, so a second vector in the same pass comes cheaply. Block LGMRES fills that place with the corrections z of the last k cycles, and grows a Krylov space from each, beside that of the residual. A step is one pass over A, and k + 1 products.",
    formulas: [String.raw`x_{i+1} \in x_i + \mathcal K_m(A, r_i) + \sum_{j=i-k+1}^{i} \mathcal K_m(A, z_j)`],
    fails:
      "It saves passes and spends products, so it gains only where reading A is what takes the time. A constant stencil has nothing to read. Like LGMRES, it does not cure a stall.",
    cost: "One pass over A with k + 1 vectors, M⁻¹ for each of them, and the inner products of k + 1 steps of GMRES.",
    sources: [BAKER_DENNIS_JESSUP],
  },
  theory: ({ restart, side, corrections, fillers }, M) => ({
    rule: "minimises",
    norm: monitoredOn(side, M),
    over: restart,
    basis: { cycle: restart, vectorsPerStep: corrections + 1 },
    polynomialIn: fillers && corrections > 0 ? { none: WITH_FILLERS } : "A",
  }),
  traces: [RESTART_ANGLE],
  label: (values) => withSide(`Block LGMRES(${values.restart}, ${values.corrections})`, values.side),

  *iterate(context, values) {
    const basis = yield* blockBasis(context, values.side, values.corrections, values.fillers);
    yield* arnoldiCycles(context, basis, values.restart, "smallest");
  },
});

function* blockBasis(context: SolverContext, wanted: Side, most: number, hasFillers: boolean): Task<Basis> {
  const { space } = context;
  const { arnoldi, z: spare, first, start, move } = yield* onSide(context, wanted);
  const applyBlock = yield* sidedBlockProduct(context, wanted);
  /** Newest first. */
  const kept: Vector[] = [];
  /** The vectors of the basis that K has been applied to. */
  let searched = 0;
  function* joins(z: Vector): Task<boolean> {
    const [w] = arnoldi.room(1);
    space.copy(z, w);
    return (yield* arnoldi.add(w, 1e-8)).norm > 0;
  }
  function* fill(): Task {
    const [random, { left }] = [stream(1), yield* halvesOf(context.M, wanted)];
    // One draw is spare: a random right-hand side is the very first.
    for (let draw = 0, z: Vector | undefined; draw <= most && kept.length < most; draw++) {
      space.write({ re: randomArray(space.length, random) }, (z ??= space.vector()));
      // An even split leaves the signs of √D open. A filler that has passed through M₁⁻¹, as r has, does not mind.
      if (left && wanted === "split") {
        yield* left.apply(z, spare);
        space.copy(spare, z);
      }
      if (!(yield* joins(z))) continue;
      kept.push(z);
      z = undefined;
    }
  }
  return {
    first,
    isAugmented: true,
    *start() {
      const [beta, isFirst] = [yield* start(), searched === 0];
      searched = 0;
      if (beta === 0) return 0;
      arnoldi.normalise();
      if (isFirst && hasFillers) yield* fill();
      else for (const z of kept) yield* joins(z);
      return beta;
    },
    // An image that lies in the span adds no vector, and the block is narrower from then on.
    *extend() {
      const block = arnoldi.V.slice(searched, arnoldi.length);
      const [images, columns] = [arnoldi.room(block.length), [] as Column[]];
      yield* applyBlock(block, images);
      for (const w of images) columns.push(yield* arnoldi.add(w));
      searched += block.length;
      return { ...columns[0], further: columns.slice(1), isLast: searched === arnoldi.length };
    },
    correct: (y, x) => move(y, arnoldi.V, x),
    *close(y, x) {
      const [z, size] = [yield* move(y, arnoldi.V, x), sizeOf(y)];
      if (most === 0 || !(size > 0)) return;
      kept.unshift(kept.length === most ? kept.pop()! : space.vector());
      space.scale(1 / size, z, kept[0]);
    },
  };
}
