import { basisShown } from "../../experiment/shown.ts";
import type { Raster } from "../../numerics/core/picture.ts";
import { formatNumber, round, superscript } from "../../numerics/format.ts";
import { extent, largestPart, modulusAt } from "../../numerics/linalg/values.ts";
import type { Cycle } from "../../numerics/theory/basis-record.ts";
import type { Powers } from "../../numerics/theory/powers.ts";
import { Frame } from "../figure/figure.ts";
import { AXES, boxOf, columnsOf, fitted, inset, plotBox, rowsOf, type Size } from "../figure/layout.ts";
import { dots, line, rectangles, verticalRule } from "../figure/marks.ts";
import { ABOVE_KEY, rampKey } from "../figure/raster.ts";
import { isRefused, stepsOf, type RunScene } from "../live/run-scene.ts";
import { stepOfSelected } from "../live/scene.ts";
import { counting, nodeColumns, tableOf, valueColumns } from "./columns.ts";
import { alongLine, boxForGrid } from "./field.ts";
import { matrixFrame } from "./frames.ts";
import { viewChoice } from "./options.ts";
import { captionFor, sentences, type PanelContent, type PanelContext, type PanelDescriptor } from "./panel.ts";
import { about, atStep } from "./shared.ts";

/** Its caption is as many of the `remarks` as fit. */
type Content = PanelContent & { readonly remarks?: readonly (string | false | undefined)[] };

const SHOWS = { vectors: "Vectors", orthogonality: "Orthogonality", hessenberg: "Hessenberg", powers: "Powers" };
/** An entry below this share of the largest is taken for rounding. */
const ROUNDING = 1e-12;
/** H has its entries written out up to this many columns. */
const NUMBERED = 8;

export const basis: PanelDescriptor = {
  title: "Krylov basis",
  summary: "The vectors that Arnoldi or Lanczos builds, how orthogonal they stay, and the small matrix H.",
  kinds: ["system", "deblurring"],
  axesOf: ({ view }) => view.basis?.show,

  prepare(context) {
    const { scene, size } = context;
    const [run, step, show = "vectors"] = [scene.selected, stepOfSelected(scene), basisShown(scene.experiment.view)];
    const tabs = viewChoice("Show", "basis.show", show, SHOWS, { orthogonality: "Loss", hessenberg: "H" });
    if (!run?.solved || isRefused(run)) return () => ({ tabs });
    function ofWholeRun({ basis: bases, powers }: RunScene): Content {
      if (typeof powers === "object") return ofPowers(context, run!, powers, step);
      if (typeof bases !== "object") return { message: bases ?? powers };
      const shown = Math.min(step, bases.cutAt ?? step);
      const cycle = bases.cycles.findLast(({ first }) => first <= shown);
      if (!cycle) return { message: `The basis begins at step ${bases.cycles[0].first}.` };
      const content = (show === "hessenberg" ? hessenberg : overlaps)(size, cycle, shown + 1 - cycle.first);
      const where = shown < step ? `At step ${shown}, the last that is measured.` : since(cycle.first);
      return { ...content, remarks: content.remarks && [where, ...content.remarks] };
    }
    const draw = show === "vectors" ? vectors(context, run) : () => ofWholeRun(run);
    return () => {
      const { remarks = [], ...content } = draw();
      const caption = captionFor(
        size,
        remarks.filter((each): each is string => !!each),
      );
      return {
        tabs,
        description: `${SHOWS[show]} of ${run.label} at step ${step}. ${sentences(...remarks)}`,
        caption,
        ...content,
      };
    };
  },
};

function since(first: number): string {
  return first > 1 ? `This basis began at step ${first}.` : "";
}

/** What the powers are of: plain A and b, or else the run's own K and r. */
function lettersOf({ scene }: PanelContext, { preconditioner }: RunScene, first = 1): [string, string, string] {
  const isPlain = first === 1 && scene.experiment.x0.id === "zero";
  return preconditioner ? ["K", "r", "K is the preconditioned matrix."] : ["A", isPlain ? "b" : "r", ""];
}

