import type { Methods } from "../core/preconditioner.ts";
import type { Ordering } from "../core/ordering.ts";
import type { Eigensystem, Problem, Reordering } from "../core/problem.ts";
import { formatCount, formatNumber, plural } from "../format.ts";
import type { Backend } from "../linalg/kernels/kernels.ts";
import { gathered, indices, scattered, shuffledOrder } from "../linalg/permutation.ts";
import { bandwidthOf, type Csr } from "../linalg/sparse/csr.ts";
import { submatrix } from "../linalg/sparse/submatrix.ts";
import type { Task } from "../task.ts";
import { breadthFirst } from "../toolkit/graphs/breadth-first.ts";
import { neighboursOf } from "../toolkit/graphs/neighbours.ts";
import { fiedlerOrder } from "./fiedler.ts";

function* orderOf(A: Csr, ordering: Ordering, backend: Backend, methods: Methods): ReturnType<typeof fiedlerOrder> {
  if (ordering === "shuffled") return { order: shuffledOrder(A.rows) };
  if (ordering === "cuthill-mckee") return yield* breadthFirst(yield* neighboursOf(A));
  return yield* fiedlerOrder(A, ordering === "fiedler" ? 1 : 2, backend, methods);
}

/** The same problem with its unknowns renumbered. In a square system the equations move with them. */
export function* reordered(given: Problem, ordering: Ordering, backend: Backend, methods: Methods): Task<Problem> {
  if (ordering === "given" || "start" in given) return given;
  const { order, fiedler } = yield* orderOf(given.matrix, ordering, backend, methods);
  const { closedForm, display = {} } = given;
  const { pictures, notes = [] } = display;
  const matrix = yield* submatrix(given.matrix, order);
  const reordering = { order, given, figures: { bandwidth: bandwidthOf(matrix), ...fiedler } };
  const moved: Pick<Problem, "matrix" | "reordering" | "display" | "closedForm"> = {
    matrix,
    reordering,
    display: {
      ...display,
      notes: [...notes, summaryOf(reordering)],
      pictures: pictures?.map((picture) => ({ ...picture, draw: (x) => picture.draw(scattered(x, order)) })),
    },
    *closedForm() {
      const known = closedForm && (yield* closedForm());
      return known && reorderedEigensystem(known, order);
    },
  };
  if (given.kind === "least-squares")
    return { ...given, ...moved, tall: yield* submatrix(given.tall, indices(given.tall.rows), order) };
  const { rhs, lineOf } = given;
  return { ...given, ...moved, rhs: rhs && gathered(rhs, order), lineOf: lineOf && order.map((i) => lineOf[i]) };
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
