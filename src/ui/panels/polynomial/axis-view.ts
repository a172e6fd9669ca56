import { countExcited, largestResidual, nounOf } from "../../../experiment/diagnosis/excited.ts";
import { formulaOf } from "../../../experiment/diagnosis/formula.ts";
import { containsZero } from "../../../experiment/diagnosis/intervals.ts";
import { isSame } from "../../../experiment/experiment.ts";
import { formatNumber, plural } from "../../../numerics/format.ts";
import { fromJson } from "../../../numerics/linalg/complex.ts";
import type { Region } from "../../../numerics/polynomials/design.ts";
import { degreeOf } from "../../../numerics/polynomials/polynomial.ts";
import type { Curve } from "../../../workers/sampling.ts";
import { Frame, type Points } from "../../figure/figure.ts";
import { plotBox } from "../../figure/layout.ts";
import { bands, dots, horizontalRule, line, thinLine, verticalRule } from "../../figure/marks.ts";
import { hull, Scale } from "../../figure/scale.ts";
import type { RunScene } from "../../live/run-scene.ts";
import { createMemo } from "../../memo.ts";
import { edit } from "../../state/store.ts";
import type { Colour } from "../../theme.ts";
import { stretchToggle, viewChoice } from "../options.ts";
import type { PanelContent, PanelContext } from "../panel.ts";
import { extentOf, lambdaScale } from "../shared.ts";
import { addEigenvalueRug, addOverflow, sizesOf, wrongSign } from "./annotations.ts";
import { FORM_NAMES, FORMS, heightsOf, verticalRange, type Form } from "./forms.ts";
import { addIntervalGrips } from "./interval-handles.ts";
import { isolatedIn } from "./isolated.ts";
import { addRootHandles } from "./root-handles.ts";
import { intervalsOf, routeFor, subjectOf, variableOf, type Of, type RunWithSpectrum, type Shape } from "./subject.ts";
import { curvesTable } from "./table.ts";

/** Pixels at the foot of the frame that the curves keep clear of. */
const [ROOM_FOR_RUG, ROOM_FOR_GRIPS] = [16, 46];
const HIGHEST_FORMULA = 5;
/** Above this degree a thick or dashed line blurs the ripples. */
const DENSE = 30;
/** Below this, a ripple is a flat line on a linear axis. */
const FLAT = 0.02;

const keptHeights = createMemo<Float64Array>();
const keptLines = createMemo<Points>();

interface Extras {
  readonly addRug?: (frame: Frame) => void;
  /** Values of R that a linear axis shows in any case, since it stands still in a drag. */
  readonly reach?: readonly number[];
}

