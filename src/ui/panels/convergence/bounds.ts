import { formatCount } from "../../../numerics/format.ts";
import type { Frame } from "../../figure/figure.ts";
import { addKey, type KeyEntry } from "../../figure/key.ts";
import { dots, line, thinned } from "../../figure/marks.ts";
import type { Scene } from "../../live/scene.ts";
import { isForSelected } from "./bound-choice.ts";
import { boundOf, type PreparedBound } from "./bound-values.ts";
import { FLOOR, shown, type Axes, type Curve } from "./curves.ts";

const DASHES = [
  [1.5, 3],
  [7, 3],
  [10, 3, 2, 3],
  [4, 5],
  [14, 4],
];
const SHAPES = ["up", "down", "ring", "cross", "disc"] as const;

function spentAfter(steps: number, { x, before = 0 }: Curve): number {
  return before + (steps * (x[x.length - 1] - before)) / (x.length - 1);
}

/** Where on the horizontal axis the estimates of a number of steps fall. */
export function markersOf(
  scene: Scene,
  prepared: readonly PreparedBound[],
  curves: readonly (Curve | undefined)[],
): number[] {
  return prepared.flatMap((each) => {
    const [{ bound }, curve] = [boundOf(scene, each, curves), each.run && curves[each.run.index]];
    return typeof bound === "object" && curve!.x.length > 1 ? spentAfter(bound.steps, curve!) : [];
  });
}

const MOST_FURTHER_STEPS = 1000;

/** A bound goes on after its run has ended, on an axis where every step costs the same. */
function continued(x: readonly number[], right: number, { cost }: Axes): readonly number[] {
  const last = x[x.length - 1];
  // The last step also holds what it cost to end the run.
  const each = x.length > 3 ? x[x.length - 2] - x[x.length - 3] : last - x[x.length - 2];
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
    if (!run && scene.experiment.view.convergence?.bounds && scene.runs.every(({ state }) => state === "done"))
      doubt ??= `${descriptor.name}: its premises do not hold for ${isForSelected(descriptor) ? "the selected run" : "these runs"} in this measure.`;
    const [{ bound, readOut }, curve] = [boundOf(scene, each, curves), run && curves[run.index]];
    if (!run || !curve || !bound) continue;
    if (typeof bound === "string") {
      doubt ??= bound;
      continue;
    }
    if (readOut) readOuts.push(readOut);
    const name = scene.runs.length > 1 ? `${descriptor.name}, run ${run.index + 1}` : descriptor.name;
    if (typeof bound === "function") {
      const stroke = { colour: "ink", dash: DASHES[key.length % DASHES.length], width: 1.5 } as const;
      const x = continued(curve.x, frame.x.range[1], axes);
      const y = x.map((_, step) => Math.max(FLOOR, bound(step)));
      frame.add(thinned(frame, shown({ x, y }, axes), { ...stroke, name: descriptor.name }));
      key.push({ text: name, sample: (ends, level) => line(ends, [level, level], stroke) });
    } else {
      const marker = { colour: "ink", shape: SHAPES[key.length % SHAPES.length], radius: 4.5 } as const;
      const spent = spentAfter(bound.steps, curve);
      if (!axes.isRatio)
        frame.add(dots([spent], [scene.experiment.stop.tolerance * curve.y[0]], { ...marker, name: descriptor.name }));
      key.push({
        text: `${descriptor.name}: ${formatCount(bound.steps)}`,
        sample: ([from, to], level) => dots([(from + to) / 2], [level], marker),
      });
    }
  }
  addKey(frame, key);
  return doubt ?? (readOuts.join(" ") || undefined);
}
