// One vector w against a list of vectors. w goes by in blocks that stay in the cache, and meets four vectors
// of the list in each pass. `basis` is an array of addresses.
import { Lanes, ONE, TWO } from "./lanes";
import { axpby, dot } from "./vectors";

const BLOCK: usize = 8192 * ONE;

function addTo(sum: usize, value: f64): void {
  store<f64>(sum, load<f64>(sum) + value);
}

/** sums[j] += basis[j]·w over an even number of entries, for j < 4. */
function dotFour(basis: usize, w: usize, from: usize, to: usize, sums: usize): void {
  const v0 = load<usize>(basis, 0);
  const v1 = load<usize>(basis, 4);
  const v2 = load<usize>(basis, 8);
  const v3 = load<usize>(basis, 12);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let at = from; at < to; at += TWO) {
    const entries = v128.load(w + at);
    s0 = Lanes.addProduct(s0, entries, v128.load(v0 + at));
    s1 = Lanes.addProduct(s1, entries, v128.load(v1 + at));
    s2 = Lanes.addProduct(s2, entries, v128.load(v2 + at));
    s3 = Lanes.addProduct(s3, entries, v128.load(v3 + at));
  }
  addTo(sums, Lanes.total(s0));
  addTo(sums + ONE, Lanes.total(s1));
  addTo(sums + 2 * ONE, Lanes.total(s2));
  addTo(sums + 3 * ONE, Lanes.total(s3));
}

/** w += Σ coefficients[j]·basis[j] over an even number of entries, for j < 4. */
function addFour(coefficients: usize, basis: usize, w: usize, from: usize, to: usize): void {
  const v0 = load<usize>(basis, 0);
  const v1 = load<usize>(basis, 4);
  const v2 = load<usize>(basis, 8);
  const v3 = load<usize>(basis, 12);
  const c0 = v128.load64_splat(coefficients, 0);
  const c1 = v128.load64_splat(coefficients, 8);
  const c2 = v128.load64_splat(coefficients, 16);
  const c3 = v128.load64_splat(coefficients, 24);
  for (let at = from; at < to; at += TWO) {
    let sum = Lanes.addProduct(v128.load(w + at), c0, v128.load(v0 + at));
    sum = Lanes.addProduct(sum, c1, v128.load(v1 + at));
    sum = Lanes.addProduct(sum, c2, v128.load(v2 + at));
    v128.store(w + at, Lanes.addProduct(sum, c3, v128.load(v3 + at)));
  }
}

/** A block holds an even number of entries, or else the odd last one alone. */
function blockEnd(from: usize, bytes: usize): usize {
  return from + ONE === bytes ? bytes : min(from + BLOCK, bytes & ~ONE);
}

/** sums[j] = basis[j]·w. */
export function dots(bytes: usize, count: usize, basis: usize, w: usize, sums: usize): void {
  for (let j: usize = 0; j < count; j++) store<f64>(sums + ONE * j, 0);
  for (let from: usize = 0; from < bytes; from = blockEnd(from, bytes)) {
    const size = blockEnd(from, bytes) - from;
    let j: usize = 0;
    for (; size > ONE && j + 4 <= count; j += 4) dotFour(basis + 4 * j, w, from, from + size, sums + ONE * j);
    for (; j < count; j++) addTo(sums + ONE * j, dot(size, load<usize>(basis + 4 * j) + from, w + from));
  }
}

/** w += Σ coefficients[j]·basis[j]; returns w·w. */
export function accumulate(bytes: usize, count: usize, coefficients: usize, basis: usize, w: usize): f64 {
  let squares: f64 = 0;
  for (let from: usize = 0; from < bytes; from = blockEnd(from, bytes)) {
    const size = blockEnd(from, bytes) - from;
    let j: usize = 0;
    for (; size > ONE && j + 4 <= count; j += 4) addFour(coefficients + ONE * j, basis + 4 * j, w, from, from + size);
    for (; j < count; j++) {
      axpby(size, load<f64>(coefficients + ONE * j), load<usize>(basis + 4 * j) + from, 1, w + from, w + from);
    }
    squares += dot(size, w + from, w + from);
  }
  return squares;
}
