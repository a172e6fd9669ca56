import type { MeasuredStage, ShownStage } from "../../../experiment/running/stages.ts";
import type { Raster } from "../../../experiment/running/pictures.ts";
import { KINDS } from "../../../numerics/core/kinds.ts";
import { formatNumber } from "../../../numerics/format.ts";
import { largestPart } from "../../../numerics/linalg/values.ts";
import { Frame } from "../../figure/figure.ts";
import { AXES, boxOf, columnsOf, inset, rowsOf, type Box, type Size } from "../../figure/layout.ts";
import { fitting, LINE } from "../../figure/text.ts";
import type { RunScene } from "../../live/run-scene.ts";
import { edit } from "../../state/store.ts";
import type { Colour } from "../../theme.ts";
import { counting, tableOf } from "../columns.ts";
import { alongLine, boxForGrid, signedPicture } from "../field.ts";
import { viewAmount, viewChoice } from "../options.ts";
import type { PanelContent, PanelContext } from "../panel.ts";
import { about } from "../shared.ts";
import { diagramFrame, normsFrame } from "./diagram.ts";

const STARTS = { random: "A random error", own: "The error of x₀" };

/** From the fullest wording to the shortest. */
function wordsFor({ level, kind }: ShownStage, levels: number, start: keyof typeof STARTS): string[] {
  const [own, next] = [level + 1, level + 2];
  return {
    start: [start === "random" ? "a random error, with b = 0" : "the error of x₀"],
    smooth: [`smooth on level ${own}`],
    restrict: [`restrict the residual to level ${next}`, `restrict to level ${next}`],
    solve: [`solve on level ${own}`],
    descend: [`cycle through levels ${own} to ${levels}`, `levels ${own} to ${levels}`],
    interpolate: [`interpolate the correction to level ${own}`, `interpolate to level ${own}`],
  }[kind];
}

/** Under the words: the diagram, the norms if there is room for them, and the error. */
function layoutOf(size: Size, stages: number): Record<"diagram" | "field", Box> & { norms?: Box } {
  const room = inset(boxOf(size), { top: 2 * LINE + 4 });
  // A long W needs the whole width.
  if (size.width > (stages > 40 ? 1.8 : 1.1) * size.height) {
    const [left, field] = columnsOf(room, 2);
    if (size.height < 230) return { diagram: left, field };
    const [diagram, norms] = rowsOf(left, [1, 1]);
    return { diagram, norms, field };
  }
  if (size.height < 480) {
    const [diagram, field] = rowsOf(room, [1, 3]);
    return { diagram, field };
  }
  const [diagram, norms, field] = rowsOf(room, [2, 2, 5]);
  return { diagram, norms, field };
}

export function prepareStages({ scene, size, ask }: PanelContext, run: RunScene): () => PanelContent {
  const { source, problem, experiment } = scene;
  const { stage: wanted = 0, start: chosen = "random" } = experiment.view.cycle ?? {};
  const hasOwn = !KINDS[problem.kind].isNonlinear;
  const start = hasOwn ? chosen : "random";
  const cycle = { source, preconditioner: run.preconditioner!, start };
  const measured = ask("stages", "stages", cycle, about(run, start));
  const drawn = ask("error", "stage-field", { ...cycle, stage: wanted }, about(run, start));

  return () => {
    const options = hasOwn ? [viewChoice("Start from", "cycle.start", start, STARTS)] : [];
    const raster = drawn.output;
    if (!measured.output || !raster) return { options, message: measured.error ?? drawn.error };
    const { stages, unknowns } = measured.output;
    const last = stages.length - 1;
    const index = Math.min(drawn.input!.stage, last);
    const stage = stages[index];
    const { diagram, norms, field } = layoutOf(size, stages.length);
    const grid = problem.grid ?? [problem.cols];
    const wordsOf = (each: ShownStage): string[] => wordsFor(each, unknowns.length, start);
    const drawing = { stages, index, colour: run.colour, hints: stages.map((each) => wordsOf(each)[0]) };
    const charts = [diagramFrame(diagram, drawing, unknowns), ...(norms ? [normsFrame(norms, drawing)] : [])];
    for (const chart of charts)
      chart.onClick = (x) => edit("view.cycle.stage", Math.max(0, Math.min(last, Math.round(x))));

    const titles = wordsOf(stage).map((words) => `Run ${run.index + 1}: ${words}`);
    const write = (texts: string[], row: number, isBold?: boolean): void =>
      charts[0].label(fitting(texts, size.width - 4, isBold), size.width / 2, LINE * (row + 0.5), { isBold });
    write(titles, 0, true);
    write([`${normsOf(stage)}, of those at the start`, normsOf(stage)], 1);
    const part = [raster.isRealPart && "real part", grid.length > 2 && "middle plane"].filter(Boolean);
    const names =
      stage.level > 0 ? ["Error, if the corrections were interpolated now", "Error, if interpolated now"] : ["Error"];
    const picture = errorFrame(field, raster, grid, run.colour, names, part.join(", "));
    return {
      options,
      amount: viewAmount("Stage", "cycle.stage", Math.min(wanted, last), { integer: true, min: 0, slider: [0, last] }),
      frames: [...charts, picture],
      description: `${titles[0]}, stage ${index} of ${last}. ${normsOf(stage)}, of those at the start.`,
      table: () =>
        tableOf({
          run: run.index + 1,
          stage: counting(stages.length, 0),
          what: drawing.hints,
          level: stages.map(({ level }) => level + 1),
          error: stages.map(({ error }) => error),
          residual: stages.map(({ residual }) => residual),
        }),
    };
  };
}

/** Its name stands above it, and its scale under it. */
function errorFrame(
  room: Box,
  raster: Raster,
  grid: readonly number[],
  colour: Colour,
  names: readonly string[],
  part: string,
): Frame {
  const largest = largestPart({ re: raster.cells });
  const bare = { range: [0, 1], ticks: [] } as const;
  const isLine = raster.height === 1;
  const frame = isLine
    ? alongLine(inset(room, { ...AXES, top: LINE + 2 }), raster, grid[0], largest, part || "error", colour)
    : new Frame(boxForGrid(inset(room, { left: 4, right: 4, top: LINE + 1, bottom: LINE + 2 }), grid), bare, bare);
  const write = (texts: readonly string[], y: number): void =>
    frame.label(fitting(texts, room.right - room.left), (room.left + room.right) / 2, y, { colour: "muted" });
  write(names, frame.box.top - LINE / 2 - 1);
  if (isLine) return frame;
  frame.add(signedPicture(raster, largest));
  const reach = formatNumber(largest, 2);
  const scales = [`blue −${reach} to brown ${reach}`, `±${reach}`];
  write(
    scales.map((scale) => (part ? `${part}: ${scale}` : scale)),
    frame.box.bottom + LINE / 2 + 2,
  );
  return frame;
}

function normsOf({ error, residual }: MeasuredStage): string {
  return `‖error‖ ${formatNumber(error)}, ‖residual‖ ${formatNumber(residual)}`;
}
