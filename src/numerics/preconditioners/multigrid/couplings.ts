import { hypot } from "../../elementary/powers.ts";
import { Refusal } from "../../errors.ts";
import type { Couplings } from "../../linalg/kernels/kernels.ts";
import type { LoadedMatrix } from "../../linalg/operator.ts";
import { diagonalOf, inStretches, type Csr } from "../../linalg/sparse/csr.ts";
import type { Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

/** Algebraic coarsening goes by g_ij = Re(a_ij/a_ii), so the sign, phase and units of a row do not matter. */
export function* couplingsOf(A: Csr, strength: number, loaded?: LoadedMatrix): Task<Couplings> {
  const pivots = yield* diagonalOf(A);
  let row = pivots.re.indexOf(0);
  while (row >= 0 && pivots.im?.[row]) row = pivots.re.indexOf(0, row + 1);
  if (row >= 0)
    throw new Refusal(
      `Algebraic coarsening divides by the diagonal, and the diagonal entry of row ${row + 1} is zero.`,
    );
  if (!A.im) return { matrix: A, loaded: loaded?.re, diagonal: pivots.re, strength };
  const matrix = { ...A, re: yield* realQuotients(A, pivots), im: undefined };
  return { matrix, diagonal: pivots.re.fill(1), strength };
}

function* realQuotients(A: Csr, pivots: Values): Task<Float64Array> {
  const quotients = new Float64Array(A.re.length);
  yield* inStretches(A, (from, to) => {
    const { rowStart, re, im } = A;
    for (let i = from; i < to; i++) {
      const size = hypot(pivots.re[i], pivots.im![i]);
      const [cos, sin] = [pivots.re[i] / size, pivots.im![i] / size];
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) quotients[at] = (re[at] * cos + im![at] * sin) / size;
    }
  });
  return quotients;
}
