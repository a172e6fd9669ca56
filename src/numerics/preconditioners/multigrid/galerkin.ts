import type { Interpolation } from "../../linalg/kernels/kernels.ts";
import type { LoadedMatrix } from "../../linalg/operator.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";

/** PᵀAP. P is real, so the two parts of A do not mix. */
export function* galerkin(A: Csr, P: Interpolation, loaded?: LoadedMatrix): Task<Csr> {
  const coarse = yield* P.galerkin(A, loaded?.re);
  return { ...coarse, im: A.im && (yield* P.galerkin({ ...A, re: A.im }, loaded?.im)).re };
}
