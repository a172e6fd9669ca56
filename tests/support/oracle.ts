// Dense complex linear algebra that shares no code with the lab. A vector is a list of [re, im].

export const pair = (z) => (typeof z === "number" ? [z, 0] : z);
export const plus = ([a, b], [c, d]) => [a + c, b + d];
export const minus = ([a, b], [c, d]) => [a - c, b - d];
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const conjugate = ([a, b]) => [a, -b];
export const modulus = ([a, b]) => Math.hypot(a, b);

export function over(y, z) {
  const size = modulus(z);
  return times(y, [z[0] / size, -z[1] / size]).map((part) => part / size);
}

export const pairsOf = ({ re, im }) => Array.from(re, (real, i) => [real, im?.[i] ?? 0]);
export const norm = (x) => x.reduce((sum, z) => Math.hypot(sum, ...z), 0);
export const subtract = (x, y) => x.map((z, i) => minus(z, y[i]));
export const distance = (x, y) => norm(subtract(x, y));
export const sumOfProducts = (x, y) => x.reduce((sum, z, i) => plus(sum, times(z, y[i])), [0, 0]);
export const dot = (x, y) => sumOfProducts(x.map(conjugate), y);
export const apply = (rows, x) => rows.map((row) => sumOfProducts(row, x));

export function denseOf(A) {
  return Array.from({ length: A.rows }, (_, i) => {
    const row = Array.from({ length: A.cols }, () => [0, 0]);
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) row[A.column[at]] = [A.re[at], A.im?.[at] ?? 0];
    return row;
  });
}

/** A⁻¹b, by Gauss–Jordan elimination with partial pivoting. */
export function solveDirectly(A, b) {
  const rows = A.map((row, i) => [...row, b[i]]);
  for (let k = 0; k < rows.length; k++) {
    const best = rows.reduce((leader, row, i) => (i > k && modulus(row[k]) > modulus(rows[leader][k]) ? i : leader), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = (rows[k] = rows[k].map((z) => over(z, rows[k][k])));
    rows.forEach((row, i) => i !== k && (rows[i] = row.map((z, j) => minus(z, times(row[k], pivot[j])))));
  }
  return rows.map((row) => row.at(-1));
}

/**
 * The circulant matrix with these eigenvalues: normal, and full. It is real if eigenvalue n − j is the conjugate of
 * eigenvalue j. `map(f, x)` multiplies the j-th eigenvector's part of x by f[j].
 */
export function circulant(eigenvalues) {
  const n = eigenvalues.length;
  const turn = (t) => [Math.cos((2 * Math.PI * (t % n)) / n), Math.sin((2 * Math.PI * (t % n)) / n)];
  const fourier = eigenvalues.map((_, i) => eigenvalues.map((__, j) => turn(i * j)));
  const first = apply(fourier, eigenvalues).map((z) => z.map((part) => (Math.abs(part) < 1e-11 ? 0 : part / n)));
  const isHermitian = eigenvalues.every((z) => z[1] === 0);
  const entry = (i, j) => (isHermitian && i < j ? conjugate(first[j - i]) : first[(i - j + n) % n]);
  const map = (f, x) => {
    const parts = fourier.map((mode, j) => times(f[j], dot(mode, x)).map((part) => part / n));
    return apply(fourier, parts);
  };
  return { eigenvalues, map, rows: first.map((_, i) => first.map((__, j) => entry(i, j))) };
}

/** The greatest distance in a one-to-one matching of two lists, nearest first. */
export function mismatch(xs, ys) {
  const left = [...ys];
  let worst = xs.length === ys.length ? 0 : Infinity;
  for (const x of xs.slice(0, ys.length)) {
    const gaps = left.map((y) => modulus(minus(x, y)));
    const gap = Math.min(...gaps);
    left.splice(gaps.indexOf(gap), 1);
    worst = Math.max(worst, gap);
  }
  return worst;
}
