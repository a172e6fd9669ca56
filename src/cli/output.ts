import { CATALOGUE } from "../experiment/catalogue.ts";
import {
  COST_COLUMNS,
  costOf,
  costsIn,
  counterColumns,
  mainCosts,
  secondsBefore,
  totalBytes,
} from "../experiment/costs.ts";
import { formatCsv } from "../experiment/csv.ts";
import { WARNING_NAMES } from "../experiment/diagnosis/warnings.ts";
import type { FieldOfValuesResult, Result, RunResult, Solution } from "../experiment/result.ts";
import type { SweepPoint } from "../experiment/sweeps/sweep.ts";
import type { Counter } from "../numerics/core/descriptor.ts";
import { KINDS } from "../numerics/core/kinds.ts";
import { formatBytes, formatCount, formatNumber, formatSeconds, plural } from "../numerics/format.ts";
import type { Work } from "../numerics/linalg/work.ts";
import type { Edges } from "../numerics/theory/non-normal/field-of-values.ts";

export const asJson = (value: unknown): string => `${JSON.stringify(value)}\n`;

/** Users' text must not steer the terminal. */
export function printable(text: string): string {
  return text.normalize().replace(/\p{Cc}/gu, " ");
}

/** The first columns are text, and the others are aligned as numbers. */
export function formatTable(rows: readonly (readonly string[])[], textColumns: number): string {
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  const pad = (cell: string, j: number): string =>
    j < textColumns ? cell.padEnd(widths[j]) : cell.padStart(widths[j]);
  return rows.map((row) => `${printable(row.map(pad).join("  ")).trimEnd()}\n`).join("");
}

function formatEdges({ exact, estimated, notes }: FieldOfValuesResult): string[] {
  const pair = ({ tau, tauInverse }: Pick<Edges, "tau" | "tauInverse">): string =>
    `τ = ${formatNumber(tau, 4)}${tauInverse ? `, τ̃ = ${formatNumber(tauInverse, 4)}` : ""}`;
  const numbers = (edges: Edges): string => pair(edges) + (edges.galerkin ? `; for FOM, ${pair(edges.galerkin)}` : "");
  return [...(exact ? [numbers(exact)] : []), ...(estimated ? [`estimated, ${numbers(estimated)}`] : []), ...notes];
}

/** Of the columns that methods declare, those that some run fills. */
function spentIn(runs: readonly { readonly work: Work }[]): (readonly Counter[])[] {
  const columns = counterColumns([...CATALOGUE.solvers.all, ...CATALOGUE.preconditioners.all]);
  return columns.filter(([{ id }]) => runs.some(({ work }) => work[id] > 0));
}

const COSTS: Readonly<Record<string, (run: RunResult) => string>> = {
  "Set-up": (run) => formatSeconds(secondsBefore(run)),
  Solve: ({ seconds }) => formatSeconds(seconds),
  Fill: ({ figures }) => (figures?.fill === undefined ? "" : formatNumber(figures.fill)),
  Memory: ({ memory }) => formatBytes(totalBytes(memory)),
};

export function formatResult({ problem, runs }: Result, hasCosts = false): string {
  const size = `${formatCount(problem.rows)} × ${formatCount(problem.cols)}, ${plural(problem.nonzeros, "nonzero")}`;
  const minimum = problem.minimum === undefined ? "" : `, f* = ${problem.minimum}`;
  const heading = `${[size + minimum, ...(problem.notes ?? []).map(printable)].join("\n")}\n\n`;
  const hasError = runs.some(({ error }) => error !== undefined);
  const costs = mainCosts(problem.kind);
  const further = spentIn(runs)
    .filter(([{ id }]) => id !== costs[2])
    .flat();
  const rows = runs.map(({ label, status, warnings, iterations, work, trueResidual, error }, i) => [
    printable(label),
    [status, ...warnings.map(({ id }) => WARNING_NAMES[id])].join(", "),
    ...[iterations, work.matvecs, work[costs[2]]].map(String),
    trueResidual.toExponential(1),
    ...(hasError ? [error?.toPrecision(4) ?? ""] : []),
    ...further.map(({ id }) => String(work[id] || "")),
    ...(hasCosts ? Object.values(COSTS).map((of) => (status === "refused" ? "" : of(runs[i]))) : []),
  ]);
  const table = formatTable(
    [
      [
        "Run",
        "Status",
        ...costs.map((cost) => costsIn(CATALOGUE, problem.kind)[cost].name),
        KINDS[problem.kind ?? "system"].measure?.name ?? "True residual",
        ...(hasError ? ["Error"] : []),
        ...further.map(({ name }) => name),
        ...(hasCosts ? Object.keys(COSTS) : []),
      ],
      ...rows,
    ],
    2,
  );
  const remarks = runs.flatMap(
    ({ status, reason, message, warnings, notes = [], fieldOfValues, solution, comparison }, i) =>
      [
        ...(reason ? [`${reason} ${message}`] : status === "converged" && !comparison ? [] : [message]),
        ...warnings.map((warning) => warning.message),
        ...notes,
        ...(fieldOfValues ? formatEdges(fieldOfValues) : []),
        ...(solution ? [`x = ${JSON.stringify(solution)}`] : []),
      ].map((remark) => `\nRun ${i + 1}: ${printable(remark)}\n`),
  );
  const printed = [["The problem", problem.output], ...runs.map(({ output }, i) => [`Run ${i + 1}`, output])].map(
    ([name, output]) =>
      output ? `\n${name} printed:\n${output.trimEnd().split("\n").map(printable).join("\n")}\n` : "",
  );
  return heading + table + remarks.join("") + printed.join("");
}

/** `notes` are on how the system was read. */
export function formatSolution(solution: Solution, notes: readonly string[]): string {
  return formatResult(solution) + [...notes, solution.message].map((remark) => `\n${printable(remark)}\n`).join("");
}

export function formatSweep(
  paths: readonly string[],
  points: readonly SweepPoint[],
  price: number,
  hasCosts = false,
): string {
  const hasError = points.some(({ runs }) => runs.some(({ error }) => error !== undefined));
  const further = spentIn(points.flatMap(({ runs }) => runs)).map(([{ id }]) => id);
  const columns = [
    "run",
    "label",
    "status",
    "iterations",
    "matvecs",
    "innerProducts",
    "reductions",
    "cost",
    "kappa",
    "trueResidual",
    ...(hasError ? ["error"] : []),
    ...further,
    ...(hasCosts ? ["flops", ...Object.keys(COST_COLUMNS), "uncounted"] : []),
  ];
  const rows = points.flatMap(({ values, runs, error }) =>
    error
      ? [[...values, undefined, error, "invalid", ...columns.slice(3).map(() => undefined)]]
      : runs.map((measured) => {
          const { run, label, status, iterations, work, kappa, trueResidual, error: distance, uncounted } = measured;
          const costs = [work.flops, ...Object.values(COST_COLUMNS).map((of) => of(measured)), uncounted?.join("; ")];
          const counts = [iterations, work.matvecs, work.innerProducts, work.reductions];
          return [
            ...values,
            run,
            label,
            status,
            ...counts,
            costOf("cost", iterations, work, { price }),
            kappa,
            trueResidual,
            ...(hasError ? [distance] : []),
            ...further.map((id) => work[id]),
            ...(hasCosts ? costs : []),
          ];
        }),
  );
  return formatCsv([[...paths, ...columns], ...rows]);
}
