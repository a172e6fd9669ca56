import { describeRate, describeSmoothing, radiusAround } from "../../../experiment/diagnosis/smoothing.ts";
import type { Spec } from "../../../experiment/experiment.ts";
import { preconditionerName } from "../../../experiment/labels.ts";
import { lookUp } from "../../../experiment/run-spec.ts";
import type { LevelDesign } from "../../../experiment/running/design.ts";
import type { LevelSpectrum } from "../../../experiment/running/smoothing.ts";
import { formatCount } from "../../../numerics/format.ts";
import type { Values } from "../../../numerics/linalg/values.ts";
import type { Polynomial } from "../../../numerics/polynomials/polynomial.ts";
import type { Frame } from "../../figure/figure.ts";
import { addKey } from "../../figure/key.ts";
import { dots, inPlane, line, rug, RUG_HEIGHT, thinDots } from "../../figure/marks.ts";
import { isRefused, type RunScene } from "../../live/run-scene.ts";
import { createMemo } from "../../memo.ts";
import type { Colour } from "../../theme.ts";
import type { Choice } from "../options.ts";
import { edit } from "../../state/store.ts";
import { sentences, type PanelContent, type PanelContext } from "../panel.ts";
import { about, extentOf, lightly } from "../shared.ts";
import { prepareAxisView } from "./axis-view.ts";
import { leavesAxis, shapeAt, type RunWithSpectrum } from "./subject.ts";
import { preparePlaneView } from "./plane-view.ts";

/** A smoother that is no polynomial is p = 1 on top of itself. */
const ONE: Polynomial = { form: "recurrence", first: 1, steps: [] };

/** Rough modes take the first of these that no run has. */
const ROUGH: readonly Colour[] = ["run2", "run4", "run3", "run6"];

type Modes = NonNullable<LevelSpectrum["modes"]>;

/** The smoother's residual polynomial over the spectrum of one level of a cycle. */
export function prepareSmoother(context: PanelContext, run: RunScene, smoother: Spec): () => PanelContent {
  const { scene, ask, hold } = context;
  const [{ source, catalogue }, { view }, { design }] = [scene, scene.experiment, run];
  if (isRefused(run)) return () => ({ message: "This run was refused, so it has no smoother." });
  if (!design?.levels) return () => ({});
  const smoothed = design.levels.filter((each) => each.smoother);
  if (smoothed.length === 0) return () => ({ message: "There is only one level, and nothing is smoothed." });
  const own = lookUp({ solver: run.spec.solver, preconditioner: smoother }, catalogue);
  if (own.isPicturedIndirectly)
    return () => ({ message: "This smoother holds a solver or changes from step to step, so it is not drawn." });

  const index = Math.min(view.polynomial?.level ?? 1, smoothed.length) - 1;
  const [level, preconditioner] = [smoothed[index], run.spec.preconditioner!];
  const menus = [levelChoice(smoothed, index)];
  // A level's spectrum is the same whatever polynomial lies on top, so a drag leaves this job alone.
  const base = (own.hasPolynomial ? level.smoother!.base : level.smoother) as Spec | undefined;
  const input = { source, preconditioner: { ...preconditioner, smoother: base }, level: index, base };
  const examined = ask("level", "level-spectrum", input, {
    ...about(run, `level ${index} ${base?.id}`),
    isHeavy: false,
  });
  const found = examined.output ?? examined.partial;
  if (!found) return () => ({ menus, message: examined.error });

  const [{ spectrum, modes, top }, polynomial] = [found, level.polynomial ?? ONE];
  const imageOf = (name: string, points: Values): Values | undefined =>
    ask(name, "image", { polynomial, points }, lightly(run, name)).output;
  const rough = modes && modes.rough.counts.length > 0 ? imageOf("rough", modes.rough.values) : undefined;
  const local =
    !modes && examined.output && design.coarsening === "geometric"
      ? ask("smoothing", "smoothing", { source, preconditioner, level: index }, about(run, "smoothing")).output
      : undefined;
  const mu = rough ? radiusAround(rough) : (local ?? undefined);

  // A handle moves shares, which suit every level, unless the interval is given in plain numbers.
  const held = Array.isArray(smoother.interval) ? undefined : top;
  const shape = shapeAt(run.index, "preconditioner.smoother", smoother, level.region ?? {}, held, view);
  const shown: RunWithSpectrum = {
    ...run,
    ...own,
    label: `the smoother on ${level.grid?.join(" × ") ?? formatCount(level.unknowns)} unknowns`,
    variable: `λ on level ${index + 1}${base ? `, after ${preconditionerName(base, catalogue)}` : ""}`,
    spectrum,
    image: modes ? undefined : imageOf("level image", spectrum.values),
    design: { ...design, polynomial, regions: { preconditioner: level.region ?? {} } },
    // The jobs and the measurements of a run are about its own preconditioner.
    spec: { solver: run.spec.solver },
    solved: undefined,
  };
  const within = { ...context, scene: { ...scene, runs: [shown] } };
  const colour =
    ROUGH.find((each) => scene.runs.every((other) => other.colour !== each)) ??
    ROUGH.find((each) => each !== run.colour)!;
  const isInPlane = hold("smoother in plane", leavesAxis(shown, shape));
  const draw = isInPlane
    ? preparePlaneView(within, shown, "preconditioner", shape)
    : prepareAxisView(within, shown, "preconditioner", shape, {
        addRug: modes && ((frame) => addRugs(frame, modes, colour)),
        reach: level.polynomial && [-1],
      });

  return () => {
    const content = draw();
    const [frame] = content.frames!;
    if (modes && isInPlane) addRoughDots(frame, modes, colour);
    const isResidual = !isInPlane && (view.polynomial?.form ?? "residual") === "residual";
    if (modes && mu !== undefined && isResidual) addFactor(frame, modes, mu, colour);
    if (modes)
      addKey(frame, [
        { text: "rough modes", colour, isBold: true },
        { text: "smooth modes", colour: isInPlane ? "ink" : "muted" },
      ]);
    const caption = sentences(
      mu !== undefined && describeSmoothing(mu, !modes),
      // The axis of a plane has no room to say so.
      isInPlane && spectrum.source === "ritz"
        ? "Crosses: Ritz values."
        : !modes && mu === undefined && unmarked(design.coarsening === "geometric"),
      run.spectrum && !run.isPicturedIndirectly && describeRate(run.spectrum),
    );
    return { ...content, menus, caption, offer: undefined, description: sentences(content.description, caption) };
  };
}

