import { formatCount, formatNumber, plural } from "../format.ts";
import { bandwidthOf, type Csr } from "../linalg/csr.ts";
import type { Backend } from "../linalg/kernels/kernels.ts";
import { randomArray, stream } from "../linalg/random.ts";
import type { Values } from "../linalg/values.ts";
import type { Eigensystem, Problem } from "../problems/problem.ts";
import { ROWS_PER_PAUSE, type Task } from "../task.ts";
import { fiedlerOrder, type FiedlerFigures } from "./fiedler.ts";
import { breadthFirst, graphOf, indices, sortedBy } from "./graph.ts";
import type { Ordering } from "./parameter.ts";

export interface Reordering {
  /** The given number of the unknown at each place. */
  readonly order: Int32Array;
  /** The problem in its given order, in which vectors are made and solutions are shown. */
  readonly given: Problem;
  readonly figures: { readonly bandwidth: number } & Partial<FiedlerFigures>;
}

export function shuffledOrder(length: number): Int32Array {
  return sortedBy(randomArray(length, stream(99)));
}

function* orderOf(A: Csr, ordering: Ordering, backend: Backend): ReturnType<typeof fiedlerOrder> {
  if (ordering === "shuffled") return { order: shuffledOrder(A.rows) };
  if (ordering === "cuthill-mckee") return yield* breadthFirst(yield* graphOf(A));
  return yield* fiedlerOrder(A, ordering === "fiedler" ? 1 : 2, backend);
}

/** The same problem with its unknowns renumbered. In a square system the equations move with them. */
export function* reordered(given: Problem, ordering: Ordering, backend: Backend): Task<Problem> {
  if (ordering === "given") return given;
  const { order, fiedler } = yield* orderOf(given.matrix, ordering, backend);
  const { tall, closedForm, picture, lineOf, truth, start, rhs } = given;
  const matrix = yield* permuted(given.matrix, order, order);
  const reordering = { order, given, figures: { bandwidth: bandwidthOf(matrix), ...fiedler } };
  return {
    ...given,
    matrix,
    reordering,
    tall: tall && (yield* permuted(tall, indices(tall.rows), order)),
    rhs: tall ? rhs : rhs && gathered(rhs, order),
    truth: truth && gathered(truth, order),
    start: start && gathered(start, order),
    lineOf: lineOf && order.map((i) => lineOf[i]),
    picture: picture && { ...picture, draw: (x) => picture.draw(scattered(x, order)) },
    *closedForm() {
      const known = closedForm && (yield* closedForm());
      return known && reorderedEigensystem(known, order);
    },
    notes: [...(given.notes ?? []), summaryOf(reordering)],
  };
}

function summaryOf({ given, figures: { bandwidth, lambda2, products, isConverged } }: Reordering): string {
  const band = `bandwidth ${formatCount(bandwidthOf(given.matrix))} → ${formatCount(bandwidth)}`;
  if (!products) return band;
  return `${band} · λ₂ ${isConverged ? "=" : "≈"} ${formatNumber(lambda2!)}, after ${plural(products, "product")}`;
}

function reorderedEigensystem({ values, project, expand }: Eigensystem, order: Int32Array): Eigensystem {
  return {
    values,
    project: project && ((v) => project(scattered(v, order))),
    expand:
      expand &&
      function* (coefficients) {
        return gathered(yield* expand(coefficients), order);
      },
  };
}

/** From the given order to the new one. */
export function gathered({ re, im }: Values, order: Int32Array): Values {
  const move = (part: Float64Array): Float64Array => part.map((_, k) => part[order[k]]);
  return { re: move(re), im: im && move(im) };
}

/** From the new order back to the given one. */
export function scattered(values: Values, order: Int32Array): Values {
  return gathered(values, inverseOf(order));
}

/** A vector over a problem's unknowns, in the order in which the user knows them. */
export function inGivenOrder({ reordering }: Problem, values: Values): Values {
  return reordering ? scattered(values, reordering.order) : values;
}

function inverseOf(order: Int32Array): Int32Array {
  const place = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) place[order[k]] = k;
  return place;
}

function* permuted(A: Csr, rows: Int32Array, columns: Int32Array): Task<Csr> {
  const place = inverseOf(columns);
  const [rowStart, source] = [new Int32Array(A.rows + 1), new Int32Array(A.re.length)];
  for (let i = 0; i < A.rows; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    let to = rowStart[i];
    for (let at = A.rowStart[rows[i]]; at < A.rowStart[rows[i] + 1]; at++) source[to++] = at;
    source.subarray(rowStart[i], to).sort((p, q) => place[A.column[p]] - place[A.column[q]]);
    rowStart[i + 1] = to;
  }
  const column = source.map((at) => place[A.column[at]]);
  return { rows: A.rows, cols: A.cols, rowStart, column, ...gathered(A, source) };
}
