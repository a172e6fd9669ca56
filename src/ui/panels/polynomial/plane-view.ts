import { formatNumber } from "../../../numerics/format.ts";
import { abs, fromJson } from "../../../numerics/linalg/complex.ts";
import { listOf, type Interval, type Values } from "../../../numerics/linalg/values.ts";
import type { Contour } from "../../../workers/contours.ts";
import { Frame, type Paint } from "../../figure/figure.ts";
import { aspectForSliver, equalAspect, plotBox, type Size } from "../../figure/layout.ts";
import { bands, crosshair, dots, inPlane, line, thinDots, verticalRule } from "../../figure/marks.ts";
import { ABOVE_KEY, bandKey } from "../../figure/raster.ts";
import { hull } from "../../figure/scale.ts";
import { powerLabel } from "../../figure/ticks.ts";
import type { Colour } from "../../theme.ts";
import { planeFrame, planeOf } from "../frames.ts";
import type { PanelContent, PanelContext } from "../panel.ts";
import { addEigenvalues, extentOf } from "../shared.ts";
import { sizesOf } from "./annotations.ts";
import { addEllipse, addIntervalsInPlane } from "./interval-handles.ts";
import { addRootHandles } from "./root-handles.ts";
import { intervalsOf, routeFor, subjectOf, variableOf, type Of, type RunWithSpectrum, type Shape } from "./subject.ts";
import { planeTable } from "./table.ts";

/** log₁₀|R| on the contours, from the outside in. */
const LEVELS = { preconditioner: [2, 1, 0, -0.5, -1, -2, -3], solve: [4, 2, 0, -1, -2, -4, -6] };
const ABOVE_ONE = 3;

/** Red where R amplifies, and the run's colour where it damps. Band 0 lies outside every contour. */
function paintOf(band: number, colour: Colour): Paint {
  return band < ABOVE_ONE
    ? { colour: "danger", tint: [0.24, 0.16, 0.08][band] }
    : { colour, tint: [0.07, 0.18, 0.3, 0.43, 0.57][band - ABOVE_ONE] };
}

export function preparePlaneView(
  context: PanelContext,
  run: RunWithSpectrum,
  of: Of,
  shape: Shape,
): () => PanelContent {
  const { scene, size, ask } = context;
  const { spectrum, colour } = run;
  const box = plotBox(size, ABOVE_KEY);
  const { preconditioner } = run.spec;
  const hasRoots = of === "preconditioner" && preconditioner && run.design?.polynomial;
  const roots = hasRoots
    ? ask("roots", "roots", { source: scene.source, preconditioner }, { ...run.options, isHeavy: false }).output
    : undefined;
  // An ellipse must keep its shape.
  const plane = planeOf(context, box, reachOf(run, shape, roots), shape.ellipse ? equalAspect : aspectForSliver);
  const chosen = subjectOf(run, of, scene.step);
  const input = chosen && { subject: chosen.subject, ...plane, levels: LEVELS[of] };
  const { output: contours, error } = input ? ask("contours", "contours", input, routeFor(run, of, input.subject)) : {};

  return () => {
    if (error) return { message: error };
    const name = variableOf(scene, run);
    const frame = planeFrame(box, plane, `Re ${name}`, `Im ${name}`);
    if (contours) addContours(frame, contours, colour);
    frame.add(...crosshair(frame, 0.7));
    addEigenvalues(frame, spectrum.values, spectrum, "ink");
    addIntervalsInPlane(frame, shape, colour);
    addEllipse(frame, shape, colour);
    if (roots) {
      const inView = thinDots(frame, inPlane(roots));
      frame.add(
        dots(inView.x, inView.y, { colour: "paper", shape: "disc", radius: 3.25 }),
        dots(inView.x, inView.y, { colour, shape: "ring", radius: 3.25, name: "Root" }),
      );
    }
    addRootHandles(frame, shape, colour, { isFree: scene.problem.facts.isComplex });

    const points = spectrum.source === "ritz" ? "Crosses: Ritz values" : "Dots: eigenvalues";
    const sizes = of === "preconditioner" ? sizesOf(run, scene.experiment) : "";
    const legend = shape.roots
      ? `${spectrum.source === "ritz" ? `${points}. ` : ""}Click to add a root; double-click removes one.`
      : `${points}. ${roots?.re.length ? "Rings: roots. " : ""}Line: |R| = 1.`;
    return {
      frames: [frame, keyOf(size, LEVELS[of], colour)],
      description: `|R| of ${run.label} over the complex plane. ${sizes}`,
      caption: `${legend}\n${sizes}`,
      table: () => {
        const sets = { [spectrum.source === "ritz" ? "Ritz value" : "eigenvalue"]: spectrum.values, root: roots };
        return planeTable(run, chosen?.subject, sets, contours);
      },
    };
  };
}

/** Zero, the spectrum, and everything that can be dragged, with room to drag it further. */
function reachOf({ spectrum: { values } }: RunWithSpectrum, shape: Shape, computed?: Values): [Interval, Interval] {
  // A root that lies far out would shrink the spectrum to a dot.
  const limit = 2 * Math.max(...[values.re, values.im ?? values.re].flatMap(extentOf).map(Math.abs));
  const roots = shape.roots?.map(fromJson) ?? (computed ? listOf(computed).filter((root) => abs(root) < limit) : []);
  const { centre = 0, semiAxes = [0, 0] } = shape.ellipse ?? {};
  const rim = [centre - semiAxes[0], centre + semiAxes[0]];
  const across = [0, ...extentOf(values.re), ...intervalsOf(shape).flat(), ...rim, ...roots.map((z) => z.re)];
  const heights = [...(values.im ? extentOf(values.im) : []), ...roots.map((z) => z.im)];
  const tallest = Math.max(semiAxes[1], ...heights.map(Math.abs));
  const room = shape.ellipse ? 1.5 : 1.25;
  return [hull(across, 0.08), [-room * tallest, room * tallest]];
}

function addContours(frame: Frame, contours: readonly Contour[], colour: Colour): void {
  frame.add(bands(frame, [frame.x.range], paintOf(0, colour)));
  contours.forEach(({ x, y }, i) => frame.add({ kind: "area", x, y, ...paintOf(i + 1, colour) }));
  const { x, y } = contours[ABOVE_ONE - 1];
  frame.add(line(x, y, { colour: "danger", width: 1.5 }));
}

function keyOf(size: Size, levels: readonly number[], colour: Colour): Frame {
  const labels = levels.map((level) => (Number.isInteger(level) ? powerLabel(level) : formatNumber(10 ** level, 1)));
  const entries = [undefined, ...labels].map((label, band) => ({ paint: paintOf(band, colour), label }));
  const frame = bandKey(size, "|R|", entries);
  frame.add(verticalRule(frame, 1 - ABOVE_ONE / entries.length, { colour: "danger", width: 1.5 }));
  return frame;
}