function unmarked(isGrid: boolean): string {
  return isGrid ? "Rough modes are not marked on this level." : "Without coarse grids, no mode is marked rough.";
}

function levelChoice(levels: readonly LevelDesign[], index: number): Choice {
  const names = levels.map((_, k) => [k + 1, `Level ${k + 1}`]);
  const set = (level: string): void => void edit("view.polynomial.level", level === "1" ? undefined : Number(level));
  return { kind: "choice", label: "Level", value: String(index + 1), options: Object.fromEntries(names), set };
}

const rugs = createMemo<ReturnType<typeof rug>>();

/** One row for each kind, since on a grid of two or three axes their eigenvalues overlap. */
function addRugs(frame: Frame, modes: Modes, colour: Colour): void {
  const both = (): ReturnType<typeof rug> => [
    ...rug(frame, modes.smooth.values.re, "muted"),
    ...rug(frame, modes.rough.values.re, colour, undefined, RUG_HEIGHT, RUG_HEIGHT + 1),
  ];
  frame.add(...rugs(modes, frame.geometry + colour, both));
}

/** The level ±μ that R keeps within over the rough modes. */
function addFactor(frame: Frame, { rough }: Modes, mu: number, colour: Colour): void {
  const ends = extentOf(rough.values.re);
  const levels = frame.y.kind === "log" ? [mu] : [mu, -mu];
  for (const level of levels) frame.add(line(ends, [level, level], { colour, width: 1.5, dash: [4, 3], name: "μ" }));
  const { top, bottom } = frame.box;
  const named = levels.find((level) => frame.y.positionOf(level) >= top && frame.y.positionOf(level) <= bottom);
  if (named === undefined) return;
  const [x, y] = [(frame.x.positionOf(ends[0]) + frame.x.positionOf(ends[1])) / 2, frame.y.positionOf(named)];
  frame.tag(named < 0 ? "−μ" : "μ", x, y > top + 16 ? y - 10 : y + 10, { colour, isBold: true });
}

function addRoughDots(frame: Frame, { rough }: Modes, colour: Colour): void {
  const { x, y } = thinDots(frame, inPlane(rough.values));
  frame.add(dots(x, y, { colour, shape: "disc", radius: x.length > 300 ? 1.1 : 2.2, name: "Rough mode" }));
}
