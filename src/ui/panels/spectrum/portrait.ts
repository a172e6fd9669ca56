import type { Table } from "../../../experiment/csv.ts";
import { nameOfSeen } from "../../../experiment/diagnosis/matrix.ts";
import { seenBy, type SeenMatrix } from "../../../experiment/running/edges.ts";
import type { View } from "../../../experiment/schema/view.ts";
import { formatNumber, round } from "../../../numerics/format.ts";
import { moduliOf, type Interval, type Values } from "../../../numerics/linalg/values.ts";
import type { RitzValues } from "../../../numerics/theory/ritz-history.ts";
import type { FieldOfValues } from "../../../workers/non-normal.ts";
import { Frame, type Label } from "../../figure/figure.ts";
import { heading } from "../../figure/labels.ts";
import { boxOf, inset } from "../../figure/layout.ts";
import { crosshair, dots, line } from "../../figure/marks.ts";
import { KEY_HEIGHT } from "../../figure/raster.ts";
import { clamp, hull } from "../../figure/scale.ts";
import { LINE, textWidth } from "../../figure/text.ts";
import { stepsOf, type RunScene } from "../../live/run-scene.ts";
import { pointColumns, ringColumns, tableOf, type Columns } from "../columns.ts";
import { planeFrame, planeOf } from "../frames.ts";
import { viewChoice, viewToggle, type Choice, type Toggle } from "../options.ts";
import { sentences, type BuiltScene, type PanelContent, type PanelContext } from "../panel.ts";
import { addEigenvalues, extentOf } from "../shared.ts";
import { addEigenvalueHandles } from "./eigenvalue-handles.ts";
import { addPseudospectra, labelContours, levelKey, levelsFor } from "./pseudospectra.ts";
import { eigenvalueColumns } from "./table.ts";

const LAYERS = {
  fieldOfValues: {
    label: "Field of values",
    help: "All xᴴAx with ‖x‖ = 1. If it keeps clear of zero, GMRES gains at every step.",
  },
  pseudospectra: { label: "Pseudospectra", help: "Where a change of the matrix of size ε can put an eigenvalue." },
  ritz: {
    label: "Ritz values",
    help: "Of the selected run, at the step of the slider: the roots of FOM's or CG's residual polynomial.",
  },
  harmonicRitz: { label: "Harmonic Ritz values", help: "The roots of GMRES's residual polynomial, at the same step." },
} as const;

type Layer = keyof typeof LAYERS;
const LAYER_IDS = Object.keys(LAYERS) as Layer[];

export function hasLayers({ spectrum }: View): boolean {
  return LAYER_IDS.some((id) => spectrum?.[id]);
}

export function layerOptions({ experiment: { view }, selected, problem }: BuiltScene): (Toggle | Choice)[] {
  if (problem.kind !== "system") return [];
  const toggles = LAYER_IDS.map((id) =>
    viewToggle(LAYERS[id].label, `spectrum.${id}`, view.spectrum?.[id], LAYERS[id].help),
  );
  if (!hasLayers(view) || !selected || !selected.preconditioner) return toggles;
  return [
    ...toggles,
    viewChoice("Of", "spectrum.of", view.spectrum?.of ?? "run", { run: "The selected run", matrix: "A itself" }),
  ];
}

/** Pseudospectra lie within ε of the field of values. One that is far larger than the spectrum is not followed for them. */
function reachOf(eigenvalues: Values, { corners }: FieldOfValues, isWhole: boolean): [Interval, Interval] {
  const limit = (!isWhole && 3 * moduliOf(eigenvalues)[1]) || Infinity;
  const ends = (part: "re" | "im"): number[] =>
    [eigenvalues[part], corners[part]]
      .flatMap((list) => (list ? extentOf(list) : []))
      .filter(Number.isFinite)
      .map((end) => clamp(end, -limit, limit));
  const [[low, high], tallest] = [hull([0, ...ends("re")]), Math.max(0, ...ends("im").map(Math.abs))];
  const room = 0.06 * Math.max(high - low, 2 * tallest);
  // Rounded, so that a finer outline asks for the same picture.
  return [
    [round(low - room), round(high + room)],
    [-round(tallest + room), round(tallest + room)],
  ];
}

