import type { Multilevel } from "../../numerics/core/levels.ts";
import { waveTermOf, type Problem } from "../../numerics/core/problem.ts";
import { Refusal } from "../../numerics/errors.ts";
import { isComplexPolynomial } from "../../numerics/polynomials/polynomial.ts";
import type { Spec } from "../experiment.ts";
import { preconditionerName } from "../labels.ts";
import { preconditioners } from "../registries/preconditioners.ts";
import { requireKnown } from "./known-fields.ts";
import { portablePolynomial, type PortablePolynomial } from "./portable-polynomial.ts";

/** The lab's own hierarchy, which PETSc's PCMG can repeat. */
export interface PortableCycle {
  readonly coarsening: "geometric";
  readonly grid: readonly number[];
  /** From a wall to the nearest node, in steps. */
  readonly wallGap: number;
  /** The levels come from A − i·damping·I. */
  readonly damping: number;
  readonly cycle: "v" | "w";
  readonly levels: number | undefined;
  readonly before: number;
  readonly after: number;
  /** What the smoother is, or what its polynomial sits on. */
  readonly base: Spec | undefined;
  /** For each level but the last, from the finest on. Empty if the smoother is no polynomial. */
  readonly polynomials: readonly PortablePolynomial[];
}

/** For an algebraic hierarchy, PETSc builds one of its own. */
export type PortableMultigrid = PortableCycle | { readonly coarsening: "aggregation" | "classical" };

/** With the fields that the script knows. */
const BASES: Readonly<Record<string, readonly string[]>> = {
  jacobi: [],
  "line-jacobi": ["axis"],
  sor: ["omega", "backward"],
  ssor: ["omega", "factored"],
};

export const isSweep = (spec: Spec | undefined): boolean => spec?.id === "sor" || spec?.id === "ssor";

/** Refuses a cycle that the script cannot repeat. */
export function portableMultigrid(
  spec: Spec,
  plan: Multilevel,
  problem: Problem,
  isNegated: boolean,
): PortableMultigrid {
  const { coarsening, levels } = plan;
  if (coarsening !== "geometric") return { coarsening };
  if (spec.coarse) throw new Refusal("the script solves the last level of multigrid exactly, and in no other way.");
  const smoother = spec.smoother as Spec;
  const { shape } = preconditioners.of(smoother);
  const base = shape ? (smoother.base as Spec | undefined) : smoother;
  const polynomials = levels.flatMap(({ smoother: on }) =>
    on && shape ? [portablePolynomial(on.spec, on.plan.design, isNegated && !base)] : [],
  );
  const cannotSmooth = (what: string): Refusal =>
    new Refusal(`the script smooths with Jacobi, line Jacobi, SOR, SSOR and the polynomials, but not with ${what}.`);
  if (shape === "rational") throw cannotSmooth(preconditionerName(smoother));
  if (base && !(base.id in BASES)) throw cannotSmooth(`${preconditionerName(base)}${shape ? " under one" : ""}`);
  if (base) requireKnown(preconditioners.of(base), base, BASES[base.id]);
  // On several ranks a sweep is another matrix, whose spectrum the polynomial was not made for.
  if (shape && isSweep(base)) throw cannotSmooth("a polynomial on top of a sweep");
  // Its adjoint, on the way up, is another polynomial.
  if (levels[0].system.facts.isHermitian && polynomials.some(({ polynomial }) => isComplexPolynomial(polynomial!)))
    throw cannotSmooth("a complex polynomial of a Hermitian matrix");
  return {
    ...(spec as Spec & Pick<PortableCycle, "cycle" | "levels" | "before" | "after">),
    coarsening,
    grid: problem.matrix.grid!,
    wallGap: (problem.kind === "system" && problem.uniformMedium?.wallGap) || 1,
    damping: (isNegated ? -1 : 1) * (spec.beta as number) * (waveTermOf(problem) ?? 0),
    base,
    polynomials,
  };
}

export function isComplexMultigrid(multigrid: PortableMultigrid): boolean {
  if (multigrid.coarsening !== "geometric") return false;
  return multigrid.damping !== 0 || multigrid.polynomials.some(({ polynomial }) => isComplexPolynomial(polynomial!));
}

/** What the script does otherwise than the lab, to follow the words "Run 1". */
export function differenceOf(multigrid: PortableMultigrid): string | undefined {
  if (multigrid.coarsening !== "geometric") {
    const own = multigrid.coarsening === "classical" ? "hypre's BoomerAMG, or GAMG without hypre" : "GAMG";
    return `has PETSc's own algebraic multigrid here (${own}), with its own levels, cycle and smoother, so its count may differ.`;
  }
  if (!isSweep(multigrid.base)) return undefined;
  return "sweeps each rank's rows on their own here, so on several ranks its count may differ.";
}
