import { describeRate } from "../../experiment/diagnosis/matrix.ts";
import { iterationMatrix } from "../../experiment/diagnosis/stationary.ts";
import { KINDS } from "../../numerics/core/kinds.ts";
import { formatCount, formatRate } from "../../numerics/format.ts";
import { modulusAt, valueAt, valuesOf, type Values } from "../../numerics/linalg/values.ts";
import { plotBox } from "../figure/layout.ts";
import { crosshair, dots, ellipse } from "../figure/marks.ts";
import { clamp } from "../figure/scale.ts";
import { isRefused } from "../live/run-scene.ts";
import { pointColumns, runColumns, tableOf } from "./columns.ts";
import { planeFrame, planeOf } from "./frames.ts";
import type { PanelDescriptor } from "./panel.ts";
import { addEigenvalues, selectedBase } from "./shared.ts";

const DEFLATED = { colour: "rule", shape: "ring", radius: 3.5, name: "Deflated eigenvalue" } as const;

function without({ re, im }: Values, places: ReadonlySet<number>): Values {
  return { re: re.filter((_, i) => !places.has(i)), im: im?.filter((_, i) => !places.has(i)) };
}

export const iterationMatrixPanel: PanelDescriptor = {
  title: "Iteration matrix",
  summary: "Its eigenvalues against the unit circle. A stationary iteration converges if all lie inside.",
  axesOf: selectedBase,

  prepare: (context) => () => {
    const { selected: run, problem } = context.scene;
    if (!run?.image || !run.spectrum || isRefused(run)) return {};
    const matrix = iterationMatrix(run, run.design, run.image, problem.facts.sign);
    const { values, radius, rate, outside } = matrix;
    const { source, isWhole, counts } = run.spectrum;
    const name = matrix.name.replace(/A$/, KINDS[problem.kind].matrix);
    // Ritz values tell neither the radius nor what is deflated.
    const [isKnown, places] = [source !== "ritz", source === "ritz" ? new Set<number>() : matrix.places];
    const box = plotBox(context.size);
    const reach = 1.12 * clamp(radius, 1, 1e6);
    const span = [-reach, reach] as const;
    const frame = planeFrame(box, planeOf(context, box, [span, span]), `Re λ of ${name}`, "Im λ");
    const circle = ellipse(0, [1, 1], { colour: "ink", width: 1.5 });
    frame.add({ kind: "area", x: circle.x, y: circle.y, colour: "grid" }, ...crosshair(frame), circle);
    if (isKnown) frame.add(ellipse(0, [rate, rate], { colour: rate < 1 ? run.colour : "danger", dash: [3, 4] }));
    if (places.size > 0) {
      const gone = valuesOf([...places].map((place) => valueAt(values, place)));
      frame.add(dots(gone.re, gone.im ?? 0, DEFLATED));
    }
    addEigenvalues(frame, places.size > 0 ? without(values, places) : values, run.spectrum, run.colour);
    if (!isKnown) frame.tag("× Ritz values", box.right - 4, box.top + 9, { colour: run.colour, anchor: "right" });
    else if (isWhole && outside > 0) {
      const text = `${formatCount(outside)} ${radius > 1 + 1e-12 ? "outside" : "on"} the circle${places.size > 0 ? `; Z has room for ${formatCount(places.size)}` : ""}`;
      frame.tag(text, box.right - 4, box.top + 9, { colour: rate < 1 ? "ink" : "danger", anchor: "right" });
    }
    const { linearised } = KINDS[problem.kind];
    const caption =
      linearised && isKnown
        ? `${linearised} Dashed: its spectral radius, ρ = ${formatRate(rate)}.`
        : describeRate({ ...run, spectrum: run.spectrum, image: run.image }, rate, matrix.places.size);
    return {
      frames: [frame],
      description: `The ${isKnown ? "eigenvalues" : "Ritz values"} of ${name} for ${run.label}. ${caption}`,
      caption,
      table: () =>
        tableOf({
          ...runColumns(run),
          matrix: name,
          ...pointColumns(values),
          modulus: values.re.map((_, i) => modulusAt(values, i)),
          count: counts,
          source,
          deflated: places.size > 0 ? values.re.map((_, i) => Number(places.has(i))) : undefined,
        }),
    };
  },
};
