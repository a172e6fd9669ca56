// Where the curve of a user's code leaves that of a built-in run.
import { formatCount, formatNumber } from "../../numerics/format.ts";
import type { History } from "../../numerics/core/driver/history.ts";
import { hasCode } from "../../numerics/core/code/script.ts";
import { isSame, type RunSpec } from "../experiment.ts";
import type { Comparison } from "../result.ts";

export interface Parting {
  /** The first at which the two differ, or which only one of them has. */
  readonly step: number;
  /** "drift": the gap has crept up over several steps, or is small beside the first residual, as one from rounding is. */
  readonly cause: "jump" | "drift" | "end";
}

/** Two residuals agree within this share of the one, and within this share of the largest so far. */
const [CLOSE, NOISE] = [1e-6, 1e-13];
/** A gap from rounding is small at first, and grows by less than this in a step. */
const CREEPING = 1e4;

/** Nothing if `curve` follows `reference` to its end. */
export function partingOf(curve: readonly number[], reference: readonly number[]): Parting | undefined {
  const common = Math.min(curve.length, reference.length);
  for (let step = 0, peak = 0, before = 0; step < common; step++) {
    const gap = Math.abs(curve[step] - reference[step]);
    peak = Math.max(peak, reference[step]);
    if (!(gap <= CLOSE * reference[step] + NOISE * peak))
      return { step, cause: gap < CREEPING * Math.max(before, NOISE * peak) ? "drift" : "jump" };
    before = Math.max(before / 10, gap);
  }
  return curve.length === reference.length ? undefined : { step: common, cause: "end" };
}

export interface Compared {
  readonly spec: RunSpec;
  readonly history?: Pick<History, "residuals" | "measure">;
}

function wordsFor(
  parting: Parting | undefined,
  own: readonly number[],
  other: readonly number[],
  name: string,
): string {
  if (!parting) return `It follows ${name} at every step.`;
  const { step, cause } = parting;
  if (cause === "end")
    return `It follows ${name} until ${own.length < other.length ? "it ends" : "that ends"}, at step ${formatCount(step - 1)}.`;
  const digits = [3, 5, 8].find((each) => formatNumber(own[step], each) !== formatNumber(other[step], each));
  const values = `${formatNumber(own[step], digits)} against ${formatNumber(other[step], digits)}`;
  const slowly = cause === "drift" ? " The gap has opened slowly, as one from rounding does." : "";
  return `It parts from ${name} at step ${formatCount(step)}: ${values}.${slowly}`;
}

/** Nothing for a run without code or without a step, or if there is no run to compare it with. */
export function comparisonOf(runs: readonly Compared[], index: number): Comparison | undefined {
  const { spec, history } = runs[index];
  if (!hasCode(spec) || !history || history.residuals.length < 2) return undefined;
  const isSolver = hasCode(spec.solver);
  const candidates = runs.flatMap(({ spec: other, history: theirs }, run) => {
    const isBuiltIn = !hasCode(isSolver ? other.solver : other);
    if (!isBuiltIn || theirs?.measure !== history.measure || theirs.residuals.length < 2) return [];
    const parting = partingOf(history.residuals, theirs.residuals);
    const isAlike = isSolver
      ? isSame(spec.preconditioner, other.preconditioner)
      : isSame(spec.solver, other.solver) && other.preconditioner !== undefined;
    // Two different methods part at once, and that is no news.
    if (parting?.step === 1 && !isAlike) return [];
    return [{ run, parting, residuals: theirs.residuals, score: (parting?.step ?? 1e9) + Number(isAlike) / 2 }];
  });
  const [best] = candidates.sort((one, other) => other.score - one.score);
  if (!best) return undefined;
  const message = wordsFor(best.parting, history.residuals, best.residuals, `run ${best.run + 1}`);
  return { run: best.run, ...(best.parting && { partsAt: best.parting.step }), message };
}
