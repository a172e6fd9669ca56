import type { Made } from "../../core/problem.ts";
import { formatCount, formatNumber } from "../../format.ts";
import { multiply } from "../../linalg/sparse/csr.ts";
import { gramOf } from "../../linalg/sparse/product.ts";
import type { Task } from "../../task.ts";
import type { Fit } from "./fit.ts";
import { newton } from "./newton.ts";
import { whyNoSingleMinimiser } from "./uniqueness.ts";

/**
 * The problem of minimising a fit from x = 0. Its matrix is B = AᵀA, and its measure f − f*. `perfect` is the one x
 * with Ax = b, if that is known.
 */
export function* minimising(fit: Fit, perfect?: Float64Array): Task<Made<"minimisation">> {
  const matrix = yield* gramOf(fit.A);
  const [mu, L] = fit.loss.curvature.map((each) => fit.weight * each);
  const isKnown = perfect !== undefined && fit.l1 === 0;
  const x = isKnown ? perfect : yield* newton(fit);
  const [minimum, doubt] = isKnown ? [0, undefined] : [fit.total(x), yield* whyNoSingleMinimiser(fit, x)];
  const zeros = `${formatCount(x.filter((entry) => entry === 0).length)} of ${formatCount(x.length)}`;
  const isNil = minimum < 1e-14 * fit.total(new Float64Array(x.length));
  const regime = [mu < L && "B = AᵀA bounds the Hessian", !isKnown && `f* = ${formatNumber(isNil ? 0 : minimum, 7)}`];
  const notes = [fit.l1 > 0 && `The ℓ₁ term sets ${zeros} entries of x* to 0.`, doubt];
  return {
    matrix,
    truth: doubt ? undefined : { re: x },
    // Then b − Bx is B times the error, which is what shades the eigenvalues.
    rhs: yield* multiply(matrix, { re: x }),
    start: { re: new Float64Array(matrix.cols) },
    objective: {
      L,
      mu,
      l1: fit.l1,
      minimum,
      entries: fit.A.re.length,
      value: (at) => fit.value(at),
      gradient: (at, out) => fit.gradient(at, out),
    },
    goal: {
      *size(space, at) {
        return Math.abs(fit.total(space.view(at).re) - minimum);
      },
    },
    display: {
      regime: regime.filter(Boolean).join(" · "),
      notes: notes.filter((note) => typeof note === "string"),
    },
  };
}
