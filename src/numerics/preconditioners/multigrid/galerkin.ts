import type { Interpolation } from "../../linalg/kernels/kernels.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";

/** PᵀAP. P is real, so the two parts of A do not mix. */
export function* galerkin(A: Csr, P: Interpolation): Task<Csr> {
  const coarse = yield* P.galerkin(A);
  return { ...coarse, im: A.im && (yield* P.galerkin({ ...A, re: A.im })).re };
}
