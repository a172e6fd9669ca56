import { describe, expect, test } from "vitest";
import { shuffledOrder } from "../../../src/numerics/linalg/permutation.ts";
import { uniform } from "../../../src/numerics/linalg/random.ts";
import { buildCsr, csrFromRows } from "../../../src/numerics/linalg/sparse/builder.ts";
import { finish } from "../../../src/numerics/task.ts";
import { fillOrderOf } from "../../../src/numerics/toolkit/graphs/fill-order.ts";
import { neighboursOf } from "../../support/grids.ts";
import { pausesOf, range } from "../../support/numerics.ts";

const ORDERS = ["reverse-cuthill-mckee", "red-black", "minimum-degree", "nested-dissection"] as const;

/** A graph is a list of each node's neighbours. An edge may be listed at one end only. */
function matrixOf(graph) {
  const n = graph.length;
  return finish(buildCsr({ rows: n, cols: n }, (row, i) => [i, ...graph[i]].forEach((j) => row.add(j, 1))));
}
const orderOf = (graph, reorder) => [...finish(fillOrderOf(matrixOf(graph), reorder))];
const gridGraph = (...grid) =>
  range(
    grid.reduce((a, b) => a * b),
    (i) => neighboursOf(grid, i).map(([j]) => j),
  );

function undirected(graph): Set<number>[] {
  const sets = graph.map(() => new Set());
  graph.forEach((list, i) => list.forEach((j) => j !== i && (sets[i].add(j), sets[j].add(i))));
  return sets;
}

/** Joins the neighbours of a node and removes it. Returns how many it had. */
function eliminate(sets, i) {
  for (const j of sets[i]) {
    sets[j].delete(i);
    for (const k of sets[i]) if (k !== j) sets[j].add(k);
  }
  return sets[i].size;
}

/** The entries of a complete factor below its diagonal. */
function entriesOf(graph, order) {
  const sets = undirected(graph);
  return order.reduce((count, i) => count + eliminate(sets, i), 0);
}

function exactMinimumDegree(graph) {
  const [sets, left] = [undirected(graph), new Set<number>(graph.keys())];
  return range(graph.length, () => {
    const least = [...left].reduce((best, i) => (sets[i].size < sets[best].size ? i : best));
    eliminate(sets, least);
    left.delete(least);
    return least;
  });
}

function randomGraph(seed, n) {
  const next = uniform(seed + 500);
  const most = 1 + (seed % 6);
  return range(n, () => range(Math.floor(most * next() + 0.5), () => Math.floor(n * next())));
}

/** Each node becomes `size` nodes with the same neighbours, as the unknowns of a finite element's node have. */
const inBlocks = (graph, size) =>
  graph.flatMap((list, i) => range(size, () => [i, ...list].flatMap((j) => range(size, (k) => size * j + k))));

const edgesOf = (graph) => undirected(graph).reduce((count, set) => count + set.size, 0) / 2;

describe.each(ORDERS)("%s", (reorder) => {
  test("names each node once", () => {
    const graphs = [[[]], range(20, () => []), range(30, () => range(30)), range(300, () => range(300))];
    for (const graph of [...graphs, ...range(150, (seed) => inBlocks(randomGraph(seed, 1 + seed), 1 + (seed % 3)))])
      expect(orderOf(graph, reorder).sort((a, b) => a - b)).toEqual(range(graph.length));
  });

  test("joins two nodes if either entry is not zero, and not for a stored zero", () => {
    const graph = randomGraph(3, 40);
    const full = csrFromRows(range(40, () => range(40, () => ({ re: 1, im: 1 }))));
    const im = full.im.map((_, at) => Number(graph[at % 40].includes(Math.floor(at / 40))));
    const order = finish(fillOrderOf({ ...full, re: full.re.fill(0), im }, reorder));
    expect([...order]).toEqual(orderOf(undirected(graph), reorder));
  });

  test("pauses, also on a long path with a full row", () => {
    const n = 100_000;
    const A = matrixOf(range(n, (i) => (i === 0 ? range(n) : [i - 1])));
    expect(pausesOf(fillOrderOf(A, reorder))).toBeGreaterThan(80);
  });
});

test.each([
  ["reverse-cuthill-mckee", 9.145, 9.155],
  ["red-black", 7.265, 7.275],
  ["minimum-degree", 4.3, 5.5],
  ["nested-dissection", 4.3, 5.8],
])("the complete factors of Poisson on 32², in the order %s, have a fill from %f to %f", (reorder, least, most) => {
  const graph = gridGraph(32, 32);
  const fill = (2 * entriesOf(graph, orderOf(graph, reorder)) + 1024) / 4992;
  expect(fill).toBeGreaterThan(least);
  expect(fill).toBeLessThan(most);
});

test("red-black takes the even squares first, and more colours where it must", () => {
  expect(orderOf(gridGraph(3, 3), "red-black")).toEqual([0, 2, 4, 6, 8, 1, 3, 5, 7]);
  expect(orderOf([[1, 2], [2], [3], [4], []], "red-black")).toEqual([0, 3, 1, 4, 2]);
});

describe("minimum degree", () => {
  test.each([1, 3])("makes no fill in a forest with %i unknowns a node", (size) => {
    const next = uniform(7);
    const forest = range(400, (i) => (i % 50 === 0 ? [] : [Math.floor(i * next())]));
    const graph = inBlocks(forest, size);
    expect(entriesOf(graph, orderOf(graph, "minimum-degree"))).toBe(edgesOf(graph));
  });

  test("fills about as little as exact degrees do", () => {
    const graphs = [gridGraph(7, 7, 7), inBlocks(gridGraph(11, 9), 2), ...range(18, (seed) => randomGraph(seed, 150))];
    for (const graph of graphs) {
      const exact = entriesOf(graph, exactMinimumDegree(graph));
      expect(entriesOf(graph, orderOf(graph, "minimum-degree"))).toBeLessThan(1.1 * exact);
    }
  });

  test("names each node once in a random graph, which elimination makes dense", () => {
    const [next, n] = [uniform(3), 3000];
    const graph = range(n, () => range(12, () => Math.floor(n * next())));
    expect(orderOf(graph, "minimum-degree").sort((a, b) => a - b)).toEqual(range(n));
  });

  test("puts a full row last, and orders the rest as if it were not there", () => {
    const graph = gridGraph(20, 20);
    expect(orderOf([...graph, range(400)], "minimum-degree")).toEqual([...orderOf(graph, "minimum-degree"), 400]);
  });
});

describe("nested dissection", () => {
  test("ends a shuffled path with its middle, and each half with its own", () => {
    const [node, graph] = [shuffledOrder(63), range(63, () => [])];
    for (let k = 1; k < 63; k++) graph[node[k]].push(node[k - 1]);
    const along = orderOf(graph, "nested-dissection").map((i) => node.indexOf(i));
    expect(along[62]).toBe(31);
    expect(new Set([along[30], along[61]])).toEqual(new Set([15, 47]));
  });

  test("leaves small and shallow parts in index order", () => {
    for (const graph of [gridGraph(8), range(12, () => range(12))])
      expect(orderOf(graph, "nested-dissection")).toEqual(range(graph.length));
  });

  test("cuts a star at its centre", () => {
    const star = range(50, () => [0]);
    expect(orderOf(star, "nested-dissection").at(-1)).toBe(0);
  });
});
