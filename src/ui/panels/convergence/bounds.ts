import { largestResidual } from "../../../experiment/diagnosis/explain.ts";
import { baseOf, hasPolynomial, isSame } from "../../../experiment/experiment.ts";
import { bounds, solvers } from "../../../experiment/registries.ts";
import type { Bound, BoundDescriptor, BoundInput } from "../../../numerics/analysis/bounds/bound.ts";
import { formatCount } from "../../../numerics/format.ts";
import { normOf, type Values } from "../../../numerics/linalg/values.ts";
import { degreeOf } from "../../../numerics/polynomials/polynomial.ts";
import type { Measure } from "../../../numerics/solvers/driver/measures.ts";
import type { Frame } from "../../figure/figure.ts";
import { addKey, type KeyEntry } from "../../figure/key.ts";
import { dots, line } from "../../figure/marks.ts";
import { identityOf } from "../../live/answers.ts";
import type { RunScene, Scene } from "../../live/scene.ts";
import { createMemo } from "../../memo.ts";
import { edit } from "../../state/store.ts";
import type { PanelContext, Toggle } from "../panel.ts";
import { askForRitzValues } from "../ritz.ts";
import { extentOf } from "../shared.ts";
import { FLOOR, shown, thinned, type Axes, type Curve } from "./curves.ts";

const DASHES = [
  [1.5, 3],
  [7, 3],
  [10, 3, 2, 3],
  [4, 5],
  [14, 4],
];
const SHAPES = ["up", "down", "ring", "cross", "disc"] as const;
const RESIDUALS: readonly Measure[] = ["residual", "first-residual", "preconditioned-residual", "weighted-residual"];

function measureOf({ experiment: { view, stop } }: Scene): Measure {
  const { y } = view.convergence ?? {};
  return y && y !== "monitored" ? y : stop.criterion;
}

/** The measures in which a bound holds for a run. Without a preconditioner the residuals differ only by a factor. */
function measuresFor(
  { holdsFor, measures = ["energy-error"] }: BoundDescriptor,
  { spec, solved }: RunScene,
): readonly Measure[] {
  const [solver, traits] = [solvers.of(spec.solver), solved?.recording?.outline];
  if (holdsFor === "plain-iteration")
    return solver.isPlain?.(spec.solver as never) && hasPolynomial(spec) ? measures : [];
  if (holdsFor === "flexible")
    return solver.isFlexible && solver.needs.matrix === "definite" && solved?.design?.figures.inexactness !== undefined
      ? measures
      : [];
  const isStepwise = holdsFor === "minimal-residual";
  const values = isStepwise ? { ...spec.solver, restart: undefined } : spec.solver;
  const minimised = traits && solver.minimises?.(values as never, traits);
  // A short recurrence minimises nothing once the matrix is not symmetric.
  if (isStepwise && solver.needs.matrix) return [];
  if (holdsFor === "cg" || holdsFor === "steepest")
    return (holdsFor === "cg" ? minimised === "energy-error" : solver.isSteepest) ? measures : [];
  if (!minimised || !RESIDUALS.includes(minimised)) return minimised ? [minimised] : [];
  return traits.isIdentity ? RESIDUALS : minimised === "residual" ? RESIDUALS.slice(0, 2) : [minimised];
}

/** A bound is drawn for the selected run if it can be, and else for the first that it holds for, unless that is costly. */
function runFor(bound: BoundDescriptor, { runs, selected }: Scene, measure?: Measure): RunScene | undefined {
  const others = bound.holdsFor === "minimal-residual" ? [] : runs;
  const candidates = [...(selected ? [selected] : []), ...others].filter(
    (run) => bound.id !== "by-hand" || !hasPolynomial(run.spec),
  );
  return candidates.find((run) => measuresFor(bound, run).some((each) => each === (measure ?? each)));
}

function chosenBounds({ experiment }: Scene): readonly string[] {
  const { y, bounds: chosen } = experiment.view.convergence ?? {};
  return chosen ?? (y === "energy-error" ? [bounds.all[0].id] : []);
}

function isOffered(
  { offeredFor = "definite" }: BoundDescriptor,
  { character }: Scene,
  { spec, design }: RunScene,
): boolean {
  if (offeredFor === "sweeps") return Boolean(spec.solver.sweeps);
  if (offeredFor === "interval") return design?.regions.preconditioner?.interval !== undefined;
  return offeredFor === "any" || offeredFor === character?.matrixClass;
}

