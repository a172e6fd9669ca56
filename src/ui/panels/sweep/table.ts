import type { Catalogue } from "../../../experiment/catalogue.ts";
import { COST_COLUMNS, counterNames, isTotal, type SweepMeasure } from "../../../experiment/costs.ts";
import type { Table } from "../../../experiment/csv.ts";
import type { Measured } from "../../../experiment/sweeps/point.ts";
import type { Sample } from "../../../experiment/sweeps/samples.ts";
import { settingOf } from "../../../experiment/sweeps/sweep.ts";
import { tableOf } from "../columns.ts";
import type { PlannedAxis } from "./plan.ts";

/** A row for each point, whatever became of its run. The varied numbers are named by their paths, as on the command line. */
export function samplesTable(
  axes: readonly PlannedAxis[],
  samples: readonly Sample[],
  measure: SweepMeasure,
  catalogue: Catalogue,
): Table {
  const settings = axes.flatMap((axis, i) => {
    const values = samples.map((sample) => [settingOf(axis, sample.values[i])].flat());
    return values[0].map((_, j) => [axis.shape ? `${axis.path}.${j}` : axis.path, values.map((each) => each[j])]);
  });
  /** Left out if no point has it. */
  function column<T>(of: (measured: Measured) => T | undefined): (T | undefined)[] | undefined {
    const cells = samples.map(({ found }) => (typeof found === "object" ? of(found) : undefined));
    return cells.some((cell) => cell !== undefined) ? cells : undefined;
  }
  const faults = samples.map(({ found }) => (typeof found === "string" ? found : undefined));
  return tableOf({
    ...Object.fromEntries(settings),
    status: samples.map(({ found }) => (typeof found === "object" ? found.status : found ? "invalid" : "stopped")),
    iterations: column(({ iterations }) => iterations),
    innerIterations: column(({ innerIterations }) => innerIterations),
    ...Object.fromEntries(counterNames(catalogue).map((name) => [name, column(({ work }) => work[name])])),
    cost: measure === "cost" ? samples.map(({ height }) => height) : undefined,
    ...(isTotal(measure) && Object.fromEntries(Object.entries(COST_COLUMNS).map(([name, of]) => [name, column(of)]))),
    kappa: column(({ kappa }) => kappa),
    error: column(({ error }) => error),
    trueResidual: column(({ trueResidual }) => trueResidual),
    message: faults.some(Boolean) ? faults : undefined,
  });
}