/** One matrix over the whole panel, with the layers that the view names. */
export function preparePortrait(context: PanelContext): () => PanelContent {
  const { scene, size, ask } = context;
  const shown = scene.experiment.view.spectrum!;
  const { selected } = scene;
  const run = selected && (shown.of !== "matrix" || !selected.preconditioner) ? selected : undefined;
  const seen: SeenMatrix = run ? seenBy(run) : { preconditioner: undefined, side: "right" };
  const [spectrum, eigenvalues] = run ? [run.spectrum, run.image] : [scene.spectrum, scene.spectrum?.values];
  const matrix = { source: scene.source, ...seen };
  const options = {
    ...(selected?.options ?? { lane: 0 }),
    family: `${selected?.options.family} ${seen.preconditioner?.id}`,
  };

  const around = ask("box", "field-of-values", { ...matrix, isBox: true }, options);
  const field = shown.fieldOfValues ? ask("field", "field-of-values", { ...matrix, isBox: false }, options) : undefined;
  const [step, recording] = [Math.min(scene.step, stepsOf(run)), run?.solved?.recording];
  const hasRitz = shown.ritz || shown.harmonicRitz;
  const ritz =
    hasRitz && recording
      ? ask("ritz", "ritz-at", { recording, step }, { ...options, lane: "light", isHeavy: false })
      : undefined;
  if (!around.output || !spectrum || !eigenvalues) return () => ({ message: around.error });

  // Ritz values from a random start would be taken for those of the run.
  const points = spectrum.source !== "ritz" ? "• eigenvalues" : hasRitz ? undefined : "× Ritz values";
  const key = keyOf(shown, points, size.width);
  const box = inset(boxOf(size), {
    left: 40,
    right: 10,
    top: key[key.length - 1].y + 11,
    bottom: 21 + (shown.pseudospectra ? KEY_HEIGHT : 0),
  });
  const [across, down] = reachOf(eigenvalues, around.output, shown.fieldOfValues ?? false);
  const plane = planeOf(context, box, [across, down]);
  const levels = levelsFor(Math.max(across[1] - across[0], down[1] - down[0]));
  const sets = shown.pseudospectra
    ? ask("pseudospectra", "pseudospectra", { ...matrix, ...plane, levels }, options)
    : undefined;
  const { steps } = around.output;

  return () => {
    const frame = planeFrame(box, plane);
    const [contours, outline] = [sets?.output ?? sets?.partial, field?.output ?? field?.partial];
    const title = nameOfSeen(seen, recording, scene.catalogue);
    const isProjected = steps !== undefined && (field ?? sets) !== undefined;
    const titles = heading(frame, {
      titles: [title],
      colour: run?.colour ?? "muted",
      figure: isProjected ? "projection" : "",
      indent: 30,
    });
    frame.labels.push(...titles.map((label) => ({ ...label, y: LINE - 1 })), ...key);
    if (contours) addPseudospectra(frame, contours);
    frame.add(...crosshair(frame, 0.7));
    if (outline) addOutline(frame, outline, !sets);
    if (points) addEigenvalues(frame, eigenvalues, spectrum, "ink");
    if (ritz?.output) addRitzValues(frame, ritz.output, shown);
    if (!run?.preconditioner) addEigenvalueHandles(frame, scene, true);
    if (contours) labelContours(frame, contours);

    const edge = outline && extentOf(outline.corners.re)[0];
    const notes = sentences(
      isProjected && `From ${steps} Arnoldi steps: the true sets may be much larger.`,
      spectrum.isSensitive && "Rounding moves these eigenvalues.",
      edge !== undefined && `Left edge of the field ${isProjected ? "≤" : "="} ${formatNumber(edge)}.`,
      hasRitz && (run ? ritzNote(run, step, ritz?.output, shown) : "Ritz values belong to the preconditioned matrix."),
      sets?.partial && "Sharpening…",
    );
    const caption = sets?.error ?? field?.error ?? notes;
    const layers = LAYER_IDS.filter((id) => shown[id]).map((id) => LAYERS[id].label);
    const frames = sets ? [frame, levelKey(size, contours?.map(({ level }) => level) ?? levels)] : [frame];
    function table(): Table {
      const own = eigenvalueColumns(run, title, eigenvalues!, spectrum!);
      const layer = (source: string, columns: Columns): Columns => ({ ...own, count: undefined, source, ...columns });
      const { ritz: plain, harmonic } = ritz?.output ?? {};
      return tableOf(
        own,
        ...(outline ? [layer("field of values", pointColumns(outline.corners))] : []),
        ...(plain && shown.ritz ? [layer("Ritz value of the run", { ...pointColumns(plain), step })] : []),
        ...(harmonic && shown.harmonicRitz ? [layer("harmonic Ritz value", { ...pointColumns(harmonic), step })] : []),
        ...(contours ?? []).map((each) => layer("pseudospectrum", { ...ringColumns(each), epsilon: 10 ** each.level })),
      );
    }
    return { frames, description: `${layers.join(", ")} of ${title}. ${caption}`, caption, table };
  };
}

