/** The counters of a space. Every call that returns scalars is one reduction, however many it returns. */
export const COUNTERS = ["matvecs", "innerProducts", "reductions"] as const;

export type Counter = (typeof COUNTERS)[number];
export type Work = Record<Counter, number>;

export function noWork(): Work {
  return { matvecs: 0, innerProducts: 0, reductions: 0 };
}

/** total += factor · more. */
export function addWork(total: Work, more: Work, factor = 1): Work {
  for (const counter of COUNTERS) total[counter] += factor * more[counter];
  return total;
}
