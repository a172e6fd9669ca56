// Coarsening by its definitions, with no thought for speed: the reference that the wasm kernels are tested against.
import type { CoarseningKernels, Couplings, Kernels } from "../../src/numerics/linalg/kernels/kernels.ts";
import { buildCsr } from "../../src/numerics/linalg/sparse/builder.ts";
import { adjointOf } from "../../src/numerics/linalg/sparse/csr.ts";
import { productOf } from "../../src/numerics/linalg/sparse/product.ts";

const sum = (list, term) => list.reduce((total, item) => total + term(item), 0);

/** `g[i]` maps j to g_ij, and `S[i]` lists the strong links of i. */
function linksOf({ matrix: { rows, rowStart, column, re }, diagonal, strength }: Couplings) {
  const nodes = Array.from({ length: rows }, (_, i) => i);
  const g = nodes.map((i) => {
    const columns = [...column.subarray(rowStart[i], rowStart[i + 1])];
    return new Map(columns.map((j, k) => [j, re[rowStart[i] + k] / diagonal[i]]));
  });
  const S = g.map((row) => {
    const largest = -Math.min(...row.values());
    return [...row].flatMap(([j, entry]) => (-entry > 1e-12 && -entry >= strength * (1 - 1e-9) * largest ? [j] : []));
  });
  return { nodes, g, S };
}

function coarseNodesOf({ nodes, S }) {
  const weight = nodes.map(() => 0);
  for (const k of S.flat()) weight[k]++;
  const kind = nodes.map(() => "undecided");
  for (;;) {
    const open = nodes.filter((i) => kind[i] === "undecided" && weight[i] > 0);
    if (open.length === 0) break;
    const i = open.reduce((best, j) => (weight[j] > weight[best] ? j : best));
    kind[i] = "C";
    const leaning = nodes.filter((j) => kind[j] === "undecided" && S[j].includes(i));
    for (const j of leaning) kind[j] = "F";
    for (const k of leaning.flatMap((j) => S[j])) weight[k]++;
    for (const k of S[i]) weight[k]--;
  }
  const isC = (i) => kind[i] === "C";
  for (const i of nodes)
    for (const j of isC(i) ? [] : S[i]) if (!S[i].some((k) => isC(k) && S[j].includes(k))) kind[j] = "C";
  return nodes.filter(isC);
}

export function referenceCoarsening(kernels: Kernels): CoarseningKernels {
  const load: CoarseningKernels["load"] = function* (P) {
    const R = yield* adjointOf(P);
    const loaded = { P: yield* kernels.loadMatrix(P), R: yield* kernels.loadMatrix(R) };
    return {
      cols: P.cols,
      nonzeros: P.re.length,
      ...loaded,
      *galerkin(A) {
        return yield* productOf(yield* productOf(R, { ...A, im: undefined }), P);
      },
      bytes: [P, R].reduce((total, M) => total + M.rowStart.byteLength + M.column.byteLength + M.re.byteLength, 0),
      free: () => Object.values(loaded).forEach((each) => each.free()),
    };
  };
  return {
    load,
    *strongLinks(couplings) {
      const { S } = linksOf(couplings);
      const strong = yield* buildCsr({ rows: S.length, cols: S.length }, (row, i) =>
        S[i].forEach((j) => row.add(j, 1)),
      );
      return { strong, dependents: yield* adjointOf(strong) };
    },
    *classical(couplings) {
      const { nodes, g, S } = linksOf(couplings);
      const C = coarseNodesOf({ nodes, S });
      const groups = Int32Array.from(nodes, (i) => C.indexOf(i));
      const l = (k, j) => (g[k].get(j) < -1e-12 ? g[k].get(j) : 0);
      const P = yield* buildCsr({ rows: nodes.length, cols: C.length }, (row, i) => {
        if (groups[i] >= 0) return row.add(groups[i], 1);
        const [Ci, Fi] = [S[i].filter((j) => groups[j] >= 0), S[i].filter((j) => groups[j] < 0)];
        const d = sum([...g[i]], ([k, entry]) => (S[i].includes(k) ? 0 : entry));
        const totals = new Map(Fi.map((k) => [k, sum(Ci, (m) => l(k, m))]));
        for (const j of Ci) {
          const through = sum(Fi, (k) => (g[i].get(k) * l(k, j)) / totals.get(k));
          row.add(groups[j], -(g[i].get(j) + through) / (Math.abs(d) < 1e-9 ? 1 : d));
        }
      });
      return { interpolation: yield* load(P), groups };
    },
  };
}
