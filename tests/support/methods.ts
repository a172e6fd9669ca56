// Every registered method, as the controls would start it, so that a new one joins the conformance tests unasked.
import { initialSpec } from "../../src/experiment/openings.ts";
import { preconditioners } from "../../src/experiment/registries/preconditioners.ts";
import { solvers } from "../../src/experiment/registries/solvers.ts";
import { lookUp } from "../../src/experiment/run-spec.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { commutes } from "../../src/numerics/core/plan.ts";
import { lotOf } from "./draw.ts";

/** The initial settings, then each preset, each other choice, each flag turned, and each optional number present. */
export function variantsOf(descriptor) {
  const options = Object.entries(descriptor.parameters).flatMap(([name, parameter]) => {
    if (parameter.kind === "flag") return [{ [name]: !parameter.default }];
    if (parameter.kind === "number" && parameter.absent) return [{ [name]: Math.min(parameter.initial, 4) }];
    const others = Object.keys(parameter.options ?? {}).filter((option) => option !== parameter.default);
    return others.map((option) => ({ [name]: option }));
  });
  const presets = descriptor.presets?.map(({ values }) => values) ?? [];
  // On matrices this small a function of 1/(λ + α) with a small α is all but exact, and leaves only rounding to compare.
  // So is a factorisation that keeps ten entries in a row.
  const weaker =
    descriptor.shape === "rational" ? { shift: 3 } : descriptor.parameters.fill?.default ? { fill: 1 } : {};
  return [{}, ...presets, ...options].map((change) => ({ ...initialSpec(descriptor), ...weaker, ...change }));
}

export const theoryFor = (solver) => lookUp(readRun({ solver })).theory();
export const bringsItsOwn = (solver) => solvers.of(solver).preconditioning.takes !== "any";
export const forWaves = (spec) => spec !== undefined && preconditioners.of(spec).commonFor?.includes("waves") === true;

/** The lab promises nothing of a solver that is a user's code. tests/interpreter holds that to the lab's own CG. */
export const everySolver = solvers.all
  .filter((each) => each.kinds.includes("system") && !each.parameters.code)
  .flatMap(variantsOf);
export const everyPreconditioner = preconditioners.all
  .filter((each) => each.kinds.includes("system"))
  .flatMap(variantsOf);
export const everyPolynomial = everyPreconditioner.filter((spec) => preconditioners.of(spec).shape && !spec.base);
export const takes = (spec, parameter) => parameter in preconditioners.of(spec).parameters;

/** Whether a preconditioner changes from step to step, or has a solver within. */
export const changes = (preconditioner) =>
  lookUp(readRun({ solver: { id: "gmres" }, preconditioner })).isPicturedIndirectly;

/** Nothing, each preconditioner, and a polynomial on each fixed one that is not a polynomial. */
export const everyStack = [
  undefined,
  ...everyPreconditioner,
  ...preconditioners.all
    .filter((each) => !each.shape && !forWaves(each) && each.kinds.includes("system"))
    .map((descriptor) => variantsOf(descriptor)[0])
    .filter((base) => !changes(base))
    .map((base) => ({ id: "least-squares", degree: 2, base })),
];

/** Whether a method is as the controls start it, and no variant. */
export const isInitial = (registry, spec) => nameOf(spec) === nameOf(variantsOf(registry.of(spec))[0]);

/** The solver that takes any matrix and any preconditioner, and so is the one to meet them all. */
const GENERAL = { id: "gmres" };

/**
 * Each solver, as the controls start it, meets each preconditioner, and GMRES each variant of one too. A variant of a
 * solver meets a third of them, and any solver a third of the stacks of two. The pair alone decides which.
 */
export function stacksFor(solver) {
  const { needs } = solvers.of(solver);
  if (bringsItsOwn(solver)) return [undefined];
  if (nameOf(solver) === nameOf(GENERAL)) return everyStack;
  const isOwed = (spec) =>
    isInitial(solvers, solver) || (preconditioners.of(spec).shape && needs.preconditioner === "commuting");
  return everyStack
    .filter((spec) => !spec || spec.base || isInitial(preconditioners, spec))
    .filter((spec) => !spec || (!spec.base && isOwed(spec)) || lotOf(solver, spec) % 3 === 0);
}

/** The iteration of a splitting brings its own preconditioner, and takes no other. */
export const orNone = (solver, preconditioner) => (bringsItsOwn(solver) ? undefined : preconditioner);

export const nameOf = (spec) => JSON.stringify(spec ?? "no preconditioner").replaceAll('"', "");
export const named = (specs) => specs.map((spec) => [nameOf(spec), spec]);

/** Whether a solver's guarantees cover a matrix of this class with this plan. */
export function suits(solver, matrixClass, plan) {
  const { matrix, preconditioner } = solvers.of(solver).needs;
  if (plan.form === "changing") return theoryFor(solver).isFlexible && (!matrix || matrixClass === "definite");
  const fitsMatrix = !matrix || matrixClass === "definite" || (matrix === "hermitian" && matrixClass === "indefinite");
  return fitsMatrix && (!preconditioner || (plan.isHermitian && (preconditioner !== "commuting" || commutes(plan))));
}
