import type { Pencil } from "../analysis/pencil.ts";
import type { MethodDescriptor } from "../descriptor.ts";
import { Refusal } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import type { Values } from "../linalg/values.ts";
import type { Ellipse, Parameter, ParameterSet, Region, Spec, ValuesOf } from "../parameters.ts";
import {
  adjointMap,
  type Plan,
  type PreconditionerDescriptor,
  type SetUpContext,
} from "../preconditioners/preconditioner.ts";
import type { Task } from "../task.ts";
import {
  conjugated,
  evaluatePolynomial,
  isComplexPolynomial,
  isFinitePolynomial,
  polynomialMap,
  sandwiched,
  type Polynomial,
} from "./polynomial.ts";

export const degree = {
  kind: "number",
  label: "Degree",
  help: "The degree of p: the products with A in each application. 1 − λp(λ) has one degree more.",
  integer: true,
  min: 0,
  max: LIMITS.degree,
  slider: [0, LIMITS.degree],
  logarithmic: true,
  default: 4,
} as const satisfies Parameter;

export const interval = { kind: "interval", label: "Interval", default: "auto" } as const satisfies Parameter;

export const base = {
  kind: "preconditioner",
  label: "On top of",
  help: "Another preconditioner M. The polynomial is then one in M⁻¹A.",
  absent: "Nothing",
} as const satisfies Parameter;

/** |R| is at most `factor` within this ellipse. */
export interface Guarantee {
  readonly ellipse: Ellipse;
  readonly factor: number;
}

export interface Design {
  readonly polynomial: Polynomial;
  readonly region?: Region;
  readonly guarantee?: Guarantee;
  /** What the user should know of it, such as a raised degree. */
  readonly notes?: readonly string[];
  /** Numbers that describe it, for results and lessons. */
  readonly figures?: Plan["figures"];
  /** The roots of R, every one listed. */
  roots(): Task<Values>;
}

export interface PolynomialFamily<P extends ParameterSet> extends Omit<MethodDescriptor<P>, "family"> {
  readonly onlyForWaves?: boolean;
  /** `pencil` tells of the matrix that the polynomial is in: A, or M⁻¹A on a base. */
  design(values: ValuesOf<P>, pencil: Pencil, context: SetUpContext): Task<Design>;
}

/** Makes a preconditioner of a family of polynomials. */
export function definePolynomial<const P extends ParameterSet>(
  family: PolynomialFamily<P>,
): PreconditionerDescriptor<P> {
  return {
    ...family,
    family: "Polynomials",
    isPolynomial: true,
    *setUp(values, context): Task<Plan> {
      const pencil = yield* context.pencil(values.base as Spec | undefined);
      if (pencil.plan.isVariable) {
        throw new Refusal(
          "A polynomial needs a fixed matrix under it, and this preconditioner changes from step to step. Put the polynomial inside it instead.",
        );
      }
      const design = yield* family.design(values, pencil, context);
      const p = design.polynomial;
      if (!isFinitePolynomial(p)) {
        throw new Refusal(
          `${family.name} has no polynomial for these settings: one of its roots falls on zero, where R must be 1. Keep the interval, ellipse or roots away from zero.`,
        );
      }
      const under = pencil.plan;
      const isComplex = isComplexPolynomial(p);
      const innerImage = under.image;
      return {
        design,
        figures: design.figures,
        base: under,
        setup: pencil.work,
        ...onTopOf(p, under),
        isHermitian: !isComplex && under.isHermitian && context.facts.isHermitian,
        isPolynomialInA: under.isPolynomialInA,
        // p approximates an inverse, so the whole has the sign of A.
        sign: context.facts.sign,
        image:
          innerImage &&
          function* (eigenvalues) {
            const points = yield* innerImage(eigenvalues);
            return timesPoints(yield* evaluatePolynomial(context.backend, p, points), points);
          },
      };
    },
  };
}

/** How to apply p(M⁻¹A)M⁻¹. */
export function onTopOf(p: Polynomial, under: Plan): Pick<Plan, "isComplex" | "bind" | "bindAdjoint"> {
  return {
    isComplex: isComplexPolynomial(p) || under.isComplex,
    bind: (space, A) =>
      under.bindFactored && p.form !== "rational"
        ? sandwiched(p, space, under.bindFactored(space, A))
        : polynomialMap(p, space, A, under.isIdentity ? undefined : under.bind(space, A)),
    // The adjoint is p̄(M⁻ᴴAᴴ)M⁻ᴴ.
    *bindAdjoint(space, A) {
      return polynomialMap(
        conjugated(p),
        space,
        yield* A.adjoint(),
        under.isIdentity ? undefined : yield* adjointMap(under, space, A),
      );
    },
  };
}

/** λ p(λ), from p(λ). */
export function timesPoints(p: Values, points: Values): Values {
  const product = {
    re: p.re.map((value, i) => value * points.re[i]),
    im: (p.im ?? points.im) && new Float64Array(p.re.length),
  };
  if (!product.im) return product;
  for (let i = 0; i < p.re.length; i++) {
    const [pIm, pointIm] = [p.im?.[i] ?? 0, points.im?.[i] ?? 0];
    product.re[i] -= pIm * pointIm;
    product.im[i] = p.re[i] * pointIm + pIm * points.re[i];
  }
  return product;
}
