import { SCALING_MEASURES, type ScalingMeasure } from "../../../experiment/costs.ts";
import type { Table } from "../../../experiment/csv.ts";
import { isShown } from "../../../experiment/shown.ts";
import type { Timed } from "../../../experiment/sweeps/point.ts";
import {
  gridsAround,
  gridSetting,
  inverseLengthOf,
  problemOn,
  whyUnscalable,
  type InverseLength,
} from "../../../experiment/sweeps/scaling.ts";
import { sizeField } from "../../../numerics/core/problem-descriptor.ts";
import { formatCount, formatNumber } from "../../../numerics/format.ts";
import { pointsOf, spacingOf } from "../../../numerics/toolkit/grids/grid.ts";
import { gridRange } from "../../controls/grid-ranges.ts";
import { sourceOf } from "../../live/source.ts";
import { edit } from "../../state/store.ts";
import { runColumns, tableOf } from "../columns.ts";
import { viewAmount, viewChoice } from "../options.ts";
import { captionFor, sentences, type BuiltScene, type PanelContent, type PanelDescriptor } from "../panel.ts";
import { drawScaling } from "./figure.ts";
import { askForSeries, type Rung, type Series } from "./series.ts";
import { formatSlope, meaningOf, notesOf, progressOf } from "./words.ts";

const NAMES = Object.fromEntries(Object.entries(SCALING_MEASURES).map(([id, { name }]) => [id, name]));

export const scaling: PanelDescriptor = {
  title: "Scaling",
  summary: "Every run on finer and finer grids, with the power by which its cost grows.",
  suits: ({ experiment, catalogue }) => gridSetting(experiment, catalogue) !== undefined,

  prepare(context) {
    const { scene, size } = context;
    const { experiment, catalogue } = scene;
    const message = whyUnscalable(experiment, catalogue);
    if (message) return () => ({ message });
    const { measure = "iterations", largest, hold } = experiment.view.scaling ?? {};
    const grid = gridSetting(experiment, catalogue)!;
    const { axis, reach } = SCALING_MEASURES[measure];
    const length = inverseLengthOf(experiment, catalogue);
    const held = hold === "resolution" ? length?.name : undefined;
    const files = new Map(Object.entries(scene.source.files));
    const planned = gridsAround(grid, largest, reach).map((each): Rung => ({
      grid: each,
      source: sourceOf({ ...experiment, problem: problemOn(experiment, catalogue, each, held) }, files),
      // A reduced problem has a share of the nodes as its unknowns.
      x: measure === "iterations" ? each[0] : (pointsOf(each) * scene.problem.cols) / pointsOf(grid),
    }));
    const all = scene.runs.map((run) => askForSeries(context, run, planned, measure));

    return () => {
      const controls = controlsOf(scene, planned, measure);
      const [progress, points] = [progressOf(all, planned), all.flatMap((series) => series.points)];
      if (points.length === 0) return controls;
      if (!progress && points.every(({ found }) => typeof found === "string"))
        return { ...controls, message: points[0].found as string };
      const rungs = progress ? planned : planned.slice(0, Math.max(...all.map((series) => series.points.length)));
      const offer = progress ? undefined : offerOf(scene, all);
      const words = [progress ?? meaningOf(measure), ...notesOf(scene, all, measure)];
      const slopes = all.map(({ run, slope }) => slope !== undefined && `${run.label}: slope ${formatSlope(slope)}.`);
      const frames = drawScaling(context, {
        all,
        rungs,
        measure,
        held: length && heldWords(length, grid, held !== undefined),
      });
      return {
        ...controls,
        frames,
        description: sentences(`${axis} against ${frames[0].x.options.title}.`, ...slopes, ...words),
        caption: captionFor(size, words, offer?.label),
        offer,
        table: () => pointsTable(all, measure, sizeField(catalogue.problems.of(experiment.problem))!, held),
      };
    };
  },
};

function heldWords({ symbol, value }: InverseLength, grid: readonly number[], isResolution: boolean): string {
  return isResolution ? `${symbol}h = ${formatNumber(value * spacingOf(grid))}` : `${symbol} = ${formatNumber(value)}`;
}

function controlsOf(
  { experiment, catalogue }: BuiltScene,
  rungs: readonly Rung[],
  measure: ScalingMeasure,
): PanelContent {
  const [{ view }, { grid }] = [experiment, rungs.at(-1)!];
  const { symbol } = inverseLengthOf(experiment, catalogue) ?? {};
  const holds = symbol && { equation: `Fixed ${symbol}`, resolution: `Fixed ${symbol}h` };
  return {
    // Beside a menu the tabs have less room.
    tabs: viewChoice("Measure", "scaling.measure", measure, NAMES, holds ? { iterations: "Steps" } : undefined),
    menus: holds ? [viewChoice("On every grid", "scaling.hold", view.scaling?.hold ?? "equation", holds)] : undefined,
    options: [viewAmount("Largest N", "scaling.largest", view.scaling?.largest ?? grid[0], gridRange(grid))],
  };
}

/** To take every run to the next grid that some run lacks. */
function offerOf({ experiment, catalogue }: BuiltScene, all: readonly Series[]): PanelContent["offer"] {
  const reached = all.map(({ points }) => points.length);
  const count = Math.max(...reached, Math.min(...reached) + 1);
  const next: number[] | undefined = gridsAround(gridSetting(experiment, catalogue)!, Infinity)[count - 1];
  if (!next || !isShown(experiment.view, "panels")) return undefined;
  const label = `${reached.includes(count) ? "Take all" : "Go"} to ${formatCount(next[0])}`;
  return { label, run: () => edit("view.scaling.largest", next[0]) };
}

function pointsTable(all: readonly Series[], measure: ScalingMeasure, size: string, held?: string): Table {
  return tableOf(
    ...all.map(({ run, points, slope }) => {
      const column = <T>(of: (timed: Timed) => T): (T | undefined)[] =>
        points.map(({ found }) => (typeof found === "string" ? undefined : of(found)));
      const setting = points[0]?.source.problem[size];
      const paths = Array.isArray(setting) ? setting.map((_, i) => `problem.${size}.${i}`) : [`problem.${size}`];
      const axes = paths.map((path, i) => [path, points.map(({ grid }) => grid[i])]);
      return {
        ...runColumns(run),
        ...Object.fromEntries(axes),
        ...(held && { [`problem.${held}`]: points.map(({ source }) => source.problem[held] as number) }),
        unknowns: column(({ unknowns }) => unknowns),
        status: points.map(({ found }) => (typeof found === "string" ? "invalid" : found.status)),
        iterations: column(({ iterations }) => iterations),
        flops: column(({ work }) => work.flops),
        setupFlops: column(({ setupFlops }) => setupFlops),
        ...(measure === "seconds" && {
          seconds: column(({ seconds }) => seconds),
          setupSeconds: column(({ setupSeconds }) => setupSeconds),
          prepareSeconds: column(({ prepareSeconds }) => prepareSeconds),
        }),
        [`slope of ${measure} against ${measure === "iterations" ? paths[0] : "unknowns"}`]: slope,
        message: points.map(({ found }) => (typeof found === "string" ? found : found.message)),
      };
    }),
  );
}
