import type { Sign } from "../../numerics/linalg/facts.ts";
import { moduliOf, type Values } from "../../numerics/linalg/values.ts";
import { richardson, stepFor } from "../../numerics/solvers/stationary/richardson.ts";
import { preconditionerOf, type RunSpec } from "../experiment.ts";
import type { RunDesign } from "../running/solve-run.ts";

/** The matrix that multiplies the error in each step of a run's stationary iteration, or in each of its sweeps. */
export function iterationMatrix(
  run: RunSpec,
  design: RunDesign | undefined,
  { re, im }: Values,
  sign: Sign,
): { name: string; values: Values; radius: number } {
  const isPreconditioned = preconditionerOf(run) !== undefined;
  const interval = design?.regions.solver?.interval;
  const hasStep = run.solver.id === richardson.id;
  const omega = hasStep
    ? ((run.solver.omega as number | undefined) ?? (interval ? stepFor(interval) : 1))
    : isPreconditioned
      ? 1
      : sign;
  const values = { re: re.map((x) => 1 - omega * x), im: im?.map((y) => -omega * y) };
  return {
    name: `I ${!hasStep && omega < 0 ? "+" : "−"} ${hasStep ? "ω" : ""}${isPreconditioned ? "M⁻¹" : ""}A`,
    values,
    radius: moduliOf(values)[1],
  };
}