type Shown = NonNullable<View["spectrum"]>;

const RITZ_LOOKS = {
  ritz: { shape: "cross", colour: "run2", radius: 3.5, name: "Ritz value" },
  harmonic: { shape: "ring", colour: "danger", radius: 3.5, name: "Harmonic Ritz value" },
} as const;
const FIELD_COLOUR = "run3";

/** The sets fill the plot, so the key of the marks runs above it. `points` says what the spectrum is drawn as. */
function keyOf(shown: Shown, points: string | undefined, width: number): Label[] {
  const entries = [
    [points, "ink"],
    [shown.fieldOfValues && "— field of values", FIELD_COLOUR],
    [shown.ritz && "× Ritz", RITZ_LOOKS.ritz.colour],
    [shown.harmonicRitz && "○ harmonic Ritz", RITZ_LOOKS.harmonic.colour],
  ] as const;
  let [x, y] = [10, 2 * LINE];
  return entries.flatMap(([text, colour]): Label[] => {
    if (!text) return [];
    if (x + textWidth(text) > width) [x, y] = [10, y + LINE];
    const label = { text, x, y, colour, anchor: "left" } as const;
    x += textWidth(text) + 12;
    return [label];
  });
}

function ritzNote({ state }: RunScene, step: number, values: RitzValues | undefined, shown: Shown): string {
  if (step === 0) return "Move the step slider for Ritz values.";
  if (!values?.ritz) return state === "done" ? `This run has no Ritz values at step ${step}.` : "";
  return shown.harmonicRitz && !values.harmonic ? "Only GMRES and FOM give harmonic Ritz values." : `Step ${step}.`;
}

function addOutline(frame: Frame, { corners, steps }: FieldOfValues, isFilled: boolean): void {
  const { re, im = new Float64Array(re.length) } = corners;
  const [x, y] = [re, im].map((part) => [...part, part[0]]);
  if (isFilled) frame.add({ kind: "area", x, y, colour: FIELD_COLOUR, opacity: 0.1 });
  frame.add(line(x, y, { colour: FIELD_COLOUR, width: 2, dash: steps ? [5, 3] : undefined, name: "Field of values" }));
}

function addRitzValues(frame: Frame, values: RitzValues, shown: Shown): void {
  for (const kind of ["ritz", "harmonic"] as const) {
    const points = shown[kind === "ritz" ? "ritz" : "harmonicRitz"] && values[kind];
    if (points) frame.add(dots(points.re, points.im ?? 0, RITZ_LOOKS[kind]));
  }
}
