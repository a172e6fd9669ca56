// Algebraic multigrid on the Laplacians of graphs, which are singular once for each piece.
import { describe, expect, test } from "vitest";
import { uniform } from "../../../src/numerics/linalg/random.ts";
import { buildCsr } from "../../../src/numerics/linalg/sparse/builder.ts";
import { finish } from "../../../src/numerics/task.ts";
import { multigrid } from "../../papers/multigrid.ts";
import { fromMatrix, range, solveOne, typed } from "../../support/numerics.ts";

/** From edges [i, j, weight]. Each edge also carries a flow, so b is in the range. */
function settingOf(edges, sign) {
  const n = 1 + Math.max(...edges.map(([, j]) => j));
  const [ends, b] = [range(n, () => []), range(n, () => 0)];
  edges.forEach(([i, j, weight], k) => {
    ends[i].push([j, weight]);
    ends[j].push([i, weight]);
    [b[i], b[j]] = [b[i] + Math.sin(k * k), b[j] - Math.sin(k * k)];
  });
  const A = buildCsr({ rows: n, cols: n }, (row, i) => {
    for (const [j, weight] of ends[i]) {
      row.add(i, sign * weight);
      row.add(j, -sign * weight);
    }
  });
  return { ...fromMatrix(finish(A)), rhs: typed(b), stop: { tolerance: 1e-9 } };
}

/** Paths of these lengths, side by side. */
function paths(lengths) {
  const next = uniform(12345);
  let node = -1;
  return lengths.flatMap((length) => (node++, range(length - 1, () => [node, ++node, 0.1 + next()])));
}

describe.each(["aggregation", "classical"])("%s solves a consistent system", (coarsening) => {
  test.each([
    ["pairs", paths(range(50, () => 2))],
    ["paths of many lengths", paths(range(30, (k) => 5 + 2 * k))],
    ["a few long paths", paths([300, 7, 500])],
    ["a star", range(3000, (k) => [0, k + 1, 0.1])],
  ])("on %s", (_, edges) => {
    for (const sign of [1, -1]) {
      const { status, message, iterations } = solveOne(settingOf(edges, sign), "cg", multigrid({ coarsening }));
      expect(status, message).toBe("converged");
      expect(iterations).toBeLessThan(25);
    }
  });
});