function vectors(context: PanelContext, run: RunScene): () => Content {
  const { scene, size, ask } = context;
  const { output, input, error } = ask("vectors", "basis-fields", atStep(scene, run), about(run, "basis"));
  return () => {
    if (!output || !input) return { message: error };
    const [{ k, vector, power, isComplex }, { grid, cols }] = [output, scene.problem];
    const [K, r, note] = lettersOf(context, run, input.step + 1 - k);
    const index = String(k).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
    const names = [`v${index}`, `${k > 1 ? K : ""}${k > 2 ? superscript(k - 1) : ""}${r}`];
    const [rasters, whole, isFlat] = [power ? [vector, power] : [vector], boxOf(size), vector.height > 1];
    const boxes =
      isFlat && size.width > size.height
        ? columnsOf(whole, rasters.length)
        : rowsOf(
            whole,
            rasters.map(() => 1),
          );
    const frames = rasters.map((raster, i) => {
      const largest = largestPart({ re: raster.cells });
      if (!isFlat) return alongLine(inset(boxes[i], AXES), raster, grid?.[0] ?? cols, largest, names[i], run.colour);
      const box = boxForGrid(inset(boxes[i], { left: 6, right: 6, top: 24, bottom: 4 }), grid!);
      const frame = new Frame(box, { range: [0, 1], ticks: [] }, { range: [0, 1], ticks: [] });
      // However small an entry is, it shows how far the vector has spread.
      const shade = (value: number): number =>
        Math.abs(value) > ROUNDING * largest ? 0.5 + 0.08 * Math.sign(value) + (0.42 * value) / largest : 0.5;
      frame.add({ kind: "picture", raster, ramp: "diverging", shade });
      frame.label(`${i ? "Power" : "Basis vector"} ${names[i]}`, (box.left + box.right) / 2, box.top - 11);
      return frame;
    });
    return {
      frames,
      remarks: [
        since(input.step + 1 - k),
        isComplex && "Real parts.",
        grid?.length === 3 && "Middle plane.",
        power ? note : "M changes, so there are no powers.",
        isFlat ? "Brown is positive, blue negative, grey zero." : "Scaled to length 1.",
      ],
      async table(fetch) {
        const pair = await fetch("basis-vectors", input);
        const powers = pair.power && valueColumns("power", pair.power);
        return tableOf({ k, ...nodeColumns(cols, grid), ...valueColumns("basis vector", pair.vector), ...powers });
      },
    };
  };
}

/** A matrix, shaded on a logarithmic scale that ends at `largest`. */
function shaded(size: Size, raster: Raster, title: string, largest: number, decades: number): Frame[] {
  const { width, height } = raster;
  const frame = matrixFrame(fitted(plotBox(size, ABOVE_KEY), width, height), height, width);
  frame.add({
    kind: "picture",
    raster,
    ramp: "heat",
    shade: (value) => 1 + Math.log10(Math.abs(value) / largest) / decades,
  });
  const ticks = [0, 0.5, 1].map((value) => ({
    value,
    label: formatNumber(largest * 10 ** (decades * (value - 1)), 2),
  }));
  return [frame, rampKey(size, title, "heat", ticks)];
}

function numbered(size: Size, { width, height, cells }: Raster, largest: number): Frame[] {
  const frame = matrixFrame(fitted(plotBox(size), 1.3 * width, height), height, width);
  const scale = Math.min(1.1, (frame.box.right - frame.box.left) / width / 40);
  cells.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    const [x, y, share] = [cell % width, Math.floor(cell / width), Math.abs(value) / largest];
    const text = formatNumber(value, Math.abs(value) < 0.1 ? 1 : Math.abs(value) < 1 ? 2 : 3);
    frame.add(
      rectangles([[x, y].map((at) => [at + 0.02, at + 0.98])], { colour: "run1", tint: 0.06 + 0.4 * Math.sqrt(share) }),
    );
    frame.label(share > ROUNDING ? text : "0", frame.x.positionOf(x + 0.5), frame.y.positionOf(y + 0.5), { scale });
  });
  return [frame];
}