export function prepareAxisView(
  context: PanelContext,
  run: RunWithSpectrum,
  of: Of,
  shape: Shape,
  { addRug = (frame) => addEigenvalueRug(frame, run.spectrum), reach = [] }: Extras = {},
): () => PanelContent {
  const { scene, ask, axis, hold } = context;
  const { view } = scene.experiment;
  const { form = "residual", y = of === "solve" ? "log" : "linear" } = view.polynomial ?? {};
  const { values } = run.spectrum;
  const kind = hold("scale", lambdaScale(values, view.stretch ?? (intervalsOf(shape).length > 1 || undefined)));
  const isStretched = kind !== "linear";
  const landmarks = [
    0,
    ...extentOf(values.re),
    ...intervalsOf(shape).flat(),
    ...(shape.roots ?? []).map((root) => fromJson(root).re),
  ];
  const whole = new Scale(hull(landmarks), [0, 1], kind);
  const lambda = axis(`x ${isStretched}`, [
    whole.range[0] === 0 ? 0 : whole.valueAt(-0.03),
    whole.range[1] === 0 ? 0 : whole.valueAt(1.03),
  ]);
  const xRange = lambda.range;

  // A logarithmic plot of several polynomials is a thicket, so it shows the selected one alone.
  const drawn = scene.runs.filter(
    (other) => other.index === run.index || (y === "linear" && isSame(other.base, run.base)),
  );
  const decades =
    typeof kind === "object" ? [1, 30, 1e3, 3e4].flatMap((factor) => [kind.near * factor, -kind.near * factor]) : [];
  let absence: string | undefined;
  const curves = drawn.flatMap((other) => {
    const chosen = subjectOf(other, of, scene.step);
    if (!chosen) return [];
    const inner = [0, ...extentOf(values.re), ...intervalsOf(shapeOfDesign(other)).flat(), ...decades].filter(
      (x) => x > xRange[0] && x < xRange[1],
    );
    const breaks = [...new Set([...xRange, ...inner])].sort((p, q) => p - q);
    const input = { ...chosen, breaks, eigenvalues: run.spectrum.source === "ritz" ? undefined : isolatedIn(values) };
    const { output, error } = ask(`curve ${other.index}`, "curve", input, routeFor(other, of, chosen.subject));
    if (other.index === run.index) absence = error;
    return output ? [{ run: other, subject: chosen.subject, curve: output, isDense: chosen.degree > DENSE }] : [];
  });

  return () => {
    if (absence) return { message: absence };
    const box = plotBox(context.size);
    const own = curves.find((each) => each.run.index === run.index)?.curve;
    const hasGrips = intervalsOf(shape).length > 0 && shape.offers(shape.interval ? "interval" : "intervals");
    const heights = curves.map(({ curve }) => keptHeights(curve, form + y, () => heightsOf(curve, form, y === "log")));
    const points = curves.map(({ curve }, i) => ({ x: curve.points, y: heights[i] }));
    const fitted = verticalRange(form, y, of, scene.experiment.stop.tolerance, extentOf(values.re), points);
    const needed = form === "residual" && y === "linear" ? hull([...fitted, ...reach]) : fitted;
    const above = new Scale(needed, [box.bottom - (hasGrips ? ROOM_FOR_GRIPS : ROOM_FOR_RUG), box.top], y);
    const title = FORMS[form][of];
    const frame = new Frame(
      box,
      {
        ...lambda,
        kind,
        title: `${variableOf(scene, run)}${isStretched ? ", stretched near 0" : ""}${run.spectrum.source === "ritz" ? " (crosses: Ritz values)" : ""}`,
      },
      {
        ...axis(`y ${of} ${form} ${y}`, [above.valueAt(box.bottom), needed[1]]),
        kind: y,
        title: y === "log" || own?.values.im ? `|${title}|` : title,
        hasGrid: true,
      },
    );
    addGuides(frame, form, y === "log");
    addRug(frame);
    const order = [...curves.keys()].sort((i, j) => Number(curves[i].curve === own) - Number(curves[j].curve === own));
    for (const i of order) {
      const { run: other, curve, isDense } = curves[i];
      const kept = keptLines(heights[i], frame.geometry, () => thinLine(frame, points[i]));
      const width = curve !== own ? 1.5 : isDense || y === "log" ? 1.75 : 2.75;
      frame.add(
        line(kept.x, kept.y, { colour: other.colour, dash: isDense ? [] : other.dash, width, name: other.label }),
      );
      if (curve === own) addOverflow(frame, curve.points, heights[i], extentOf(values.re), other.colour);
    }
    frame.add(bands(frame, intervalsOf(shape), { colour: run.colour, opacity: 0.07 }));
    const wrong = of === "preconditioner" && own ? wrongSign(frame, run, own) : undefined;
    const found = own && addFoundRoots(frame, own, run.colour, y === "log" ? needed[0] : 0, form);
    if (hasGrips) addIntervalGrips(frame, shape, run.colour);
    else for (const end of intervalsOf(shape).flat()) frame.add(verticalRule(frame, end, { colour: run.colour }));
    const level = y === "log" || form === "inverse" ? needed[0] : form === "product" ? 1 : 0;
    addRootHandles(frame, shape, run.colour, { level });
    const largest = run.image && largestResidual(run.spectrum, run.image);
    const description = `${title} of ${run.label}, for λ from ${formatNumber(xRange[0])} to ${formatNumber(xRange[1])}. ${of === "preconditioner" && largest ? `On the ${nounOf(run.spectrum)}s |R| is at most ${formatNumber(largest)}.` : ""}`;
    const { caption, offer } = captionOf(run, shape, of, {
      warning: wrong ?? found,
      isFlat: of === "preconditioner" && y === "linear" && largest! < FLAT,
      largest,
      sizes: sizesOf(run, scene.experiment),
    });
    return {
      frames: [frame],
      description,
      table: () => curvesTable(curves),
      caption,
      offer,
      options: [
        viewChoice("Show", "polynomial.form", form, FORM_NAMES),
        viewChoice("Vertical axis", "polynomial.y", y, { linear: "Linear", log: "Logarithmic" }),
        stretchToggle(isStretched),
      ],
    };
  };
}

