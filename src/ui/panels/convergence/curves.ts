import { costsOf, flopsAlong, isTotal, timesAlong, wholeHistory, type Cost } from "../../../experiment/costs.ts";
import { criterionAlong } from "../../../experiment/diagnosis/measures.ts";
import type { History } from "../../../numerics/core/driver/history.ts";
import type { Measure } from "../../../numerics/core/measures.ts";
import type { RunScene } from "../../live/run-scene.ts";
import { createMemo, memoised } from "../../memo.ts";

/** An exact zero is drawn at the level of rounding. */
export const FLOOR = 1e-17;

export interface Curve {
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** On an axis that includes the set-up: where that ends. */
  readonly before?: number;
}

/** What the two axes show. */
export interface Axes {
  readonly cost: Cost;
  readonly price: number;
  /** Only if some run multiplies blocks of vectors. */
  readonly blockPrice?: number;
  /** Without one, the stopping criterion. */
  readonly measure?: Measure | "monitored";
  readonly criterion: Measure;
  /** Each value over the one before. */
  readonly isRatio: boolean;
}

function valuesOf(history: History, { measure, criterion }: Axes): readonly number[] {
  if (!measure) return criterionAlong(history, criterion);
  return measure === "monitored" ? history.residuals : (history.curves[measure] ?? []);
}

const whole = memoised(wholeHistory);

/** That of a finished run ends at the counts of the table. */
export function historyOf(
  solved: Parameters<typeof wholeHistory>[0] | undefined,
  soFar?: History,
): History | undefined {
  return solved ? whole(solved) : soFar;
}

const kept = createMemo<Curve>();

/** A total needs the run that the history is of, and there is no curve until its set-up or its times are known. */
export function curveOf(history: History, axes: Axes, run?: RunScene): Curve | undefined {
  const { cost } = axes;
  const setupFlops = (run?.solved ?? run)?.design?.setup.flops ?? (run?.solved && 0);
  const start = !isTotal(cost) ? 0 : cost === "totalFlops" ? setupFlops : run?.times;
  if (start === undefined) return undefined;
  return kept(history, JSON.stringify([axes, start]), () => {
    const y = valuesOf(history, axes).map((value) => Math.max(value, FLOOR));
    if (!isTotal(cost)) return { x: costsOf(history, cost, axes).slice(0, y.length), y };
    const { before, upTo } = typeof start === "number" ? flopsAlong(history, start) : timesAlong(history, start);
    return { x: upTo.slice(0, y.length), y, before };
  });
}

/** The curve as it is drawn. */
export function shown(curve: Curve, { isRatio }: Axes): Curve {
  return isRatio ? { x: curve.x, y: curve.y.map((value, k) => value / curve.y[k - 1]) } : curve;
}
