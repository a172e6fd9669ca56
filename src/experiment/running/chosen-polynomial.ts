import type { Values } from "../../numerics/linalg/values.ts";
import type { Polynomial } from "../../numerics/polynomials/polynomial.ts";
import type { Task } from "../../numerics/task.ts";
import { baseOf, type RunSpec } from "../experiment.ts";
import { preconditioners } from "../registries.ts";
import type { LoadedProblem } from "./loaded-problem.ts";

/** The polynomial that a run's preconditioner picks for the gradient at x. Null if that gradient is zero. */
export function chosenPolynomial(loaded: LoadedProblem, run: RunSpec, x: Values): Task<Polynomial | null> {
  const [spec, g] = [run.preconditioner!, new Float64Array(x.re.length)];
  loaded.problem.objective!.gradient(x.re, g);
  return loaded.withPencil(baseOf(run), (base) => preconditioners.of(spec).choose!(spec as never, base, { re: g }));
}
