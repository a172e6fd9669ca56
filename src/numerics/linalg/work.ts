/**
 * The counters of a space. Every call that returns scalars is one reduction, however many it returns. A pass reads A
 * once, for one vector or for several. A solve is one with a preconditioner that is no polynomial. `vectors` is the
 * most that were stored at once. `gradients` and `evaluations` are those of a function that is minimised.
 * Only block cyclic reduction counts `tridiagonalSolves`, each along one line of the grid,
 * and their `depth`: how many must follow each other.
 */
export const COUNTERS = [
  "matvecs",
  "innerProducts",
  "reductions",
  "passes",
  "solves",
  "flops",
  "vectors",
  "gradients",
  "evaluations",
  "tridiagonalSolves",
  "depth",
] as const;

export type Counter = (typeof COUNTERS)[number];
export type Work = Record<Counter, number>;

/** The work of all inner solves at one depth, with that of those within them. */
export interface InnerWork extends Omit<Work, "vectors"> {
  iterations: number;
}

export function noWork(): Work {
  return {
    matvecs: 0,
    innerProducts: 0,
    reductions: 0,
    passes: 0,
    solves: 0,
    flops: 0,
    vectors: 0,
    gradients: 0,
    evaluations: 0,
    tridiagonalSolves: 0,
    depth: 0,
  };
}

/** total += factor · more. */
export function addWork(total: Work, more: Work, factor = 1): Work {
  for (const counter of COUNTERS) total[counter] += factor * more[counter];
  return total;
}
