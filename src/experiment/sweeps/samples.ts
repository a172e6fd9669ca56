// What a sweep has found at each point, and what may be said of that.
import { KINDS, type ProblemKind } from "../../numerics/core/kinds.ts";
import { formatCount, formatNumber } from "../../numerics/format.ts";
import type { Catalogue } from "../catalogue.ts";
import {
  COST_COLUMNS,
  costOf,
  isTotal,
  PER_SECOND,
  sweepMeasuresIn,
  uncountedWords,
  type Prices,
  type SweepMeasure,
} from "../costs.ts";
import type { Measured } from "./point.ts";
import { settingOf, type SweepAxis } from "./sweep.ts";

export interface NamedAxis extends SweepAxis {
  readonly label: string;
  readonly isWhole: boolean;
  /** It is a setting of the method. The others change the task, so no value of theirs is the best. */
  readonly isOfRun: boolean;
}

export type Absence = "did not converge" | "refused" | "not valid" | "no value";

export interface Sample {
  readonly values: readonly number[];
  /** The run there, or why these values make no experiment. Absent until its turn has come. */
  readonly found?: Measured | string;
  readonly height?: number;
  /** Why a point that has had its turn has no height. */
  readonly absence?: Absence;
}

/** What a run that does not converge has spent says nothing, so it has no height. */
export function absenceOf(found: Measured | string): Absence | undefined {
  if (typeof found === "string") return "not valid";
  if (found.status === "converged") return undefined;
  return found.status === "refused" ? "refused" : "did not converge";
}

export function sampleOf(
  values: readonly number[],
  found: Sample["found"],
  measure: SweepMeasure,
  prices: Prices,
): Sample {
  if (found === undefined) return { values };
  const absence = absenceOf(found);
  if (typeof found === "string" || absence === "refused") return { values, found, absence };
  if (measure === "kappa" || measure === "error")
    return { values, found, ...(found[measure] === undefined ? { absence: "no value" } : { height: found[measure] }) };
  if (absence) return { values, found, absence };
  if (isTotal(measure))
    return { values, found, height: COST_COLUMNS[measure](found)! * (measure === "totalSeconds" ? PER_SECOND : 1) };
  const { innerIterations = 0, iterations, work } = found;
  return { values, found, height: measure === "inner" ? innerIterations : costOf(measure, iterations, work, prices) };
}

export function hasInnerSolves(samples: readonly Sample[]): boolean {
  return samples.some(({ found }) => typeof found === "object" && found.innerIterations !== undefined);
}

/** A measure's name on an axis. Where steps hold solves of their own, "iterations" alone would not say which. */
export function nameOf(measure: SweepMeasure, kind: ProblemKind, isNested: boolean, catalogue: Catalogue): string {
  if (measure !== "iterations") return sweepMeasuresIn(catalogue, kind)[measure].axis;
  return KINDS[kind].ownSteps ?? (isNested ? "outer iterations" : "iterations");
}

/** "degree = 4, grid = 8 × 6". */
export function placeOf(axes: readonly NamedAxis[], { values }: Sample): string {
  const parts = axes.map((axis, i) => {
    const numbers = [settingOf(axis, values[i])].flat().map((value) => formatNumber(value, axis.isWhole ? 9 : 3));
    return `${axis.label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())} = ${numbers.join(" × ")}`;
  });
  return parts.join(", ");
}

/** Only among settings of the method that make a difference, and not by a number of steps that the problem sets. */
export function bestOf(
  axes: readonly NamedAxis[],
  samples: readonly Sample[],
  measure: SweepMeasure,
  kind: ProblemKind,
): Sample | undefined {
  if (!axes.every(({ isOfRun }) => isOfRun) || (measure === "iterations" && KINDS[kind].ownSteps)) return undefined;
  if (samples.length > 1 && samples.every(({ height }) => height === samples[0].height)) return undefined;
  return samples.reduce<Sample | undefined>(
    (leader, each) => (each.height! < (leader?.height ?? Infinity) ? each : leader),
    undefined,
  );
}

/** What a sweep's figure and its caption both show. */
export interface Swept {
  readonly axes: readonly NamedAxis[];
  readonly samples: readonly Sample[];
  readonly best?: Sample;
  readonly title: string;
}

/** `run` is counted from 0. */
export function verdictOf(
  { axes, samples, best, title }: Swept,
  run: number,
  measure: SweepMeasure,
  isStopped: boolean,
): string {
  const done = samples.filter(({ found }) => found !== undefined).length;
  if (done < samples.length) {
    const count = `${formatCount(done)} of ${formatCount(samples.length)} points`;
    return isStopped ? `Stopped after ${count}.` : `Solving: ${count}.`;
  }
  const drawn = samples.filter(({ height }) => height !== undefined).sort((p, q) => p.height! - q.height!);
  if (drawn.length === 0) return whyNone(samples, measure);
  const isShared =
    hasInnerSolves(samples) && !isTotal(measure) && !["iterations", "inner", "kappa", "error"].includes(measure);
  const name = `${title}${isShared ? ", inner solves included" : ""}`;
  const digits = measure === "totalSeconds" ? 2 : 4;
  if (best) {
    const isAtEnd = best.values.some((value, i) => value === axes[i].values.at(-1));
    return `Run ${run + 1} is best at ${placeOf(axes, best)} (${name}: ${formatNumber(best.height!, digits)})${isAtEnd ? ", where the range ends: ⋯ widens it" : ""}.`;
  }
  const [least, most] = [drawn[0], drawn[drawn.length - 1]];
  if (least.height === most.height)
    return `Run ${run + 1}, ${name}: ${formatNumber(least.height!, digits)} at every point that is drawn.`;
  const at = (sample: Sample): string => `${formatNumber(sample.height!, digits)} at ${placeOf(axes, sample)}`;
  return `Run ${run + 1}, ${name}: from ${at(least)} to ${at(most)}.`;
}

/** What the reader of a total must know. */
export function caveatOf(samples: readonly Sample[], measure: SweepMeasure): string | undefined {
  if (measure === "totalSeconds") return "Times vary.";
  const all = samples.flatMap(({ found }) => (typeof found === "object" && found.uncounted) || []);
  return measure === "totalFlops" ? uncountedWords([{ whose: "its", uncounted: [...new Set(all)] }]) : undefined;
}

function whyNone(samples: readonly Sample[], measure: SweepMeasure): string {
  const absences = new Set(samples.map(({ absence }) => absence));
  if (absences.has("did not converge")) return "No point converged.";
  if (absences.has("no value"))
    return measure === "kappa"
      ? "κ needs every eigenvalue, and they cannot be had here."
      : "Only a blurred picture has this measure.";
  return absences.has("refused")
    ? "The run is refused wherever these values are valid."
    : `No point is a valid experiment. ${samples[0].found as string}`;
}
