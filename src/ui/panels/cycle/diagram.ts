// The V or W of a cycle, and its norms, over the same axis of stages.
import type { MeasuredStage } from "../../../experiment/running/stages.ts";
import { formatCount } from "../../../numerics/format.ts";
import { extent } from "../../../numerics/linalg/values.ts";
import { Frame, type AxisOptions, type Dots } from "../../figure/figure.ts";
import { AXES, inset, type Box } from "../../figure/layout.ts";
import { dots, line, verticalRule } from "../../figure/marks.ts";
import { clamp } from "../../figure/scale.ts";
import { LINE } from "../../figure/text.ts";
import { powerLabel } from "../../figure/ticks.ts";
import type { Colour } from "../../theme.ts";
import { counting } from "../columns.ts";

interface Drawing {
  readonly stages: readonly MeasuredStage[];
  /** Of the stage that is shown. */
  readonly index: number;
  readonly colour: Colour;
  readonly hints: readonly string[];
}

const SHAPES: Record<MeasuredStage["kind"], Dots["shape"]> = {
  start: "cross",
  smooth: "disc",
  restrict: "down",
  solve: "ring",
  descend: "ring",
  interpolate: "up",
};

/** An error that a solve has removed is rounding, and must not squeeze the others. */
const FLOOR = 1e-8;

function stageAxis({ length }: Drawing["stages"]): AxisOptions {
  const margin = Math.max(0.5, length / 20);
  return { range: [-margin, length - 1 + margin], ticks: [] };
}

export function diagramFrame(room: Box, { stages, index, colour, hints }: Drawing, unknowns: readonly number[]): Frame {
  const box = inset(room, { left: AXES.left, right: AXES.right, bottom: 6 });
  // A transfer stands on the level that it reaches.
  const rows = stages.map(({ level, kind }) => -level - Number(kind === "restrict"));
  const depth = -Math.min(...rows);
  const height = box.bottom - box.top;
  const margin = (9 * Math.max(1, depth)) / Math.max(9, height - 18);
  const stride = Math.ceil(((LINE - 3) * (depth + 2 * margin)) / height);
  const ticks = counting(depth + 1, 0)
    .filter((level) => level % stride === 0)
    .map((level) => ({
      value: -level,
      label: level === depth && depth < unknowns.length - 1 ? "below" : `level ${level + 1}`,
    }));
  const frame = new Frame(box, stageAxis(stages), { range: [-depth - margin, margin], ticks, hasGrid: true });
  const x = counting(stages.length, 0);
  frame.add(
    line(x, rows, { colour: "rule" }),
    line(x.slice(0, index + 1), rows.slice(0, index + 1), { colour, width: 2 }),
  );
  const radius = clamp((0.45 * (box.right - box.left)) / stages.length, 1.5, 4.5);
  stages.forEach(({ kind }, i) => {
    const hint = `${i}: ${hints[i]}\n${formatCount(unknowns[-rows[i]])} unknowns`;
    frame.add(
      dots([i], rows[i], {
        colour: i <= index ? colour : "muted",
        shape: SHAPES[kind],
        radius,
        name: kind,
        hints: [hint],
      }),
    );
  });
  frame.add(dots([index], rows[index], { colour: "ink", shape: "ring", radius: radius + 3.5 }));
  return frame;
}

export function normsFrame(room: Box, { stages, index, colour }: Drawing): Frame {
  const [error, residual] = (["error", "residual"] as const).map((name) =>
    stages.map((each) => Math.max(FLOOR, each[name])),
  );
  const [least, greatest] = extent([...error, ...residual, 0.1]);
  const box = inset(room, { left: AXES.left, right: AXES.right, top: 6, bottom: LINE + 4 });
  const [low, high] = [Math.floor(Math.log10(least)), Math.floor(Math.log10(greatest))];
  const stride = Math.ceil((1.5 * LINE * (high - low)) / (box.bottom - box.top));
  const ticks = counting(high - low + 1, low)
    .filter((power) => power % stride === 0)
    .map((power) => ({ value: 10 ** power, label: powerLabel(power) }));
  const frame = new Frame(box, stageAxis(stages), {
    range: [10 ** low, 1.5 * greatest],
    kind: "log",
    ticks,
    hasGrid: true,
  });
  const x = counting(stages.length, 0);
  const strokes = [
    { name: "‖error‖", colour, width: 2.25 },
    { name: "‖residual‖", colour: "muted", width: 1.5, dash: [4, 3] },
  ] as const;
  frame.add(verticalRule(frame, index, { colour: "rule" }), line(x, residual, strokes[1]), line(x, error, strokes[0]));
  frame.add(dots([index], error[index], { colour, shape: "disc", radius: 3.75 }));
  const [middle, under] = [(box.left + box.right) / 2 - 6, box.bottom + LINE / 2 + 3];
  frame.label("— error", middle - 6, under, { colour, anchor: "right" });
  frame.label("- - residual", middle + 6, under, { colour: "muted", anchor: "left" });
  return frame;
}
