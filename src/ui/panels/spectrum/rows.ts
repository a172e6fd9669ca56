// The matrices whose spectra are shown, and what their frames share.
import type { SpectrumSummary } from "../../../experiment/running/spectra.ts";
import type { Interval, Values } from "../../../numerics/linalg/values.ts";
import type { AxisOptions, Frame } from "../../figure/figure.ts";
import { heading } from "../../figure/labels.ts";
import { hull } from "../../figure/scale.ts";
import type { RunScene } from "../../live/run-scene.ts";
import type { Scene } from "../../live/scene.ts";
import type { Colour } from "../../theme.ts";
import { isDesigned } from "../draggable.ts";
import type { PanelContext } from "../panel.ts";
import { extentOf, lambdaScale, squeezedSide } from "../shared.ts";

/** A matrix whose eigenvalues are shown: A itself first, and then each preconditioned one. */
export interface Row {
  readonly id: string;
  readonly run?: RunScene;
  /** What it is, whatever its run is called. */
  readonly matrix: string;
  readonly title: string;
  /** Where there is no room for the title. */
  readonly name: string;
  /** Its κ, in words. */
  readonly figure: string;
  readonly colour: Colour;
  readonly spectrum: SpectrumSummary;
  readonly values: Values;
}

export const [HEADING, TICKS] = [20, 21];

export function addHeading(frame: Frame, { title, name, colour, figure }: Row, indent = 0): void {
  frame.labels.push(...heading(frame, { titles: [title, name], colour, figure, indent }));
}

/** The row of the selected run: A itself if that has no preconditioner. */
export function selectedRow({ selected }: Scene, rows: readonly Row[]): Row {
  return rows.find(({ run }) => run === selected) ?? rows[0];
}

/** The axis of λ for each row. A definite matrix keeps a linear one when a drag takes an image just past zero. */
export function lambdaAxes({ scene, hold }: PanelContext, rows: readonly Row[]): AxisOptions[] {
  return realRanges(scene, rows).map((auto, i) => {
    const { id, spectrum, values } = rows[i];
    const isFree = squeezedSide(spectrum.values) !== undefined && !isDesigned(scene);
    const isStretched = scene.experiment.view.stretch ?? (isFree ? undefined : false);
    return { range: hold(`range ${id}`, auto), kind: hold(`scale ${id}`, lambdaScale(values, isStretched)) };
  });
}

/** Good preconditioners all gather the spectrum near 1. Those share an axis, so that they can be compared. */
function realRanges(scene: Scene, rows: readonly Row[]): Interval[] {
  const extents = rows.map(({ values }) => extentOf(values.re));
  const isTame = ([low, high]: Interval, i: number): boolean => i > 0 && low > -1 && high < 3 && high > 0.3;
  const common = hull([0, 1, ...extents.filter(isTame).flat()]);
  return extents.map((each, i) => {
    // A designer needs room to drag an outlier further out.
    if (i === 0 && isDesigned(scene)) return hull([0, ...each.map((end) => 1.3 * end)]);
    const [low, high] = isTame(each, i) ? common : hull([0, ...each]);
    const room = (high - low) * (isTame(each, i) ? 0.08 : 0.01);
    return [low < 0 ? low - room / 4 : 0, high > 0 ? high + room : 0];
  });
}
