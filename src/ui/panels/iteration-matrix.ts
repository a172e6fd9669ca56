import { iterationMatrix } from "../../experiment/diagnosis/stationary.ts";
import { formatNumber } from "../../numerics/format.ts";
import { Frame } from "../figure/figure.ts";
import { AXES, boxOf, equalAspect, inset } from "../figure/layout.ts";
import { ellipse, horizontalRule, verticalRule } from "../figure/marks.ts";
import { clamp } from "../figure/scale.ts";
import type { PanelDescriptor } from "./panel.ts";
import { addEigenvalues } from "./shared.ts";

export const iterationMatrixPanel: PanelDescriptor = {
  id: "iteration-matrix",
  title: "Iteration matrix",
  summary: "Its eigenvalues against the unit circle. A stationary iteration converges if all lie inside.",

  prepare:
    ({ scene: { selected: run, problem }, size, range }) =>
    () => {
      if (!run?.image || !run.spectrum || !problem) return {};
      const { name, values, radius } = iterationMatrix(run.spec, run.design, run.image, problem.facts.sign);
      const box = inset(boxOf(size), AXES);
      const reach = 1.12 * clamp(radius, 1, 1e6);
      const [x, y] = equalAspect(box, range("re", [-reach, reach]), range("im", [-reach, reach]));
      const frame = new Frame(
        box,
        { name: "re", range: x, title: `Re λ of ${name}` },
        { name: "im", range: y, title: "Im λ" },
      );
      const circle = ellipse([0, 0], [1, 1], { colour: "ink", width: 1.5 });
      frame.add(
        { kind: "area", x: circle.x, y: circle.y, colour: "grid" },
        horizontalRule(frame, 0, { colour: "rule" }),
        verticalRule(frame, 0, { colour: "rule" }),
        circle,
      );
      frame.add(ellipse([0, 0], [radius, radius], { colour: radius < 1 ? run.colour : "danger", dash: [3, 4] }));
      addEigenvalues(frame, values, run.spectrum, run.colour);
      const isRough = run.spectrum.source === "ritz" || run.spectrum.isSensitive;
      const verdict =
        radius < 1
          ? `a digit takes about ${formatNumber(-1 / Math.log10(radius), 2)} steps`
          : "the iteration diverges from almost every start";
      const caption = `Dashed: the spectral radius, ρ ${isRough ? "≈" : "="} ${formatNumber(radius, isRough ? 3 : 4)}. In the long run ${verdict}.${run.spectrum.isSensitive ? " Rounding errors scatter its multiple eigenvalues." : ""}`;
      return {
        figure: { size, frames: [frame], description: `The eigenvalues of ${name} for ${run.label}. ${caption}` },
        caption,
      };
    },
};
