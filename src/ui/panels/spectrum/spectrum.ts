import { describeSources } from "../../../experiment/diagnosis/matrix.ts";
import type { Catalogue } from "../../../experiment/catalogue.ts";
import type { Spec } from "../../../experiment/experiment.ts";
import { preconditionerName } from "../../../experiment/labels.ts";
import { KINDS } from "../../../numerics/core/kinds.ts";
import { formatNumber, plural } from "../../../numerics/format.ts";
import type { RunScene } from "../../live/run-scene.ts";
import { edit } from "../../state/store.ts";
import { namesOf } from "../callouts.ts";
import { tableOf } from "../columns.ts";
import { draggable } from "../draggable.ts";
import { stretchToggle, viewChoice, type Choice, type Toggle } from "../options.ts";
import { sentences, type BuiltScene, type PanelContent, type PanelContext, type PanelDescriptor } from "../panel.ts";
import { conditionOf, extentOf, selectedBase } from "../shared.ts";
import { addClusterHandles } from "./cluster-handles.ts";
import { drawDistributions, LEAST_HEIGHT } from "./distribution.ts";
import { addEigenvalueHandles } from "./eigenvalue-handles.ts";
import { drawPlanes } from "./planes.ts";
import { hasLayers, layerOptions, preparePortrait } from "./portrait.ts";
import { drawCumulative, drawSorted } from "./ranked.ts";
import { selectedRow, TICKS, type Row } from "./rows.ts";
import { eigenvalueColumns } from "./table.ts";

/** Each with the least height of a row, and the height that it needs beside its rows. */
const VIEWS = {
  distribution: { draw: drawDistributions, least: LEAST_HEIGHT, beside: 2 * TICKS },
  cumulative: { draw: drawCumulative, least: 62, beside: 0 },
  sorted: { draw: drawSorted, least: 45, beside: 38 },
  plane: { draw: drawPlanes, least: 45, beside: 0 },
};

export const spectrum: PanelDescriptor = {
  title: "Spectrum",
  summary: "The eigenvalues of A and of each preconditioned matrix.",
  isWithoutSolves: ({ experiment }) => !hasLayers(experiment.view),
  axesOf: (experiment) => hasLayers(experiment.view) && [experiment.view.spectrum?.of, selectedBase(experiment)],

  prepare(context) {
    const { scene, hold } = context;
    const { view } = scene.experiment;
    const isComplex = scene.spectrum?.values.im !== undefined || scene.selected?.image?.im !== undefined;
    const isPlanar = isComplex || hasLayers(view) || draggable(scene, "spectrum");
    const as = view.spectrum?.as ?? hold("as", isPlanar ? "plane" : "distribution");
    const tabs = viewChoice("Spectrum as", "spectrum.as", as === "cumulative" ? "distribution" : as, {
      distribution: "Distribution",
      sorted: "Sorted",
      plane: "Complex plane",
    });
    const drawPortrait =
      as === "plane" && hasLayers(view) && scene.problem.kind === "system" ? preparePortrait(context) : undefined;
    return () => (drawPortrait ? { tabs, options: layerOptions(scene), ...drawPortrait() } : draw(context, as, tabs));
  },
};

