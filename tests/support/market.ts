/** Matrix Market text from entries [i, j, value], counted from 0. A symmetric one lists its lower triangle. */
export function market(n, entries, symmetry = "general") {
  const lines = entries.map(([i, j, value]) => `${i + 1} ${j + 1} ${value}\n`);
  return `%%MatrixMarket matrix coordinate real ${symmetry}\n${n} ${n} ${entries.length}\n${lines.join("")}`;
}

/** `entriesOf` gives the entries of a row as [column, value]. Those outside the matrix are left out. */
export function byRows(n, entriesOf, symmetry) {
  const entries = Array.from({ length: n }, (_, i) => entriesOf(i).map(([j, value]) => [i, j, value])).flat();
  return market(
    n,
    entries.filter(([, j]) => j >= 0 && j < n),
    symmetry,
  );
}

/** The part of an experiment that carries a matrix as a file. */
export const carrying = (text) => ({ problem: { id: "file", path: "A.mtx" }, files: { "A.mtx": text } });

/**
 * Short waves on a grid of 36 × 36 with a little flow, and the equations out of order, so that the diagonal is zero. None
 * of the opening runs solves it, nor does a factor without fill.
 */
export const SHUFFLED_WAVE = byRows(36 * 36, (row) => {
  const i = (7 * row + 3) % (36 * 36);
  return [
    [i - 36, -1],
    [i % 36 === 0 ? -1 : i - 1, -1.1],
    [i, 2.5],
    [i % 36 === 35 ? -1 : i + 1, -0.9],
    [i + 36, -1],
  ];
});

/** Full, with a heavy diagonal: a factor costs far more than the few steps that Jacobi needs. */
export const FULL_AND_DOMINANT = {
  id: "matrix",
  rows: Array.from({ length: 60 }, (_, i) =>
    Array.from({ length: 60 }, (_, j) => (i === j ? 100 + i : 1 / Math.abs(i - j))),
  ),
};
