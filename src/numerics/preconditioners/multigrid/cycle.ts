import type { Observer, Stage, Transfer } from "../../core/levels.ts";
import type { Operator } from "../../linalg/operator.ts";
import type { LinearMap, Space, Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";

/** A level within one run. The last has `solve` or else no `transfer`. */
export interface BoundLevel {
  readonly space: Space;
  readonly A: Operator;
  readonly transfer?: Transfer;
  /** The smoother on the way down and on the way up. */
  readonly down?: LinearMap;
  readonly up?: LinearMap;
  readonly solve?: LinearMap;
}

export interface Shape {
  readonly before: number;
  readonly after: number;
  /** How often a level calls the next: once in a V, twice in a W. */
  readonly visits: number;
}

/** b ↦ x after one cycle for Ax = b from x = 0. */
export function cycleMap(levels: readonly BoundLevel[], shape: Shape, observe?: Observer): LinearMap {
  const { before, after, visits } = shape;
  const rooms = levels.map(({ space, solve }) => (solve ? [] : [space.blank(), space.blank()]));
  // The finest level works on the caller's two vectors.
  const [bs, xs] = [0, 1].map(() => levels.map(({ space }, k) => (k === 0 ? space.scratch(0) : space.blank())));
  const pass = (level: number, kind: Stage["kind"]): Task | [] =>
    observe?.({ level, kind }, xs.slice(0, level + 1)) ?? [];

  /** x += S(b − Ax). */
  function* smooth(k: number, S: LinearMap, isZero: boolean): Task {
    const [{ space, A }, [r, z]] = [levels[k], rooms[k]];
    if (isZero) yield* S(bs[k], xs[k]);
    else {
      A.residual(bs[k], xs[k], r);
      yield* S(r, z);
      space.axpy(1, z, xs[k]);
    }
    yield* pass(k, "smooth");
  }

  /** x += P A₊⁻¹ Pᵀ(b − Ax), with cycles in place of the inverse. */
  function* correct(k: number, transfer: Transfer, isZero: boolean): Task {
    const [{ space, A }, [r, spare]] = [levels[k], rooms[k]];
    if (!isZero) A.residual(bs[k], xs[k], r);
    transfer.restrict(space, isZero ? bs[k] : r, bs[k + 1], spare);
    yield* pass(k, "restrict");
    for (let visit = 0; visit < (k + 2 < levels.length ? visits : 1); visit++) yield* cycle(k + 1, visit === 0);
    transfer.interpolate(space, xs[k + 1], xs[k], spare);
    space.countSolve(2 * transfer.entries, false, 0);
    yield* pass(k, "interpolate");
  }

  /** Improves the x of a level. If it `isZero`, what it holds is ignored. */
  function* cycle(k: number, isZero: boolean): Task {
    const { space, transfer, down, up, solve } = levels[k];
    if (solve) {
      yield* solve(bs[k], xs[k]);
      return yield* pass(k, "solve");
    }
    if (isZero && before === 0) space.zero(xs[k]);
    for (let step = 0; step < before; step++) yield* smooth(k, down!, isZero && step === 0);
    if (transfer) yield* correct(k, transfer, isZero && before === 0);
    for (let step = 0; step < after; step++) yield* smooth(k, up!, false);
  }

  return (b: Vector, x: Vector) => {
    [bs[0], xs[0]] = [b, x];
    return cycle(0, true);
  };
}
