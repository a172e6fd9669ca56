// Every registered method, as the controls would start it, so that a new one joins the conformance tests unasked.
import { initialSpec } from "../../src/experiment/openings.ts";
import { preconditioners, solvers } from "../../src/experiment/registries.ts";

/** The initial settings, then each preset, each other choice, each flag turned, and each optional number present. */
function variantsOf(descriptor) {
  const changes = Object.entries(descriptor.parameters).flatMap(([name, parameter]) => {
    if (parameter.kind === "flag") return [{ [name]: !parameter.default }];
    if (parameter.kind === "number" && parameter.absent) return [{ [name]: Math.min(parameter.initial, 4) }];
    const others = Object.keys(parameter.options ?? {}).filter((option) => option !== parameter.default);
    return others.map((option) => ({ [name]: option }));
  });
  const presets = descriptor.presets?.map(({ values }) => values) ?? [];
  return [{}, ...presets, ...changes].map((change) => ({ ...initialSpec(descriptor), ...change }));
}

export const everySolver = solvers.all.flatMap(variantsOf);
export const everyPreconditioner = preconditioners.all.flatMap(variantsOf);
export const everyPolynomial = everyPreconditioner.filter((spec) => preconditioners.of(spec).isPolynomial);
export const takes = (spec, parameter) => parameter in preconditioners.of(spec).parameters;

/** Nothing, each preconditioner, and a polynomial on each one that is not a polynomial. */
export const everyStack = [
  undefined,
  ...everyPreconditioner,
  ...preconditioners.all
    .filter(({ isPolynomial, onlyForWaves }) => !isPolynomial && !onlyForWaves)
    .map((base) => ({ id: "least-squares", degree: 2, base: initialSpec(base) })),
];

/** The iteration of a splitting brings its own preconditioner, and takes no other. */
export const orNone = (solver, preconditioner) => (solvers.of(solver).splitting ? undefined : preconditioner);

export const forWaves = (spec) => spec !== undefined && preconditioners.of(spec).onlyForWaves === true;
export const nameOf = (spec) => JSON.stringify(spec ?? "no preconditioner").replaceAll('"', "");
export const named = (specs) => specs.map((spec) => [nameOf(spec), spec]);

/** Whether a solver's guarantees cover a matrix of this class with this plan. */
export function suits(solver, matrixClass, plan) {
  const { matrix, preconditioner } = solvers.of(solver).needs;
  const fitsMatrix = !matrix || matrixClass === "definite" || (matrix === "hermitian" && matrixClass === "indefinite");
  return (
    fitsMatrix && (!preconditioner || (plan.isHermitian && (preconditioner !== "commuting" || plan.isPolynomialInA)))
  );
}
