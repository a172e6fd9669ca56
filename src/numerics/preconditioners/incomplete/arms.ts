import { definePreconditioner } from "../../core/preconditioner.ts";
import type { System } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import type { Factors } from "../../linalg/kernels/kernels.ts";
import { indices } from "../../linalg/permutation.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import { diagonalMatrix, positionOf, type Csr } from "../../linalg/sparse/csr.ts";
import { permuted } from "../../linalg/sparse/permuted.ts";
import { productOf } from "../../linalg/sparse/product.ts";
import { rowSizesOf } from "../../linalg/sparse/sizes.ts";
import { submatrix } from "../../linalg/sparse/submatrix.ts";
import { modulusAt, put, times, valueAt, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { inverseDiagonalOf } from "../factored.ts";
import { GUILLAUME } from "../rational/shift.ts";
import { rowByRow } from "../row-by-row.ts";
import { incompletePlan, type Factorised } from "./factorisation.ts";
import { fill } from "./fields.ts";
import { hubLengthOf, Triangle } from "./growing.ts";
import { thresholdFactors } from "./ilut.ts";

export const arms = definePreconditioner({
  id: "arms",
  name: "ARMS",
  family: "Incomplete factorisations",
  summary: "Eliminates sets of unknowns that do not touch one another, level by level, and the rest by ILUT.",
  parameters: {
    levels: {
      kind: "number",
      label: "Levels",
      symbol: "levels",
      help: "So many independent sets are eliminated before ILUT takes over.",
      integer: true,
      min: 0,
      max: 10,
      slider: [0, 5],
      default: 2,
    },
    fill: {
      kind: "number",
      label: fill.label,
      symbol: fill.symbol,
      help: "A row of a Schur complement keeps its diagonal and twice this many entries. In the last factors each triangle keeps this many.",
      integer: true,
      min: 0,
      slider: fill.slider,
      default: 10,
      safer: (value) => [Math.max(10, 3 * value)],
    },
  },
  about: {
    idea: "Unknowns that do not touch one another have a diagonal block B, so they can all be eliminated at once, and exactly. What is left is the Schur complement S. Cut its rows short, and do the same again. After a few levels ILUT factors the last S. This is the smallest form of the algebraic recursive multilevel solver: its blocks are single unknowns, and no level iterates.",
    formulas: [
      String.raw`\begin{pmatrix} B & F \\ E & C \end{pmatrix} \approx \begin{pmatrix} I & 0 \\ EB^{-1} & I \end{pmatrix} \begin{pmatrix} B & F \\ 0 & S \end{pmatrix}, \quad S \approx C - EB^{-1}F`,
    ],
    fails:
      "It does not pivot, and its factors can be unstable as those of ILU can. With a wide stencil an independent set is small, so ILUT has most of the work.",
    cost: "Two triangular solves, as much arithmetic as “fill” products with A.",
    sources: [
      "Y. Saad and B. Suchomel, ARMS: an algebraic recursive multilevel solver for general sparse linear systems",
      GUILLAUME,
    ],
  },

  *setUp(values, system) {
    const A = system.problem.matrix;
    const levels: Level[] = [];
    let [S, nodes] = [A, indices(A.rows)];
    while (levels.length < values.levels) {
      const [set, rest] = yield* independentSet(S);
      if (set.length === 0 || rest.length === 0) break;
      const { schur, ...blocks } = yield* eliminate(S, set, rest, system);
      levels.push({ ...blocks, set: set.map((i) => nodes[i]), rest: (nodes = rest.map((i) => nodes[i])) });
      S = yield* cutShort(schur, 2 * values.fill);
    }
    const order = Int32Array.from([...levels.map(({ set }) => set), nodes].flatMap((list) => Array.from(list)));
    function* factor(): Task<Factorised> {
      const empty = (yield* rowSizesOf(S)).indexOf(0);
      if (empty >= 0)
        throw new Refusal(
          `ARMS has no pivot for row ${nodes[empty] + 1}: only zeros are left of it on the last level.`,
        );
      const rules = { dropTolerance: 0, fill: values.fill, pivot: 0 };
      const last = yield* thresholdFactors(S, rules, { matrix: S, rowOf: nodes }, system);
      const { figures, notes } = last;
      return { ...(yield* joined(levels, last, order)), notes, figures: { replacedPivots: figures!.replacedPivots } };
    }
    const arranged = { matrix: yield* permuted(A, order), rowOf: order, columnOf: order };
    return yield* incompletePlan({ name: "ARMS", kind: "LU", isHermitian: false, factor }, arranged, 0, system);
  },
});

/** B⁻¹, EB⁻¹ and B⁻¹F, with the unknowns of A that the two blocks stand for. */
interface Level {
  readonly set: Int32Array;
  readonly rest: Int32Array;
  readonly inverse: Values;
  readonly lower: Csr;
  readonly upper: Csr;
}

/** Greedily, in the order of the rows. One without a pivot is left, and so is one that would join all the others. */
function* independentSet(S: Csr): Task<[set: Int32Array, rest: Int32Array]> {
  const { rows, rowStart, column } = S;
  const [isTaken, isBarred] = [new Uint8Array(rows), new Uint8Array(rows)];
  yield* rowByRow("choosing a set", rows, {
    row(i) {
      const neighbours = column.subarray(rowStart[i], rowStart[i + 1]);
      const isFit = !isBarred[i] && neighbours.length <= hubLengthOf(S) && modulusAt(S, positionOf(S, i, i)) > 0;
      if (isFit && !neighbours.some((j) => isTaken[j])) {
        isTaken[i] = 1;
        for (const j of neighbours) isBarred[j] = 1;
      }
      return neighbours.length;
    },
  });
  return [indices(rows).filter((i) => isTaken[i]), indices(rows).filter((i) => !isTaken[i])];
}

function* eliminate(
  S: Csr,
  set: Int32Array,
  rest: Int32Array,
  system: System,
): Task<Omit<Level, "set" | "rest"> & { schur: Csr }> {
  const inverse = yield* inverseDiagonalOf(yield* submatrix(S, set), "ARMS");
  const [E, F] = [yield* submatrix(S, rest, set), yield* submatrix(S, set, rest)];
  const [lower, upper] = [yield* productOf(E, diagonalMatrix(inverse)), yield* productOf(diagonalMatrix(inverse), F)];
  const updates = E.column.reduce((sum, k) => sum + F.rowStart[k + 1] - F.rowStart[k], 0);
  system.countFlops((S.im ? 4 : 1) * (2 * updates + E.re.length + F.re.length));
  return {
    inverse,
    lower,
    upper,
    schur: yield* productOf({ ...lower, ...times(-1, lower) }, F, yield* submatrix(S, rest)),
  };
}

/** Each row keeps its diagonal, and the largest of its other entries. */
function* cutShort(S: Csr, most: number): Task<Csr> {
  const kept = new Triangle(S);
  yield* rowByRow("dropping", S.rows, {
    row(i) {
      for (let at = S.rowStart[i]; at < S.rowStart[i + 1]; at++) kept.push(S.column[at], S.re[at], S.im ? S.im[at] : 0);
      const room = most + Number(positionOf(S, i, i) >= 0);
      kept.keepLargest(kept.rowStart[i], room, (at) => (kept.column[at] === i ? Infinity : modulusAt(kept, at)));
      kept.endRow(i);
      return S.rowStart[i + 1] - S.rowStart[i];
    },
  });
  return kept.matrix;
}

/** The blocks of all levels as one pair of triangles, for the unknowns in this order. */
function* joined(levels: readonly Level[], last: Factors, order: Int32Array): Task<Factors> {
  const n = order.length;
  const final = order.subarray(n - last.lower.rows);
  const placeOf = placesIn(order, n);
  function triangle(blocks: readonly Block[]): Task<Csr> {
    const rowsOf = blocks.map(([, rows]) => placesIn(rows, n));
    return buildCsr({ rows: n, cols: n, isComplex: Boolean(last.lower.im) }, (row, k) => {
      for (const [b, [T, , columns]] of blocks.entries()) {
        const i = rowsOf[b][order[k]];
        for (let at = T.rowStart[i]; i >= 0 && at < T.rowStart[i + 1]; at++)
          row.add(placeOf[columns[T.column[at]]], T.re[at], T.im?.[at]);
      }
    });
  }
  const inverseDiagonal = { re: new Float64Array(n), im: last.lower.im && new Float64Array(n) };
  for (const { set, inverse } of [...levels, { set: final, inverse: last.inverseDiagonal }])
    set.forEach((node, i) => put(inverseDiagonal, placeOf[node], valueAt(inverse, i)));
  return {
    lower: yield* triangle([
      ...levels.map(({ lower, set, rest }): Block => [lower, rest, set]),
      [last.lower, final, final],
    ]),
    inverseDiagonal,
    upper: yield* triangle([
      ...levels.map(({ upper, set, rest }): Block => [upper, set, rest]),
      [last.upper, final, final],
    ]),
  };
}

type Block = [entries: Csr, rows: Int32Array, columns: Int32Array];

/** Where each of n unknowns stands in a list, or −1. */
function placesIn(list: Int32Array, n: number): Int32Array {
  const places = new Int32Array(n).fill(-1);
  list.forEach((node, k) => (places[node] = k));
  return places;
}
