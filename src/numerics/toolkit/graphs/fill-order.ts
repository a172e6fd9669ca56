import { countedOrder } from "../../linalg/permutation.ts";
import { inStretches, type Csr, type Pattern } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";
import { breadthFirst } from "./breadth-first.ts";
import { minimumDegree } from "./minimum-degree.ts";
import { neighboursOf } from "./neighbours.ts";
import { nestedDissection } from "./nested-dissection.ts";

const ORDERS = {
  "reverse-cuthill-mckee": reverseCuthillMcKee,
  "red-black": byColour,
  "minimum-degree": minimumDegree,
  "nested-dissection": nestedDissection,
};

export type FillOrder = keyof typeof ORDERS;

/** An order in which to eliminate the unknowns of B: `order[k]` is the one that comes k-th. */
export function* fillOrderOf(B: Csr, reorder: FillOrder): Task<Int32Array> {
  return yield* ORDERS[reorder](yield* neighboursOf(B));
}

function* reverseCuthillMcKee(graph: Pattern): Task<Int32Array> {
  return (yield* breadthFirst(graph)).order.reverse();
}

/** Each node takes the least colour that no earlier neighbour has. The five-point stencil needs two. */
function* byColour(graph: Pattern): Task<Int32Array> {
  const { rows, rowStart, column } = graph;
  const [colour, barredFor] = [new Int32Array(rows), new Int32Array(rows).fill(-1)];
  yield* inStretches(graph, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let at = rowStart[i]; at < rowStart[i + 1] && column[at] < i; at++) barredFor[colour[column[at]]] = i;
      while (barredFor[colour[i]] === i) colour[i]++;
    }
  });
  return countedOrder(colour);
}
