import type { Task } from "../../task.ts";
import { abs, add, div, mul, sqrt, sub, type Complex } from "../complex.ts";
import { valueAt, type Values } from "../values.ts";
import { sizeAt, startOfBlock, SWEEPS_PER_EXCEPTIONAL_SHIFT } from "./deflation.ts";
import type { Dense } from "./matrix.ts";
import { Pace } from "./pace.ts";
import { givens, rotate } from "./rotation.ts";
import { notConverged, sweepLimit } from "./scaling.ts";

type ComplexValues = Required<Values>;

/**
 * The eigenvalues of a complex, normalised Hessenberg matrix by single-shift QR, in their order on the diagonal of
 * the Schur form Z T Zᴴ. Overwrites each row y by yᵀZ, and H by T if `keepsT`, or else destroys it.
 */
export function* complexQr(H: Required<Dense>, rows: readonly ComplexValues[], keepsT = false): Task<ComplexValues> {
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
    const [top, right] = keepsT ? [0, n - 1] : [first, last];
    for (let k = first; k < last; k++) {
      const at = k * n + k;
      const { c, sRe, sIm } =
        k === first ? givens(shifted, valueAt(H, at + n)) : givens(valueAt(H, at - 1), valueAt(H, at + n - 1));
      rotate(H, k === first ? at : at - 1, k * n + right, 1, n, c, sRe, sIm);
      if (k > first) H.re[at + n - 1] = H.im[at + n - 1] = 0;
      rotate(H, top * n + k, Math.min(k + 2, last) * n + k, n, 1, c, sRe, -sIm);
      for (const y of rows) rotate(y, k, k, 1, 1, c, sRe, -sIm);
      if (pace.isDueAfter(100 + 20 * (right - top + rows.length))) yield;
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
