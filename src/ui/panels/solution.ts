import { supplied } from "../../experiment/file-sources.ts";
import type { Raster } from "../../experiment/running/pictures.ts";
import { KINDS } from "../../numerics/core/kinds.ts";
import { PICTURE_IDS } from "../../numerics/core/picture.ts";
import { formatNumber } from "../../numerics/format.ts";
import { largestPart } from "../../numerics/linalg/values.ts";
import type { Frame } from "../figure/figure.ts";
import { plotBox, type Size } from "../figure/layout.ts";
import { ABOVE_KEY, rampKey } from "../figure/raster.ts";
import { addBoxes } from "./boxes.ts";
import { nodeColumns, pictureColumns, tableOf, valueColumns } from "./columns.ts";
import { alongLine, boxForGrid, signedPicture } from "./field.ts";
import { gridFrame, roomForCells } from "./frames.ts";
import { viewChoice, type Choice } from "./options.ts";
import type { PanelContent, PanelContext, PanelDescriptor } from "./panel.ts";
import { pictureFrames } from "./problem-picture.ts";
import { about, atStep } from "./shared.ts";

const FIELDS = { iterate: "Iterate", error: "Error", residual: "Residual" };
const SYMBOLS = { iterate: "xₖ", error: "x − xₖ", residual: "b − Axₖ" };

export const solution: PanelDescriptor = {
  title: "Solution",
  summary: "The iterate, the error or the residual on the grid, at the chosen step.",

  prepare(context) {
    const { scene, size, ask } = context;
    const { selected: run, problem, experiment } = scene;
    const wanted = experiment.view.solution?.field ?? "picture";
    const { iterate, error: distance, residual } = FIELDS;
    const offered = {
      ...Object.fromEntries(problem.pictures.map((name, index) => [PICTURE_IDS[index], name])),
      iterate,
      ...(problem.hasError && { error: distance }),
      ...(!KINDS[problem.kind].isNonlinear && { residual }),
    };
    const field = wanted in offered ? wanted : isPicture(wanted) && "picture" in offered ? "picture" : "iterate";
    const tabs = viewChoice("Field", "solution.field", field, offered);
    if (isPicture(field)) return ownPicture(context, tabs, PICTURE_IDS.indexOf(field));
    if (!run?.solved) return () => ({ tabs });
    const { output, input, error } = ask("field", "field", { ...atStep(scene, run), field }, about(run, field));
    return () => {
      if (!output || !input) return { tabs, message: error };
      const largest = largestPart({ re: output.cells });
      const grid = problem.grid ?? [problem.cols];
      const frames =
        output.height > 1
          ? onGrid(size, output, grid, largest, SYMBOLS[field])
          : [alongLine(plotBox(size), output, grid[0], largest, SYMBOLS[field], run.colour)];
      const boxes = addBoxes(frames[0], run, experiment.problem, grid);
      const isComplex = problem.facts.isComplex || run.solved?.recording?.isComplex;
      const where = `Run ${run.index + 1} at step ${input.step}${isComplex ? ", real part" : ""}${grid.length > 2 ? ", middle plane" : ""}.`;
      const description = `${FIELDS[field]}. ${where} Its largest entry is ${formatNumber(largest)} in size.`;
      return {
        tabs,
        frames,
        description,
        caption: `${where} ${boxes ?? middleOf(output, grid, problem.grid ? "Middle node" : `Unknown ${(problem.cols >> 1) + 1}`)}`,
        async table(fetch) {
          const values = await fetch("vector", input);
          const nodes = nodeColumns(values.re.length, values.re.length === problem.cols ? problem.grid : undefined);
          return tableOf({ run: run.index + 1, step: input.step, ...nodes, ...valueColumns(field, values) });
        },
      };
    };
  },
};

function isPicture(field: string): field is (typeof PICTURE_IDS)[number] {
  return PICTURE_IDS.some((id) => id === field);
}

function ownPicture({ scene, size, ask }: PanelContext, tabs: Choice, index: number): () => PanelContent {
  const { selected: run, problem, experiment } = scene;
  if (!run?.solved) return () => ({ tabs });
  const { output, input, error } = ask("picture", "picture", { ...atStep(scene, run), index }, run.options);
  return () => {
    if (!output || !input) return { tabs, message: error };
    const isForeign = problem.hasRhs && !KINDS[problem.kind].hasOwnData && experiment.rhs.id !== supplied.id;
    const reading = isForeign ? "b is not the problem's own, so the picture has no physical meaning." : output.caption;
    const caption = `Run ${run.index + 1} at step ${input.step}. ${reading}`;
    const description = `${problem.pictures[index]}: ${output.quantity}. ${caption}`;
    return {
      tabs,
      frames: pictureFrames(size, output),
      description,
      caption,
      table: () =>
        tableOf(...pictureColumns(output).map((block) => ({ run: run.index + 1, step: input.step, ...block }))),
    };
  };
}

/** The value at the middle node, where the picture has one cell for each node. */
function middleOf({ width, height, cells }: Raster, [nx, ny = 1]: readonly number[], name: string): string {
  const value = formatNumber(cells[(width >> 1) + width * (height >> 1)], 9);
  return width === nx && height === ny ? `${name}: ${value}.` : "The scale follows the largest entry.";
}

function onGrid(size: Size, raster: Raster, [nx, ny]: readonly number[], largest: number, symbol: string): Frame[] {
  const room = roomForCells(size, nx, ny, ABOVE_KEY);
  const frame = gridFrame(boxForGrid(room, [nx, ny]), [nx, ny], "node");
  frame.add(signedPicture(raster, largest));
  const { left, right, top, bottom } = frame.box;
  if (largest === 0) frame.tag(`${symbol} = 0 at every node`, (left + right) / 2, (top + bottom) / 2);
  const ticks = [0, 0.5, 1].map((value) => ({ value, label: formatNumber((2 * value - 1) * (largest || 1), 2) }));
  return [frame, rampKey(size, symbol, "diverging", ticks)];
}
