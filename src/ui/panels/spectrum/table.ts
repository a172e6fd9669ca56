import type { SpectrumSummary } from "../../../experiment/running/spectra.ts";
import type { Values } from "../../../numerics/linalg/values.ts";
import type { RunScene } from "../../live/run-scene.ts";
import { pointColumns, runColumns, type Columns } from "../columns.ts";

/** Of a run's preconditioned matrix, or without a run of the problem's own. In a very large spectrum one value stands for `count` close ones. */
export function eigenvalueColumns(
  run: RunScene | undefined,
  matrix: string,
  values: Values,
  { counts, source }: SpectrumSummary,
): Columns {
  const owner = run ? runColumns(run) : { run: "", label: matrix };
  return { ...owner, ...pointColumns(values), count: counts, source, matrix };
}
