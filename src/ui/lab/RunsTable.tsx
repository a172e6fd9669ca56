import { memo, type ReactNode } from "react";
import { costsIn, counterColumns, mainCosts } from "../../experiment/costs.ts";
import { WARNING_NAMES } from "../../experiment/diagnosis/warnings.ts";
import type { Counter } from "../../numerics/core/descriptor.ts";
import type { Status } from "../../numerics/core/iteration.ts";
import { hasFailed, KINDS } from "../../numerics/core/kinds.ts";
import { formatCount, formatNumber } from "../../numerics/format.ts";
import type { SolvedRun } from "../../workers/handlers.ts";
import { FinderSlot } from "../finder/FindButton.tsx";
import { isFinding, useFinder } from "../finder/state.ts";
import { useIsBusy, useKind, useShownScene } from "../live/shown.ts";
import { stepsOf, type RunScene } from "../live/run-scene.ts";
import type { Scene } from "../live/scene.ts";
import { conditionOf } from "../panels/shared.ts";
import { edit, useLab } from "../state/store.ts";
import { useShown } from "../state/view.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { COST_HEADINGS, costCellsOf } from "./cost-cells.ts";
import { Explanation } from "./Explanation.tsx";

const STATUSES: Record<Status, string> = {
  converged: "✓ Converged",
  limit: "✗ Step limit",
  stagnated: "✗ Stagnated",
  diverged: "✗ Diverged",
  breakdown: "✗ Breakdown",
  "indefinite-matrix": "✗ Indefinite matrix",
  "indefinite-preconditioner": "✗ Indefinite preconditioner",
  refused: "✗ Refused",
};

/** A run with a warning gets no tick, and names the warning under its status. */
function statusOf({ status, kind, warnings }: SolvedRun): string {
  if (status !== "converged" && !hasFailed({ status, kind })) return "Done";
  const mark = warnings.length > 0 ? STATUSES[status].replace("✓", "!") : STATUSES[status];
  return [mark, ...warnings.map(({ id }) => WARNING_NAMES[id])].join("\t");
}

const CELL_CLASSES: Partial<Record<string, string>> = { "✗": "failed", "!": "warned" };

function spentBy({ solved, history }: RunScene, counter: string): number {
  return solved?.work[counter] ?? history?.work[counter].at(-1) ?? 0;
}

function cellsOf(run: RunScene, heading: string, counted: "innerProducts" | "gradients", hasCosts: boolean): string[] {
  const { solved, history, answered, state, error } = run;
  const { spectrum, image } = answered;
  const status = error ? "✗ Failed" : solved ? statusOf(solved) : state === "stopped" ? "Stopped" : "Solving…";
  if (!history || solved?.status === "refused") return [status, ...Array<string>(hasCosts ? 6 : 5).fill("–")];
  const [products, others] = [spentBy(run, "matvecs"), spentBy(run, counted)];
  const condition = spectrum && image && !answered.isPicturedIndirectly && conditionOf(spectrum, image);
  const ratio = condition
    ? `${condition.name === heading || condition.name === "κ" ? "" : "ratio "}${condition.value}`
    : "–";
  const residual =
    solved?.trueResidual.toExponential(1).replace("e+", "e").replace("-", "−").replace("0.0e0", "0") ?? "–";
  const inner = solved?.inner?.[0];
  const split = (outer: number, within = 0): string =>
    within > 0 ? `${formatCount(outer)}\t+ ${formatCount(within)} inner` : formatCount(outer);
  const steps = split(stepsOf(run), inner?.iterations);
  if (hasCosts) return [status, steps, ...costCellsOf(run), residual];
  return [
    status,
    steps,
    split(products - (inner?.matvecs ?? 0), inner?.matvecs),
    counted === "gradients" ? formatCount(others) : split(others - (inner?.[counted] ?? 0), inner?.[counted]),
    solved?.error === undefined ? ratio : formatNumber(solved.error),
    residual,
  ];
}

/** The first of a method's own counters, with the others under it. */
function furtherCellOf(run: RunScene, [first, ...others]: readonly Counter[]): string {
  if (spentBy(run, first.id) === 0) return "–";
  const under = others.map(({ id, name }) => `${name.toLowerCase()} ${formatCount(spentBy(run, id))}`);
  return [formatCount(spentBy(run, first.id)), ...under].join("\t");
}

