import type { Task } from "../../task.ts";
import { abs, add, div, mul, sqrt, sub, type Complex } from "../complex.ts";
import { valueAt, type Values } from "../values.ts";
import { sizeAt, startOfBlock, SWEEPS_PER_EXCEPTIONAL_SHIFT } from "./deflation.ts";
import type { Dense } from "./matrix.ts";
import { Pace } from "./pace.ts";
import { hypot, notConverged, sweepLimit } from "./scaling.ts";

type ComplexValues = Required<Values>;

/**
 * The eigenvalues of a complex, normalised Hessenberg matrix by single-shift QR, in their order on the diagonal of
 * the Schur form Z T Zᴴ. Destroys H, and overwrites each row y by yᵀZ.
 */
export function* complexQr(H: Required<Dense>, rows: readonly ComplexValues[]): Task<ComplexValues> {
  const n = H.size;
  const values = { re: new Float64Array(n), im: new Float64Array(n) };
  const pace = new Pace();
  for (let last = n - 1, sweeps = 0; last >= 0;) {
    const first = startOfBlock(H, last, sweeps);
    if (first === last) {
      values.re[last] = H.re[last * n + last];
      values.im[last] = H.im[last * n + last];
      last--;
      sweeps = 0;
      continue;
    }
    if (++sweeps > sweepLimit(n)) throw notConverged();
    const shifted = sub(valueAt(H, first * n + first), chooseShift(H, last, sweeps));
    for (let k = first; k < last; k++) {
      const at = k * n + k;
      const { c, sRe, sIm } =
        k === first ? givens(shifted, valueAt(H, at + n)) : givens(valueAt(H, at - 1), valueAt(H, at + n - 1));
      rotate(H, k === first ? at : at - 1, k * n + last, 1, n, c, sRe, sIm);
      if (k > first) H.re[at + n - 1] = H.im[at + n - 1] = 0;
      rotate(H, first * n + k, Math.min(k + 2, last) * n + k, n, 1, c, sRe, -sIm);
      for (const y of rows) rotate(y, k, k, 1, 1, c, sRe, -sIm);
      if (pace.isDueAfter(100 + 20 * (last - first + rows.length))) yield;
    }
  }
  return values;
}

/** Wilkinson's shift: the eigenvalue of the last 2 × 2 block that is nearer to its last entry. */
function chooseShift(H: Dense, last: number, sweeps: number): Complex {
  const at = last * H.size + last;
  const corner = valueAt(H, at);
  if (sweeps % SWEEPS_PER_EXCEPTIONAL_SHIFT === 0) {
    return add(corner, mul({ re: 0.75, im: 0.25 }, sizeAt(H, last, last - 1)));
  }
  const coupling = mul(sqrt(valueAt(H, at - H.size)), sqrt(valueAt(H, at - 1)));
  if (abs(coupling) === 0) return corner;
  const half = div(sub(valueAt(H, at - H.size - 1), corner), 2);
  const unit = Math.max(abs(half), abs(coupling));
  const [p, q] = [div(half, unit), div(coupling, unit)];
  const root = sqrt(add(mul(p, p), mul(q, q)));
  const far = p.re * root.re + p.im * root.im < 0 ? sub(p, root) : add(p, root);
  return sub(corner, mul(coupling, div(q, far)));
}

/** The rotation [c s; −s̄ c], c real, that takes (f, g) to (r, 0). */
function givens(f: Complex, g: Complex): { c: number; sRe: number; sIm: number } {
  const sizeF = hypot(f.re, f.im);
  const radius = hypot(sizeF, hypot(g.re, g.im));
  if (radius === 0) return { c: 1, sRe: 0, sIm: 0 };
  const phaseRe = sizeF === 0 ? 1 : f.re / sizeF;
  const phaseIm = sizeF === 0 ? 0 : f.im / sizeF;
  const gRe = g.re / radius;
  const gIm = g.im / radius;
  return { c: sizeF / radius, sRe: phaseRe * gRe + phaseIm * gIm, sIm: phaseIm * gRe - phaseRe * gIm };
}

/** Rotates the entries at (at, at + second), for at = from, from + step, …, to. */
function rotate(
  { re, im }: ComplexValues,
  from: number,
  to: number,
  step: number,
  second: number,
  c: number,
  sRe: number,
  sIm: number,
): void {
  for (let at = from; at <= to; at += step) {
    const xRe = re[at];
    const xIm = im[at];
    const yRe = re[at + second];
    const yIm = im[at + second];
    re[at] = c * xRe + sRe * yRe - sIm * yIm;
    im[at] = c * xIm + sRe * yIm + sIm * yRe;
    re[at + second] = c * yRe - sRe * xRe - sIm * xIm;
    im[at + second] = c * yIm - sRe * xIm + sIm * xRe;
  }
}
