// One vector w against a list of vectors. w goes by in blocks that stay in the cache, and meets a few vectors
// of the list in each pass. `basis` is an array of addresses.
import { Lanes, ONE, TWO } from "./lanes";
import { axpby, dot } from "./vectors";

const BLOCK: usize = 8192 * ONE;
/** The entries of w that stay in registers while all the vectors of a pass are added. */
const TILE: usize = 6 * TWO;
/** About as many vectors as a processor will fetch ahead at once. */
const STREAMS: usize = 11;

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

/** w += Σ coefficients[j]·basis[j] over whole tiles, for at least one vector. */
function addSome(count: usize, coefficients: usize, basis: usize, w: usize, from: usize, to: usize): void {
  const end = basis + 4 * count;
  for (let at = from; at < to; at += TILE) {
    let w0 = v128.load(w + at, 0);
    let w1 = v128.load(w + at, 16);
    let w2 = v128.load(w + at, 32);
    let w3 = v128.load(w + at, 48);
    let w4 = v128.load(w + at, 64);
    let w5 = v128.load(w + at, 80);
    let address = basis;
    let coefficient = coefficients;
    do {
      const v = load<usize>(address) + at;
      const c = v128.load64_splat(coefficient);
      w0 = Lanes.addProduct(w0, c, v128.load(v, 0));
      w1 = Lanes.addProduct(w1, c, v128.load(v, 16));
      w2 = Lanes.addProduct(w2, c, v128.load(v, 32));
      w3 = Lanes.addProduct(w3, c, v128.load(v, 48));
      w4 = Lanes.addProduct(w4, c, v128.load(v, 64));
      w5 = Lanes.addProduct(w5, c, v128.load(v, 80));
      address += 4;
      coefficient += ONE;
    } while (address < end);
    v128.store(w + at, w0, 0);
    v128.store(w + at, w1, 16);
    v128.store(w + at, w2, 32);
    v128.store(w + at, w3, 48);
    v128.store(w + at, w4, 64);
    v128.store(w + at, w5, 80);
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
  const passes = count / (STREAMS + 1) + 1;
  const share = (count + passes - 1) / passes;
  let squares: f64 = 0;
  for (let from: usize = 0; from < bytes; from = blockEnd(from, bytes)) {
    const size = blockEnd(from, bytes) - from;
    const rest = from + size - (size % TILE);
    for (let j: usize = 0; j < count; j += share) {
      addSome(min(share, count - j), coefficients + ONE * j, basis + 4 * j, w, from, rest);
    }
    for (let j: usize = 0; rest < from + size && j < count; j++) {
      axpby(size % TILE, load<f64>(coefficients + ONE * j), load<usize>(basis + 4 * j) + rest, 1, w + rest, w + rest);
    }
    squares += dot(size, w + from, w + from);
  }
  return squares;
}