/** The region of the polynomial that has been computed, which may be a moment behind the handles. */
function shapeOfDesign({ design }: RunScene): Region {
  return design?.regions.preconditioner ?? design?.regions.solver ?? {};
}

/** What the polynomial should be close to, and the level that it should stay below. */
function addGuides(frame: Frame, form: Form, isLog: boolean): void {
  const guide = { colour: "rule" } as const;
  if (!isLog) frame.add(horizontalRule(frame, 0, guide));
  if (frame.x.range[0] < 0 && frame.x.range[1] > 0) frame.add(verticalRule(frame, 0, guide));
  if (form === "product" || (form === "residual" && isLog))
    frame.add(horizontalRule(frame, 1, { ...guide, dash: [2, 3] }));
  if (form !== "inverse") return;
  const x = Array.from({ length: 601 }, (_, i) =>
    frame.x.valueAt(frame.box.left + (i * (frame.box.right - frame.box.left)) / 600),
  );
  const y = x.map((lambda, i) =>
    lambda * (x[i - 1] ?? lambda) <= 0 ? NaN : isLog ? 1 / Math.abs(lambda) : 1 / lambda,
  );
  frame.add(line(x, y, { colour: "ink", dash: [2, 3], width: 1.5, name: "1/λ" }));
  frame.tag("dotted: 1/λ", frame.box.right - 8, frame.box.top + 12, { anchor: "right" });
}

/** Rings the eigenvalues at which the curve is too steep to evaluate, and says so. */
function addFoundRoots(
  frame: Frame,
  { points, unknown }: Curve,
  colour: Colour,
  floor: number,
  form: Form,
): string | undefined {
  if (!unknown?.includes(1)) return undefined;
  const found = points.filter((_, i) => unknown[i]);
  if (form === "residual") frame.add(dots(found, floor, { colour, shape: "ring", radius: 4 }));
  return `R is too steep to evaluate at ${plural(found.length, "eigenvalue")} that it has found, and is drawn with a root there.`;
}

function captionOf(
  run: RunWithSpectrum,
  shape: Shape,
  of: Of,
  { warning, isFlat, largest, sizes }: { warning?: string; isFlat: boolean; largest?: number; sizes: string },
): Pick<PanelContent, "caption" | "offer"> {
  const { spectrum, design } = run;
  if (spectrum.values.im) {
    return {
      caption: `The ${spectrum.source === "ritz" ? "Ritz values" : "eigenvalues"} are complex: the real axis says little of them.`,
      offer: { label: "Complex plane", run: () => edit("view.polynomial.over", "plane") },
    };
  }
  const zero =
    shape.interval &&
    containsZero(shape.interval) &&
    "The interval contains zero: no polynomial with R(0) = 1 stays below 1 on it.";
  if (warning ?? zero) return { caption: warning ?? zero };
  if (of === "preconditioner" && largest !== undefined && run.solved?.gain !== undefined) return { caption: sizes };
  if (isFlat)
    return {
      caption:
        largest === 0
          ? `R is zero on the ${nounOf(spectrum)}s.`
          : `On the ${nounOf(spectrum)}s the ripple is only ${formatNumber(largest!, 2)}.`,
      offer: { label: "Log axis", run: () => edit("view.polynomial.y", "log") },
    };
  if (shape.roots) return { caption: "Click to add a root. Drag to move it, double-click to remove it." };
  const p = of === "preconditioner" && design?.polynomial;
  if (p && (p.form === "rational" || degreeOf(p) <= HIGHEST_FORMULA)) return { caption: formulaOf(p) };
  if (spectrum.source === "ritz") return { caption: "Crosses are Ritz values, not eigenvalues." };
  const idle = countExcited({ ...spectrum, shares: undefined }) - countExcited(spectrum);
  if (idle > 0)
    return { caption: `r₀ has no part along ${plural(idle, "eigenvector")} (pale ticks), so R may be large there.` };
  return { caption: spectrum.shares ? "Ticks: eigenvalues, darker with more of r₀." : "The ticks are eigenvalues." };
}
