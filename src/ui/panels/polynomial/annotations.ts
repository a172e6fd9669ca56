import { least } from "d3-array";
import { isExcited, largestResidual, nounOf } from "../../../experiment/diagnosis/excited.ts";
import { wrongSignOf } from "../../../experiment/diagnosis/polynomial.ts";
import { DEFAULTS, isSame, type Experiment } from "../../../experiment/experiment.ts";
import type { SpectrumSummary } from "../../../experiment/running/spectra.ts";
import { formatNumber } from "../../../numerics/format.ts";
import type { Interval } from "../../../numerics/linalg/values.ts";
import type { Curve } from "../../../workers/sampling.ts";
import type { Frame, Line } from "../../figure/figure.ts";
import { bands, dots, rug, RUG_HEIGHT } from "../../figure/marks.ts";
import { Room } from "../../figure/room.ts";
import { clamp } from "../../figure/scale.ts";
import { textWidth } from "../../figure/text.ts";
import { createMemo } from "../../memo.ts";
import type { Colour } from "../../theme.ts";
import { extentOf } from "../shared.ts";
import type { RunWithSpectrum } from "./subject.ts";

const rugs = createMemo<Line[]>();

/** Eigenvalues as ticks, shaded by their share of r₀ over three orders of magnitude. Ritz values are crosses. */
export function addEigenvalueRug(frame: Frame, spectrum: SpectrumSummary): void {
  const { values, shares, source } = spectrum;
  if (source === "ritz") {
    const level = frame.y.valueAt(frame.box.bottom - RUG_HEIGHT / 2 - 1);
    return frame.add(dots(values.re, level, { colour: "muted", shape: "cross", radius: 2.5, name: "Ritz value" }));
  }
  const top = shares && extentOf(shares)[1];
  const weightOf = (i: number): number =>
    !top ? 0.7 : isExcited(spectrum, i) ? Math.max(0.25, 1 + Math.log10(shares[i] / top) / 4) : 0;
  frame.add(...rugs(spectrum, frame.geometry, () => rug(frame, values.re, "ink", weightOf)));
}

/** Shades where p has the wrong sign within the spectrum, if that matters to the run. Returns what to say of it. */
export function wrongSign(frame: Frame, run: RunWithSpectrum, curve: Curve): string | undefined {
  const wrong = run.image && wrongSignOf(run, run.spectrum, run.image, curve);
  if (!wrong) return undefined;
  const widened = wrong.stretches.map(([from, to]): Interval => [
    frame.x.valueAt(frame.x.positionOf(from) - 1),
    frame.x.valueAt(frame.x.positionOf(to) + 1),
  ]);
  frame.add(bands(frame, widened, { colour: "danger", opacity: 0.2 }));
  return `Red: ${wrong.words}`;
}

/** Arrows where a curve leaves the plot within the spectrum, and how far the furthest goes. */
export function addOverflow(
  frame: Frame,
  x: Float64Array,
  y: Float64Array,
  [low, high]: Interval,
  colour: Colour,
): void {
  const { left, right, top, bottom } = frame.box;
  const sides = frame.y.kind === "log" ? ([1] as const) : ([1, -1] as const);
  for (const side of sides) {
    const limit = side * frame.y.range[side > 0 ? 1 : 0];
    if (!(side * extentOf(y)[side > 0 ? 1 : 0] > limit)) continue;
    const peaks: number[] = [];
    x.forEach((lambda, i) => {
      if (lambda < low || lambda > high || !frame.x.contains(lambda) || !(side * y[i] > limit)) return;
      const last = peaks.at(-1);
      if (last === undefined || frame.x.positionOf(lambda) - frame.x.positionOf(x[last]) > 24) peaks.push(i);
      else if (side * y[i] > side * y[last]) peaks[peaks.length - 1] = i;
    });
    if (peaks.length === 0) continue;
    const edge = side > 0 ? top + 6 : bottom - RUG_HEIGHT - 7;
    const places = peaks.map((i) => x[i]);
    frame.add(dots(places, frame.y.valueAt(edge), { colour, shape: side > 0 ? "up" : "down", radius: 5 }));
    const furthest = peaks.reduce((best, i) => (side * y[i] > side * y[best] ? i : best));
    const text = `to ${formatNumber(y[furthest], 2)}`;
    const [half, level, room] = [textWidth(text) / 2 + 2, side > 0 ? edge + 14 : edge - 46, new Room(frame)];
    const choices = [0, 1, -1, 2, -2].map((by) =>
      clamp(frame.x.positionOf(x[furthest]) + by * (half + 6), left + half, right - half),
    );
    const covered = (across: number): number =>
      room.covered({ left: across - half, right: across + half, top: level - 7, bottom: level + 7 });
    frame.tag(text, least(choices, covered)!, level, { colour });
  }
}

/** The size of R on the eigenvalues and, where the matrix is not normal, on the first residual. */
export function sizesOf({ spectrum, image, solved }: RunWithSpectrum, { x0 }: Experiment): string {
  const [r, noun] = [isSame(x0, DEFAULTS.x0) ? "b" : "r₀", nounOf(spectrum)];
  const gain = solved?.gain === undefined ? "" : `, ‖R(A)${r}‖/‖${r}‖ = ${formatNumber(solved.gain, 2)}`;
  const size = noun === "eigenvalue" ? "max |R(λ)|" : `max |R| at the ${noun}s`;
  return image ? `${size} = ${formatNumber(largestResidual(spectrum, image), 2)}${gain}` : "";
}
