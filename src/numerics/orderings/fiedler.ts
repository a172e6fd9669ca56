import type { Methods } from "../core/preconditioner.ts";
import type { FiedlerFigures } from "../core/ordering.ts";
import { pow } from "../elementary/powers.ts";
import { requireMemory } from "../limits.ts";
import { symmetricEigensystem } from "../linalg/dense/symmetric.ts";
import type { Backend } from "../linalg/kernels/kernels.ts";
import { indices, sortedBy, sortStretch } from "../linalg/permutation.ts";
import { positionOf, type Csr } from "../linalg/sparse/csr.ts";
import { nonzerosOf } from "../linalg/sparse/miniature.ts";
import { submatrix } from "../linalg/sparse/submatrix.ts";
import { largestPart } from "../linalg/values.ts";
import { Stopwatch } from "../stopwatch.ts";
import type { Task } from "../task.ts";
import { breadthFirst } from "../toolkit/graphs/breadth-first.ts";
import { graphOf, laplacianOf } from "./graph.ts";
import { tracemin, type FiedlerPair } from "./tracemin.ts";

const LARGEST_DENSE = 24;
/** The graph, its Laplacian and the kernels' copy of that; and twenty vectors. */
const [BYTES_PER_ENTRY, BYTES_PER_NODE] = [3 * 12, 20 * 8];

/** Sorts each connected part by its Fiedler vector, which puts the ends of heavy edges close together. */
export function* fiedlerOrder(
  A: Csr,
  power: number,
  backend: Backend,
  methods: Methods,
): Task<{ order: Int32Array; fiedler?: FiedlerFigures }> {
  requireMemory(
    BYTES_PER_ENTRY * nonzerosOf(A) + BYTES_PER_NODE * A.rows,
    "The graph and the vectors of a Fiedler ordering",
  );
  Stopwatch.report({ name: "ordering" });
  const unit = largestPart(A);
  const W = yield* graphOf(A, power, unit);
  const { order, ends } = yield* breadthFirst(W);
  let [products, isConverged, main]: [number, boolean, FiedlerPair?] = [0, true, undefined];
  ends.forEach((end, k) => sortStretch(order, ends[k - 1] ?? 0, end));
  // With each part in one stretch, taking it out costs no more than its own size.
  const parted = ends.length > 1 ? yield* submatrix(W, order) : W;
  const places = indices(A.rows);
  for (const [k, end] of ends.entries()) {
    const start = ends[k - 1] ?? 0;
    const nodes = order.subarray(start, end);
    if (nodes.length < 2) continue;
    const L = yield* laplacianOf(ends.length > 1 ? yield* submatrix(parted, places.subarray(start, end)) : W);
    const pair = yield* nodes.length > LARGEST_DENSE ? tracemin(L, backend, methods) : densePair(L);
    // The sign of an eigenvector is free. This one keeps the first unknown in the first half.
    const sign = pair.vector[0] > 0 ? -1 : 1;
    nodes.set(sortedBy(pair.vector.map((entry) => sign * entry)).map((i) => nodes[i]));
    [products, isConverged] = [products + pair.products, isConverged && pair.isConverged];
    if (nodes.length > (main?.vector.length ?? 0)) main = pair;
  }
  const lambda2 = main && Math.min(Number.MAX_VALUE, Math.abs(main.value * pow(unit, power)) || 0);
  return { order, fiedler: main && { lambda2: lambda2!, sweeps: main.sweeps, products, isConverged } };
}

function* densePair(L: Csr): Task<FiedlerPair> {
  const { values, rows } = yield* symmetricEigensystem(L.rows, (i, j) => L.re[positionOf(L, i, j)] ?? 0);
  yield;
  const vector = Float64Array.from(rows, (row) => row[1]);
  return { value: values[1], vector, sweeps: 0, products: 0, isConverged: true };
}
