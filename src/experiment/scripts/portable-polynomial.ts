import type { Plan } from "../../numerics/core/plan.ts";
import { formatInterval } from "../../numerics/format.ts";
import { neg } from "../../numerics/linalg/complex.ts";
import type { Interval } from "../../numerics/linalg/values.ts";
import type { Product, Recurrence } from "../../numerics/polynomials/polynomial.ts";
import type { Spec } from "../experiment.ts";
import { preconditionerName } from "../labels.ts";

/** The polynomial of a preconditioner, if it has one, as the lab made it. */
export interface PortablePolynomial {
  readonly polynomial?: Recurrence | Product;
  /** What the polynomial is, in our own words: never the user's. */
  readonly remark?: string;
  /** Where the polynomial is Chebyshev's on a positive interval, which has a short formula. */
  readonly chebyshev?: { readonly degree: number; readonly interval: Interval };
}

/** If it `isMirrored`, it is to serve −A. */
export function portablePolynomial(
  spec: Spec | undefined,
  design: Plan["design"],
  isMirrored: boolean,
): PortablePolynomial {
  if (!spec || !design) return {};
  const [given, interval] = [design.polynomial as Recurrence | Product, design.region?.interval];
  const [a, b] = interval && isMirrored ? [-interval[1], -interval[0]] : (interval ?? [0, 0]);
  return {
    polynomial: isMirrored ? mirrored(given) : given,
    remark: `${preconditionerName(spec)}${interval ? ` on ${formatInterval([a, b])}` : ""}`,
    chebyshev:
      spec.id === "chebyshev" && 0 < a && a < b ? { degree: spec.degree as number, interval: [a, b] } : undefined,
  };
}

/** λ ↦ −p(−λ), which does for −A what p does for A. */
function mirrored(p: Recurrence | Product): Recurrence | Product {
  if (p.form === "roots") return { ...p, roots: p.roots.map((root) => ({ ...root, ...neg(root) })) };
  return { ...p, first: neg(p.first), steps: p.steps.map((step) => ({ ...step, a: neg(step.a), d: neg(step.d) })) };
}
