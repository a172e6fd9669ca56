import type { MethodDescriptor } from "../../core/descriptor.ts";
import type { ParameterSet, Spec, ValuesOf } from "../../core/parameters.ts";
import { adjointMap, commutes, type Plan } from "../../core/plan.ts";
import { definePreconditioner, type PreconditionerDescriptor } from "../../core/preconditioner.ts";
import type { Preconditioned } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import type { Design } from "../../polynomials/design.ts";
import { onDiagonal } from "../../polynomials/on-diagonal.ts";
import {
  conjugated,
  imageUnder,
  isComplexPolynomial,
  isFinitePolynomial,
  polynomialMap,
  sandwiched,
  type Polynomial,
} from "../../polynomials/polynomial.ts";
import type { Task } from "../../task.ts";

export interface PolynomialFamily<P extends ParameterSet>
  extends Omit<MethodDescriptor<P>, "family">, Pick<PreconditionerDescriptor, "smoothsOn"> {
  /** `preconditioned` tells of the matrix that the polynomial is in: A, or M⁻¹A on a base. */
  design(values: ValuesOf<P>, preconditioned: Preconditioned): Task<Design>;
}

/** Makes a preconditioner of a family of polynomials. */
export function definePolynomial<const P extends ParameterSet>(
  family: PolynomialFamily<P>,
): PreconditionerDescriptor<P> {
  return definePreconditioner({
    ...family,
    family: "Polynomials",
    shape: "polynomial",
    *setUp(values, system): Task<Plan> {
      const preconditioned = yield* system.setUp(values.base as Spec | undefined);
      if (preconditioned.plan.form === "changing") {
        throw new Refusal(
          "A polynomial needs a fixed matrix under it, and this preconditioner changes from step to step.",
        );
      }
      const design = yield* family.design(values, preconditioned);
      const p = design.polynomial;
      if (!isFinitePolynomial(p)) {
        throw new Refusal(
          `${family.name} has no polynomial for these settings: one of its roots falls on zero, where R must be 1.`,
        );
      }
      const under = preconditioned.plan;
      const innerImage = under.known?.image;
      return {
        design,
        report: { notes: design.notes, figures: design.figures },
        base: under,
        ...onTopOf(p, under),
        isHermitian: !isComplexPolynomial(p) && preconditioned.isHermitian,
        form: commutes(under) ? "commuting" : "fixed",
        // p approximates an inverse, so the whole has the sign of A.
        sign: system.facts.sign,
        known: innerImage && {
          *image(eigenvalues) {
            return yield* imageUnder(system.backend, p, yield* innerImage(eigenvalues));
          },
        },
      };
    },
  });
}

/** How to apply p(M⁻¹A)M⁻¹. */
export function onTopOf(p: Polynomial, under: Plan): Pick<Plan, "isComplex" | "bind" | "bindAdjoint"> {
  return {
    isComplex: isComplexPolynomial(p) || under.isComplex,
    bind(space, A) {
      if (under.diagonal !== undefined && p.form === "recurrence") return onDiagonal(p, under.diagonal, space, A);
      if (under.factoring?.bindAround && p.form !== "rational")
        return sandwiched(p, space, under.factoring.bindAround(space, A));
      return polynomialMap(p, space, A, under.form === "identity" ? undefined : under.bind(space, A));
    },
    // The adjoint is p̄(M⁻ᴴAᴴ)M⁻ᴴ.
    *bindAdjoint(space, A) {
      const adjoint = yield* A.adjoint();
      const solve = under.form === "identity" ? undefined : yield* adjointMap(under, space, A);
      return polynomialMap(conjugated(p), space, adjoint, solve);
    },
  };
}