/** The bounds that hold for some run. Turning one on turns the plot to a measure in which it holds. */
export function boundToggles(scene: Scene): Toggle[] {
  const chosen = chosenBounds(scene);
  return bounds.all.flatMap((bound): Toggle[] => {
    const [run, value] = [runFor(bound, scene), chosen.includes(bound.id)];
    if (!value && !(run && isOffered(bound, scene, run))) return [];
    function set(isOn: boolean): void {
      const settings = scene.experiment.view.convergence;
      const y =
        isOn && run && !measuresFor(bound, run).includes(measureOf(scene)) ? measuresFor(bound, run)[0] : settings?.y;
      edit("view.convergence", {
        ...settings,
        y,
        bounds: isOn ? [...chosen, bound.id] : chosen.filter((id) => id !== bound.id),
      });
    }
    return [{ kind: "toggle", label: bound.name, help: bound.summary, value, set }];
  });
}

export interface PreparedBound {
  readonly descriptor: BoundDescriptor;
  readonly run?: RunScene;
  readonly onInterval?: Values;
  readonly ritz?: readonly Values[];
}

export function prepareBounds(context: PanelContext): PreparedBound[] {
  return chosenBounds(context.scene).map((id) => {
    const descriptor = bounds.of({ id });
    const run = runFor(descriptor, context.scene, measureOf(context.scene));
    const onInterval = run && descriptor.asks === "interval" ? askOnInterval(context, run) : undefined;
    return {
      descriptor,
      run,
      onInterval,
      ritz: run && descriptor.asks === "ritz" ? askForRitzValues(context, run) : undefined,
    };
  });
}

/** λ p(λ) over a run's interval, if that holds the whole spectrum. */
function askOnInterval({ ask }: PanelContext, { design, spectrum }: RunScene): Values | undefined {
  const [polynomial, interval] = [design?.polynomial, design?.regions.preconditioner?.interval];
  if (!polynomial || !interval || !spectrum || spectrum.source === "ritz" || interval[0] === interval[1])
    return undefined;
  const [low, high] = extentOf(spectrum.values.re);
  const slack = 1e-12 * Math.max(-low, high);
  if (low < interval[0] - slack || high > interval[1] + slack) return undefined;
  const input = { subject: { polynomial }, breaks: interval, degree: 8 * degreeOf(polynomial) };
  const curve = ask("interval", "curve", input, { lane: "light" }).output;
  return curve && { re: curve.values.re.map((p, i) => p * curve.points[i]) };
}

function placedByHand({ runs, selected }: Scene, run: RunScene): BoundInput["byHand"] {
  const other = [selected, ...runs].find(
    (each) => each?.spec.preconditioner?.roots && isSame(baseOf(each.spec), baseOf(run.spec)),
  );
  if (!other?.design?.polynomial || !other.spectrum?.isNormal || !other.image || other.spectrum.source === "ritz")
    return undefined;
  return { degree: degreeOf(other.design.polynomial) + 1, largest: largestResidual(other.spectrum, other.image) };
}

/** r = Ae, so an eigenvector with the share s of ‖r₀‖² has the error √s/λ, and the energy √(s/λ). */
function errorComponents({ spec, spectrum }: RunScene, measure: Measure, fallen: number): Float64Array | undefined {
  if (!spectrum?.shares || (measure === "error" && baseOf(spec))) return undefined;
  const re = spectrum.shares.map(
    (share, i) => Math.sqrt(share) / Math.abs(spectrum.values.re[i]) ** (measure === "error" ? 1 : 0.5),
  );
  const whole = normOf({ re }) * fallen;
  return re.map((size) => size / whole);
}

const keptBounds = createMemo<{ bound: Bound | string; readOut?: string }>();

function boundOf(
  scene: Scene,
  { descriptor, onInterval, ritz }: PreparedBound,
  run: RunScene,
  { y }: Curve,
  sweeps: number,
): { bound: Bound | string; readOut?: string } {
  const { spectrum, image } = run;
  const step = Math.min(scene.step, y.length - 1);
  const now = ritz?.[step] && { step: step - sweeps, reached: y[step] / y[sweeps], ritz: ritz[step] };
  const given = {
    tolerance: (scene.experiment.stop.tolerance * y[0]) / y[sweeps],
    byHand: placedByHand(scene, run),
    inexactness: run.design?.figures.inexactness,
    edges: descriptor.asks === "edges" ? run.edges : run.estimatedEdges,
    sweeps,
  };
  const settings = JSON.stringify([
    given,
    now?.step,
    ...[image, y, onInterval, ritz].map((part) => part && identityOf(part)),
  ]);
  return keptBounds(descriptor, settings, () => {
    const input = {
      ...given,
      eigenvalues: spectrum?.isNormal && spectrum.source !== "ritz" ? image : undefined,
      isWhole: spectrum?.isWhole ?? false,
      components: descriptor.measures?.includes("error")
        ? errorComponents(run, measureOf(scene), y[sweeps] / y[0])
        : undefined,
      guarantee:
        run.design?.guarantee && spectrum?.isNormal && spectrum.source !== "ritz" && !baseOf(run.spec)
          ? { ...run.design.guarantee, eigenvalues: spectrum.values }
          : undefined,
      onInterval,
      now,
    };
    const bound = descriptor.curve(input);
    return { bound, readOut: typeof bound === "string" ? undefined : descriptor.readOut?.(input) };
  });
}

