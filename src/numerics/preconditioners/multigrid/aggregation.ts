import type { Coarsened, CoarseningKernels, Couplings, StrongLinks } from "../../linalg/kernels/kernels.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import { inStretches, type Csr, type Pattern } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";

const FREE = -1;

/**
 * Smoothed aggregation: P is constant on each aggregate, and then takes a step of damped Jacobi. `rho` gives the
 * spectral radius of D⁻¹A. Vaněk, Mandel and Brezina, Algebraic multigrid by smoothed aggregation for second and fourth
 * order elliptic problems. Where nothing is linked, P has no columns.
 */
export function* aggregated(
  kernels: CoarseningKernels,
  couplings: Couplings,
  rho: () => Task<number>,
): Task<Coarsened> {
  const links = yield* kernels.strongLinks(couplings);
  const { groups, count } = yield* aggregatesOf(couplings.matrix, links);
  const omega = count > 0 ? 4 / (3 * (yield* rho())) : 0;
  return { interpolation: yield* kernels.load(yield* smoothed(couplings, links, groups, count, omega)), groups };
}

/** Two nodes are neighbours if either is strong for the other. */
function* aggregatesOf(A: Pattern, { strong, dependents }: StrongLinks): Task<{ groups: Int32Array; count: number }> {
  const { rows } = A;
  const cores = new Int32Array(rows).fill(FREE);
  const lowestPlaced = (i: number): number =>
    Math.min(firstPlaced(strong, i, cores), firstPlaced(dependents, i, cores));

  // A free node among free neighbours forms an aggregate with them.
  let count = 0;
  yield* inStretches(A, (from, to) => {
    for (let i = from; i < to; i++) {
      if (cores[i] !== FREE || lowestPlaced(i) < rows) continue;
      if (place(strong, i, cores, count) + place(dependents, i, cores, count) > 0) cores[i] = count++;
    }
  });

  // The others join their lowest neighbour among those.
  const groups = cores.slice();
  yield* inStretches(A, (from, to) => {
    for (let i = from; i < to; i++) {
      if (cores[i] !== FREE) continue;
      const j = lowestPlaced(i);
      if (j < rows) groups[i] = cores[j];
    }
  });
  return { groups, count };
}

/** The first node of row i that is not free, or else the number of nodes. */
function firstPlaced({ rows, rowStart, column }: Pattern, i: number, groups: Int32Array): number {
  for (let at = rowStart[i]; at < rowStart[i + 1]; at++) if (groups[column[at]] !== FREE) return column[at];
  return rows;
}

/** Gives the nodes of row i a label, and counts them. */
function place({ rowStart, column }: Pattern, i: number, labels: Int32Array, label: number): number {
  for (let at = rowStart[i]; at < rowStart[i + 1]; at++) labels[column[at]] = label;
  return rowStart[i + 1] - rowStart[i];
}

/** (I − ωF)T. T marks the aggregates, and F is (g_ij) with what joins no neighbours moved onto the diagonal. */
function smoothed(
  { matrix, diagonal }: Couplings,
  { strong, dependents }: StrongLinks,
  groups: Int32Array,
  cols: number,
  omega: number,
): Task<Csr> {
  const { rows, rowStart, column, re: entries } = matrix;
  const neighbourOf = new Int32Array(rows).fill(-1);
  return buildCsr({ rows, cols, room: 3 * rows }, (row, i) => {
    if (groups[i] === FREE) return;
    place(strong, i, neighbourOf, i);
    place(dependents, i, neighbourOf, i);
    let own = 1;
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      const term = -omega * (entries[at] / diagonal[i]);
      if (neighbourOf[column[at]] === i) row.add(groups[column[at]], term);
      else own += term;
    }
    row.add(groups[i], own);
  });
}
