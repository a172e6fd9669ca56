import type { Cell } from "../../../experiment/csv.ts";
import type { PanelId } from "../../../experiment/schema/view.ts";
import { eigenvalueRatio } from "../../../numerics/analysis/spectrum.ts";
import { COUNTERS } from "../../../numerics/linalg/work.ts";
import type { Figure } from "../../figure/figure.ts";
import { asker } from "../../live/loop.ts";
import { stepsOf, unlabelled } from "../../live/run-scene.ts";
import type { Scene } from "../../live/scene.ts";
import { conditionOf } from "../../panels/shared.ts";
import { hasPicture, redraw } from "./redraw.ts";

type Table = Cell[][];

export function runsTable({ runs }: Scene): Table {
  const rows = runs.map((run) => {
    const { solved, spectrum, image } = run;
    const condition = spectrum && image && solved?.status !== "refused" && conditionOf(spectrum, image);
    return [
      run.index + 1,
      run.label,
      solved?.status ?? (run.error ? "failed" : "stopped"),
      stepsOf(run),
      ...COUNTERS.map((name) => solved?.work[name]),
      ...(condition ? [eigenvalueRatio(image), spectrum.source] : [undefined, undefined]),
      solved?.trueResidual,
      solved?.message ?? run.error,
    ];
  });
  const last = ["eigenvalueRatio", "eigenvalues", "trueResidual", "message"];
  return [["run", "label", "status", "iterations", ...COUNTERS, ...last], ...rows];
}

/** Every step of every run, with the measure that the plot shows if that is not the solver's own. */
function stepsTable({ runs, source, experiment: { stop, view } }: Scene): Table {
  const chosen = view.convergence?.y;
  const plotted = chosen && chosen !== "monitored" ? chosen : stop.criterion;
  const others = runs.map(({ spec, history }) => {
    const again = asker.peek("solve", { source: source!, stop, run: unlabelled(spec), curves: [plotted] });
    return (again?.history ?? history)?.curves[plotted];
  });
  const extra = others.some(Boolean) ? [`recomputed ${plotted}`] : [];
  const rows = runs.flatMap(({ index, label, history }) =>
    (history?.residuals ?? []).map((residual, step) => [
      index + 1,
      label,
      step,
      ...COUNTERS.map((name) => history!.work[name][step]),
      history!.measure,
      residual,
      ...extra.map(() => others[index]?.[step]),
    ]),
  );
  return [["run", "label", "step", ...COUNTERS, "measure", "residual", ...extra], ...rows];
}

/** Of A, and of each preconditioned matrix. In a very large spectrum one value stands for `count` close ones. */
function eigenvaluesTable({ spectrum: own, runs }: Scene): Table {
  const preconditioned = runs.filter(({ spec }) => spec.preconditioner);
  const rows = [{ index: NaN, label: "A", spectrum: own, image: own?.values }, ...preconditioned].flatMap(
    ({ index, label, spectrum, image }) =>
      spectrum && image
        ? Array.from(image.re, (re, i) => [
            index + 1,
            label,
            re,
            image.im?.[i] ?? 0,
            spectrum.counts[i],
            spectrum.source,
          ])
        : [],
  );
  return [["run", "label", "real", "imaginary", "count", "source"], ...rows];
}

/** The points of the named series. One that is there only for its hints has coordinates that mean nothing. */
function pointsOf({ frames: [{ marks, x, y }] }: Figure): Table {
  const rows = marks.flatMap((mark) =>
    mark.kind === "picture" || !mark.name
      ? []
      : Array.from(mark.x, (_, i) => [
          mark.name,
          ...[mark.x[i], mark.y[i]].map((value) => (mark.opacity === 0 ? undefined : value)),
          mark.kind === "dots" ? mark.hints?.[i]?.replace(/\nClick .*/, "").replaceAll("\n", "; ") : undefined,
        ]),
  );
  return [["series", x.options.title ?? "x", y.options.title ?? "y", "note"], ...rows];
}

/** So wide that no curve is thinned to fit its pixels. */
const WIDE = { width: 200_000, height: 300, zoom: 1 };

const TABLES: Partial<Record<PanelId, (scene: Scene) => Table>> = {
  convergence: stepsTable,
  spectrum: eigenvaluesTable,
};

export function hasTable(id: PanelId, figure: Figure | undefined): boolean {
  return id in TABLES || figure?.frames[0].marks.some((mark) => mark.kind !== "picture" && mark.name) === true;
}

export async function panelTable(
  id: PanelId,
  shown: Figure | undefined,
  scene: Scene,
  signal: AbortSignal,
): Promise<Table> {
  if (TABLES[id]) return TABLES[id](scene);
  return pointsOf((hasPicture(shown) ? shown : (await redraw(id, scene, WIDE, signal)).figure)!);
}
