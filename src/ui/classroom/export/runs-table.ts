import { COST_COLUMNS, counterNames, type Billed, type Times } from "../../../experiment/costs.ts";
import type { Table } from "../../../experiment/csv.ts";
import { eigenvalueRatio } from "../../../numerics/core/spectra/spectrum.ts";
import type { SolvedRun } from "../../../workers/handlers.ts";
import { isRefused, stepsOf } from "../../live/run-scene.ts";
import type { Scene } from "../../live/scene.ts";
import { conditionOf } from "../../panels/shared.ts";

function billOf({ work, design, memory }: SolvedRun, times?: Times): Billed {
  return { work, memory, setupFlops: design!.setup.flops, fill: design!.figures.fill, ...times };
}

export function runsTable({ runs, catalogue, experiment }: Scene): Table {
  const counters = counterNames(catalogue);
  const costs = experiment.view.table?.costs ? COST_COLUMNS : {};
  const rows = runs.map((run) => {
    const { solved, spectrum, image } = run;
    const condition = spectrum && image && !isRefused(run) && !run.isPicturedIndirectly && conditionOf(spectrum, image);
    const billed = solved && !isRefused(run) ? billOf(solved, run.times) : undefined;
    return [
      run.index + 1,
      run.fullLabel,
      solved?.status ?? (run.error ? "failed" : "stopped"),
      stepsOf(run),
      ...counters.map((name) => solved?.work[name]),
      ...(condition ? [eigenvalueRatio(image), spectrum.source] : [undefined, undefined]),
      solved?.trueResidual,
      solved?.message ?? run.error,
      ...Object.values(costs).map((of) => billed && of(billed)),
    ];
  });
  const last = ["eigenvalueRatio", "eigenvalues", "trueResidual", "message"];
  return [["run", "label", "status", "iterations", ...counters, ...last, ...Object.keys(costs)], ...rows];
}