function spentAfter(steps: number, { x }: Curve): number {
  return (steps * x[x.length - 1]) / (x.length - 1);
}

/** Where on the horizontal axis the estimates of a number of steps fall. */
export function markersOf(
  scene: Scene,
  prepared: readonly PreparedBound[],
  curves: readonly (Curve | undefined)[],
): number[] {
  return prepared.flatMap((each) => {
    const [curve, sweeps] = [each.run && curves[each.run.index], Number(each.run?.spec.solver.sweeps ?? 0)];
    const bound = curve && curve.y.length > sweeps + 1 && boundOf(scene, each, each.run!, curve, sweeps).bound;
    return typeof bound === "object" ? spentAfter(sweeps + bound.steps, curve!) : [];
  });
}

const MOST_FURTHER_STEPS = 1000;

/** A bound goes on after its run has ended, on an axis where every step costs the same. */
function continued(x: readonly number[], right: number, { cost }: Axes): readonly number[] {
  const last = x[x.length - 1];
  const each = last - x[x.length - 2];
  if (!(each > 0) || (cost !== "iterations" && cost !== "matvecs")) return x;
  const length = Math.min(MOST_FURTHER_STEPS, Math.ceil((right - last) / each));
  return [...x, ...Array.from({ length }, (_, i) => last + (i + 1) * each)];
}

/** Draws the bounds, with a key. Returns why one of them does not hold, or else the numbers behind them. */
export function addBounds(
  frame: Frame,
  scene: Scene,
  prepared: readonly PreparedBound[],
  curves: readonly (Curve | undefined)[],
  axes: Axes,
): string | undefined {
  const key: KeyEntry[] = [];
  const readOuts: string[] = [];
  let doubt: string | undefined;
  for (const each of prepared) {
    const { descriptor, run } = each;
    // The κ bound comes unasked with the energy error, and then need not explain its absence.
    if (!run && scene.experiment.view.convergence?.bounds)
      doubt ??= `${descriptor.name}: it does not hold for ${descriptor.holdsFor === "minimal-residual" ? "the selected run" : "these solvers"} in this measure.`;
    const [curve, sweeps] = [run && curves[run.index], Number(run?.spec.solver.sweeps ?? 0)];
    if (!run || !curve || curve.y.length <= sweeps) continue;
    const { bound, readOut } = boundOf(scene, each, run, curve, sweeps);
    if (typeof bound === "string") {
      doubt ??= bound;
      continue;
    }
    if (readOut) readOuts.push(readOut);
    const name = scene.runs.length > 1 ? `${descriptor.name}, run ${run.index + 1}` : descriptor.name;
    if (typeof bound === "function") {
      const stroke = { colour: "ink", dash: DASHES[key.length % DASHES.length], width: 1.5 } as const;
      const x = continued(curve.x, frame.x.range[1], axes);
      const y = x.map((_, step) => (step < sweeps ? NaN : Math.max(FLOOR, curve.y[sweeps] * bound(step - sweeps))));
      frame.add(thinned(frame, shown({ x, y }, axes), { ...stroke, name: descriptor.name }));
      key.push({ text: name, sample: (ends, level) => line(ends, [level, level], stroke) });
    } else {
      const marker = { colour: "ink", shape: SHAPES[key.length % SHAPES.length], radius: 4.5 } as const;
      const spent = spentAfter(sweeps + bound.steps, curve);
      if (!axes.isRatio)
        frame.add(dots([spent], [scene.experiment.stop.tolerance * curve.y[0]], { ...marker, name: descriptor.name }));
      key.push({
        text: `${descriptor.name}: ${formatCount(sweeps + bound.steps)}`,
        sample: ([from, to], level) => dots([(from + to) / 2], [level], marker),
      });
    }
  }
  addKey(frame, key);
  return doubt ?? (readOuts.join(" ") || undefined);
}