function draw(context: PanelContext, as: keyof typeof VIEWS, tabs: Choice): PanelContent {
  const { scene } = context;
  const { view } = scene.experiment;
  const rows = rowsOf(scene);
  const isWide = scene.problem.kind === "system" && scene.problem.rows !== scene.problem.cols;
  if (rows.length === 0) return { tabs, message: isWide ? "Only a square matrix has eigenvalues." : undefined };
  const { least, beside } = VIEWS[as];
  const drawn = fewest(scene, rows, Math.floor((context.size.height - beside) / least));
  const frames = VIEWS[as].draw(context, drawn);
  const hasStretch = frames.some(({ x, y }) => x.kind !== "linear" || y.kind !== "linear");
  const hidesImaginary = as !== "plane" && rows.some(({ values }) => values.im);
  const hint =
    (as === "distribution" || as === "plane") &&
    (addClusterHandles(frames[0], scene, as === "plane") ?? addEigenvalueHandles(frames[0], scene, as === "plane"));
  const hasRitz = rows.some((row) => row.spectrum.source === "ritz");
  const isIndirect = rows.some(({ run }) => run?.isPicturedIndirectly);
  const spectra = rows.map((row) => row.spectrum);
  const isBlurred = spectra.some(({ isSensitive }) => isSensitive);
  // The caption has two lines, and the doubt about Ritz values would fill both.
  const isBrief = isIndirect && hasRitz && !isBlurred;
  const sources = isBrief ? "Crosses: Ritz values, not eigenvalues." : describeSources(spectra);
  const summaries = rows.map(({ title, values, figure, spectrum: { source } }) => {
    const [low, high] = extentOf(values.re);
    return sentences(
      `${title}: ${source === "ritz" ? "Ritz values with " : ""}real parts from ${formatNumber(low)} to ${formatNumber(high)}.`,
      figure && `${figure}.`,
    );
  });
  const cumulative: Toggle = {
    kind: "toggle",
    label: "Distribution function",
    value: as === "cumulative",
    set: (isOn) => edit("view.spectrum.as", isOn ? "cumulative" : "distribution"),
  };
  return {
    tabs,
    options: as === "plane" ? layerOptions(scene) : [stretchToggle(hasStretch), cumulative],
    frames,
    description: summaries.join(" "),
    table: () => tableOf(...rows.map((row) => eigenvalueColumns(row.run, row.matrix, row.values, row.spectrum))),
    caption: sentences(
      drawn.length < rows.length && `No room for ${plural(rows.length - drawn.length, "more run")}.`,
      hasStretch && view.stretch === undefined && "λ is stretched near 0.",
      hidesImaginary && "Real parts only.",
      as === "cumulative" && rows.some((row) => row.spectrum.source !== "ritz") && "The share of eigenvalues up to λ.",
      !isBlurred && hint,
      (!hint || hasRitz || isBlurred) && sources,
      isIndirect && "Of an M that changes, the fixed one within is shown.",
    ),
  };
}

/** No more rows than there is room for, with A and the selected run among them. */
function fewest(scene: BuiltScene, rows: readonly Row[], count: number): Row[] {
  const kept = [...new Set([rows[0], selectedRow(scene, rows), ...rows])].slice(0, Math.max(2, count));
  return rows.filter((row) => kept.includes(row));
}

/** A preconditioner that changes has no spectrum, and the fixed one within it is shown. */
function pictured(run: RunScene): Spec | undefined {
  return run.isPicturedIndirectly ? run.base : run.preconditioner;
}

function rowsOf({ spectrum: own, runs, problem, catalogue }: BuiltScene): Row[] {
  const { matrix: A } = KINDS[problem.kind];
  if (!own) return [];
  const preconditioned = runs.flatMap((run) => {
    const { index, spec, label, colour, spectrum, image: values } = run;
    if (!pictured(run) || !spectrum || !values) return [];
    const matrix = titleOf(run, A, catalogue);
    const method = preconditionerName(pictured(run)!, catalogue);
    const isAlone = runs.every((other) => other === run || pictured(other)?.id !== pictured(run)!.id);
    const names = isAlone && spec.label === undefined ? [matrix, method] : namesOf(runs)[index];
    const [title, name] = [spec.label === undefined ? names[0] : label, names[names.length - 1]];
    return { id: `run ${index}`, run, matrix, title, name, colour, spectrum, values };
  });
  const first = { id: "A", matrix: A, title: A, name: A, colour: "muted", spectrum: own, values: own.values } as const;
  return [first, ...preconditioned].map((row) => ({
    ...row,
    figure: conditionOf(row.spectrum, row.values)?.equation ?? "",
  }));
}

function titleOf(run: RunScene, A: string, catalogue: Catalogue): string {
  const [name, { base }] = [preconditionerName(pictured(run)!, catalogue), run];
  if (!run.hasPolynomial) return `M⁻¹${A}, ${name}`;
  return base ? `${name} on ${preconditionerName(base, catalogue)}` : `p(${A})${A}, ${name}`;
}
