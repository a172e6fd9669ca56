import type { Spec } from "../../experiment/experiment.ts";
import type { Run } from "../../experiment/run-spec.ts";
import type { Frame } from "../figure/figure.ts";
import { line } from "../figure/marks.ts";

/** Draws the borders of a preconditioner's boxes on a frame of nodes, and returns the words for them. */
export function addBoxes(
  frame: Frame,
  run: Run,
  { ordering = "given" }: Spec,
  grid: readonly number[],
): string | undefined {
  // In another order the unknowns are cut as they come, into sets that are no boxes here.
  const boxes = ordering === "given" ? run.outermost?.boxes?.(run.preconditioner as never, grid) : undefined;
  if (!boxes) return undefined;
  const { cuts, overlap } = boxes;
  const ranges = [frame.x.range, frame.y.range];
  const [xs, ys] = cuts.map((each) => each.slice(1, -1).map((node) => node + 1));
  const x = [...xs.flatMap((at) => [at, at, NaN]), ...ys.flatMap(() => [...ranges[0], NaN])];
  const y = [...xs.flatMap(() => [...ranges[1], NaN]), ...ys.flatMap((at) => [at, at, NaN])];
  if (x.length === 0) return undefined;
  frame.add(line(x, y, { colour: "ink", width: 1, opacity: 0.45, name: "borders" }));
  const [[left, right], [bottom, top]] = cuts.map((each, axis) => {
    const [k, [low, high]] = [(each.length - 1) >> 1, ranges[axis]];
    if (each.length === 2) return [low, high];
    return [Math.max(low, each[k] + 0.5 - overlap), Math.min(high, each[k + 1] + 1.5 + overlap)];
  });
  const outline = [
    [left, right, right, left, left],
    [bottom, bottom, top, top, bottom],
  ] as const;
  frame.add(
    line(...outline, { colour: "paper", width: 3, opacity: 0.7 }),
    line(...outline, { colour: "ink", width: 1.5, dash: [4, 3], name: "one box" }),
  );
  return `Lines: borders of boxes. Dashed: one box${overlap > 0 ? " with its overlap" : ""}.`;
}
