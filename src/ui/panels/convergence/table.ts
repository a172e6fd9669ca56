import { isTotal, PER_SECOND } from "../../../experiment/costs.ts";
import type { Table } from "../../../experiment/csv.ts";
import type { History } from "../../../numerics/core/driver/history.ts";
import type { Scene } from "../../live/scene.ts";
import { counting, runColumns, tableOf, type Columns } from "../columns.ts";
import { boundOf, type PreparedBound } from "./bound-values.ts";
import { historyOf, type Axes, type Curve } from "./curves.ts";

/** Every step of every run, with the plotted measure if that is not the solver's own, and the bounds that are curves. */
export function stepsTable(
  scene: Scene,
  { cost, measure, criterion }: Axes,
  plotted: readonly (History | undefined)[],
  curves: readonly (Curve | undefined)[],
  bounds: readonly PreparedBound[],
): Table {
  const name = measure && measure !== "monitored" ? measure : criterion;
  const blocks = scene.runs.flatMap((run, i): Columns[] => {
    const history = historyOf(run.solved, run.history);
    if (!history) return [];
    const step = counting(history.residuals.length, 0);
    const levels = bounds.flatMap((each) => {
      const bound = each.run === run && boundOf(scene, each, curves).bound;
      return typeof bound === "function" ? [[`bound ${each.descriptor.id}`, step.map((k) => bound(k))]] : [];
    });
    const own = { measure: history.measure, residual: history.residuals };
    const recomputed = { [`recomputed ${name}`]: plotted[i]?.curves[name] };
    const unit = cost === "totalSeconds" ? PER_SECOND : 1;
    const total = isTotal(cost) && { [cost]: curves[i]?.x.map((spent) => spent / unit) };
    return [
      { ...runColumns(run), step, ...history.work, ...total, ...own, ...recomputed, ...Object.fromEntries(levels) },
    ];
  });
  return tableOf(...blocks);
}