export function RunsTable(): ReactNode {
  const scene = useShownScene((shown) => shown.scene);
  const [isBusy, hasExplanation] = [useIsBusy(), useShown("explanation")];
  const mayGrow = useFinder(isFinding);
  return (
    <div className="card runs" hidden={!useShown("table")}>
      <div className="scroller" tabIndex={0} role="group" aria-label="Results">
        <table aria-label="Runs" aria-busy={isBusy || mayGrow}>
          <Rows scene={scene} />
        </table>
      </div>
      {hasExplanation && <Explanation scene={scene} isBusy={isBusy} />}
      <FinderSlot />
    </div>
  );
}

const Rows = memo(function Rows({ scene }: { scene: Scene }): ReactNode {
  const canSelect = useLab(({ experiment }) => !experiment.view.hidden?.includes("runs"));
  const kind = useKind();
  const { isJudgedByError } = KINDS[kind];
  const heading = isJudgedByError ? "Error" : scene.problem?.facts.isNormal === false ? "|λ| ratio" : "κ";
  const last = KINDS[kind].measure?.name ?? "True residual";
  const costs = mainCosts(kind);
  const meaning = isJudgedByError
    ? "The distance of the last iterate from the truth, over the truth's norm"
    : heading === "κ"
      ? "The condition number of the preconditioned matrix"
      : "max |λ| / min |λ|. The matrix is not normal, so this is not its condition number";
  const methods = scene.runs.flatMap(({ answered }) => answered.methods.map(({ descriptor }) => descriptor));
  const hasCosts = scene.experiment.view.table?.costs === true;
  const further = hasCosts ? [] : counterColumns(methods).filter(([{ id }]) => id !== costs[2]);
  const [steps, ...counts] = costs.map((cost) => costsIn(scene.catalogue, kind)[cost].name);
  const meanings: Readonly<Record<string, string>> = hasCosts ? COST_HEADINGS : { [heading]: meaning };
  return (
    <>
      <thead className={hasCosts ? "costs" : undefined}>
        <tr>
          <th scope="col" aria-label="Run">
            Run
            <CostSwitch />
          </th>
          {["Status", steps, ...(hasCosts ? [] : counts), ...Object.keys(meanings), last].map((name) => (
            <th key={name} scope="col" title={meanings[name]}>
              {name}
            </th>
          ))}
          {further.map((counters) => (
            <th
              key={counters[0].id}
              scope="col"
              className="further"
              title={counters.map(({ name, meaning }) => `${name}: ${meaning}`).join(" ")}
            >
              {counters[0].name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {scene.runs.map((run) => (
          <Row
            key={run.index}
            index={run.index}
            label={run.answered.label}
            colour={run.colour}
            dash={run.dash}
            isSelected={run === scene.selected}
            canSelect={canSelect}
            cells={[
              ...cellsOf(run, heading, costs[2], hasCosts),
              ...further.map((counters) => furtherCellOf(run, counters)),
            ].join("\n")}
          />
        ))}
      </tbody>
    </>
  );
});

function CostSwitch(): ReactNode {
  const isOn = useLab(({ experiment }) => experiment.view.table?.costs === true);
  return (
    useShown("tabs") && (
      <IconButton
        icon="stopwatch"
        label="Show time, fill and memory"
        aria-pressed={isOn}
        onClick={() => edit("view.table", isOn ? undefined : { costs: true })}
      />
    )
  );
}

type RowProps = Pick<RunScene, "index" | "label" | "colour" | "dash"> & {
  isSelected: boolean;
  canSelect: boolean;
  cells: string;
};

const Row = memo(function Row({ index, label, colour, dash, isSelected, canSelect, cells }: RowProps): ReactNode {
  return (
    <tr className={isSelected ? "selected" : undefined} onClick={() => canSelect && edit("view.run", index)}>
      <td>
        <button type="button" className="run-name" aria-pressed={isSelected} disabled={!canSelect} title={label}>
          <svg viewBox="0 0 30 8" aria-hidden>
            <path d="M0 4H30" stroke={`var(--${colour})`} strokeWidth={2.5} strokeDasharray={dash.join(" ")} />
          </svg>
          <span>{label}</span>
        </button>
      </td>
      {cells.split("\n").map((cell, i) => (
        <td key={i} className={CELL_CLASSES[cell[0]]}>
          {cell.split("\t").map((part, line) => (line === 0 ? part : <small key={line}> {part}</small>))}
        </td>
      ))}
    </tr>
  );
});