function matrixOf(height: number, width: number, entry: (i: number, j: number) => number): Raster {
  const cells = new Float64Array(width * height).map((_, at) => entry(height - 1 - Math.floor(at / width), at % width));
  return { width, height, cells };
}

function overlaps(size: Size, { overlaps: columns, losses, isWeighted }: Cycle, k: number): Content {
  const title = isWeighted ? "|VᴴM⁻¹V − I|" : "|VᴴV − I|";
  return {
    frames: shaded(
      size,
      matrixOf(k, k, (i, j) => columns[j][i] ?? columns[i][j]),
      title,
      1,
      16,
    ),
    remarks: [`The loss of orthogonality is ${formatNumber(losses[k - 1], 2)}.`, "That is the largest entry."],
    table: () =>
      tableOf(...columns.slice(0, k).map((each, j) => ({ row: counting(j + 1, 1), column: j + 1, [title]: each }))),
  };
}

function hessenberg(size: Size, { H }: Cycle, k: number): Content {
  if (H.length === 0) return { message: "This solver does not form the H of Arnoldi or Lanczos." };
  const [columns, { top: last, entries: foot }] = [H.slice(0, k), H[k - 1]];
  const isComplex = columns.some(({ entries }) => entries.im);
  const raster = matrixOf(last + foot.re.length, k, (i, j) => {
    const { top, entries } = H[j];
    return isComplex && entries.re[i - top] !== undefined ? modulusAt(entries, i - top) : entries.re[i - top];
  });
  const largest = largestPart({ re: raster.cells }) || 1;
  return {
    frames: k <= NUMBERED ? numbered(size, raster, largest) : shaded(size, raster, "|entry|", largest, 4),
    remarks: [
      isComplex && "Moduli.",
      "Column j is the product with vⱼ, in terms of the basis.",
      "A blank is never computed.",
    ],
    table: () =>
      tableOf(
        ...columns.map(({ top, entries: { re, im } }, j) => ({
          row: counting(re.length, top + 1),
          column: j + 1,
          ...valueColumns("entry", { re, im: isComplex ? (im ?? re.map(() => 0)) : im }),
        })),
      ),
  };
}

function ofPowers(context: PanelContext, run: RunScene, { angles, conditions }: Powers, k: number): Content {
  const [[K, r, note], { size, axis }] = [lettersOf(context, run), context];
  const across = {
    ...axis("k", [-0.5, Math.min(angles.length, Math.max(5, stepsOf(run) + 1))]),
    ticks: "whole",
  } as const;
  const [upper, lower] = rowsOf(plotBox(size, { bottom: 18 }), [1, 1]).map((box) => inset(box, { bottom: 22 }));
  const frames = [
    new Frame(upper, across, { range: [0, 1.1 * extent(angles)[1] || 1], title: "angle (°)", hasGrid: true }),
    new Frame(
      lower,
      { ...across, title: "k" },
      { range: [0.5, 5 * conditions.at(-1)!], kind: "log", title: "condition", hasGrid: true },
    ),
  ];
  const { colour } = run;
  [angles, conditions.slice(1)].forEach((y, from) => {
    const x = counting(y.length, from);
    frames[from].add(
      verticalRule(frames[from], k, { colour: "rule" }),
      line(x, y, { colour, width: 1.5 }),
      dots(x, y, { colour, shape: "disc", radius: 2.5, name: from ? "Condition number" : "Angle" }),
    );
  });
  return {
    frames,
    remarks: [
      k < angles.length
        ? `${K}${superscript(k)}${r} and ${K}${superscript(k + 1)}${r} are ${formatNumber(angles[k])}° apart.`
        : `They are computed up to k = ${angles.length - 1}.`,
      k > 1 &&
        k < angles.length &&
        `The first ${k} powers have ${k < conditions.length ? `the condition number ${formatNumber(round(conditions[k], 2), 2)}` : "a condition number past 1e14"}.`,
      note,
    ],
    table: () =>
      tableOf({ k: counting(angles.length, 0), angle: angles, condition: [undefined, ...conditions.slice(1)] }),
  };
}
