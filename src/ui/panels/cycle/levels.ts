// Where the unknowns of a level lie on the finest grid.
import { greatest } from "d3-array";
import type { LevelDesign } from "../../../experiment/running/design.ts";
import type { Raster } from "../../../experiment/running/pictures.ts";
import { formatCount, formatNumber, plural } from "../../../numerics/format.ts";
import { Frame, type Mark } from "../../figure/figure.ts";
import { addKey } from "../../figure/key.ts";
import { fitted, plotBox, type Size } from "../../figure/layout.ts";
import { dots, line } from "../../figure/marks.ts";
import { clamp } from "../../figure/scale.ts";
import { fitting, LINE } from "../../figure/text.ts";
import { plainTick } from "../../figure/ticks.ts";
import type { RunScene } from "../../live/run-scene.ts";
import type { Colour } from "../../theme.ts";
import { counting, nodeColumns, tableOf } from "../columns.ts";
import { gridFrame, roomForCells } from "../frames.ts";
import { viewAmount } from "../options.ts";
import { sentences, type PanelContent, type PanelContext } from "../panel.ts";
import { about } from "../shared.ts";

/** Nodes along an axis. Of a larger grid a corner is shown, since thinning would make patterns of its own. */
const WIDEST = 64;

/** A corner of one plane of a grid: of those with the most nodes in a group, the nearest to the middle. */
function cornerOf(
  groups: Float64Array,
  [nx, ny = 1, nz = 1]: readonly number[],
  plane?: number,
): Raster & { plane: number } {
  const [width, height] = [Math.min(nx, WIDEST), Math.min(ny, WIDEST)];
  const planes =
    plane === undefined ? counting(nz, 0).sort((p, q) => Math.abs(p - nz / 2) - Math.abs(q - nz / 2)) : [plane];
  const corners = planes.map((z) => {
    const cells = new Float64Array(width * height).map(
      (_, at) => groups[(at % width) + nx * (Math.floor(at / width) + ny * z)],
    );
    return { width, height, cells, plane: z };
  });
  return greatest(corners, ({ cells }) => cells.filter((group) => group >= 0).length)!;
}

/** Each aggregate in the first shade that no neighbour has. */
function aggregateMark({ width, height, cells }: Raster): Mark {
  const neighbours = new Map<number, Set<number>>();
  cells.forEach((group, at) => {
    const beside = neighbours.get(group) ?? new Set();
    neighbours.set(group, beside);
    const column = at % width;
    for (const other of [at - width, at + width, column > 0 ? at - 1 : at, column < width - 1 ? at + 1 : at])
      beside.add(cells[other]);
  });
  neighbours.delete(-1);
  const shades = new Map<number, number>();
  for (const [group, beside] of neighbours) {
    const taken = new Set([...beside].map((other) => shades.get(other)));
    shades.set(
      group,
      counting(taken.size + 1, 0).find((shade) => !taken.has(shade))!,
    );
  }
  const last = Math.max(1, ...shades.values());
  return {
    kind: "picture",
    raster: { width, height, cells },
    ramp: "sequential",
    shade: (group) => 0.05 + (0.7 * (shades.get(group) ?? NaN)) / last,
  };
}

function nodeMark({ width, cells }: Raster, colour: Colour, radius: number): Mark {
  const nodes = [...cells.keys()].filter((at) => cells[at] >= 0);
  const [x, y] = [nodes.map((at) => 1 + (at % width)), nodes.map((at) => 1 + Math.floor(at / width))];
  return dots(x, y, { colour, shape: "disc", radius });
}

function cornerFrame(size: Size, { width, height }: Raster): Frame {
  const room = roomForCells(size, width, height, { top: 2 * LINE + 6 });
  const box = fitted(room, width, Math.max(height, width / 12));
  if (height > 1) return gridFrame(box, [width, height], "node");
  return new Frame(box, { range: [0.5, width + 0.5], ticks: "whole", title: "node" }, { range: [0.5, 1.5], ticks: [] });
}

export function prepareLevels(
  { scene: { source, problem, experiment }, size, ask }: PanelContext,
  run: RunScene,
  levels: readonly LevelDesign[],
): () => PanelContent {
  const { grid } = problem;
  if (!grid || levels.length === 1) return () => sizesOf(size, run, levels);
  const level = clamp(experiment.view.cycle?.level ?? 2, 1, levels.length);
  const { output, error } = ask(
    "groups",
    "groups",
    { source, preconditioner: run.preconditioner!, level: level - 1 },
    about(run, "groups"),
  );
  return () => {
    const amount = viewAmount("Level", "cycle.level", level, { integer: true, min: 1, slider: [1, levels.length] });
    if (!output) return { amount, message: error };
    const corner = cornerOf(output.own, grid);
    const frame = cornerFrame(size, corner);
    const cell = (frame.box.right - frame.box.left) / corner.width;
    const { level: depth, unknowns, nonzeros, areAggregates } = output;
    const finer = areAggregates ? undefined : output.finer;
    if (finer) frame.add(nodeMark(cornerOf(finer, grid, corner.plane), "rule", clamp(0.28 * cell, 1, 3)));
    frame.add(areAggregates ? aggregateMark(corner) : nodeMark(corner, run.colour, clamp(0.48 * cell, 1.5, 5)));
    const title = `Run ${run.index + 1}, level ${depth + 1}: ${plural(unknowns, areAggregates ? "aggregate" : "node")}`;
    const where = sentences(
      grid.slice(0, 2).some((points) => points > WIDEST) && "Part of the grid.",
      grid.length > 2 && `Plane z = ${corner.plane + 1}.`,
    );
    const key = finer && `Level ${depth} is grey.`;
    const notes = [
      sentences(where, key, `A row has about ${formatNumber(nonzeros / unknowns, 2)} entries.`),
      sentences(where, key),
      where,
    ];
    frame.label(title, size.width / 2, LINE / 2, { isBold: true });
    frame.label(fitting(notes, size.width), size.width / 2, 1.5 * LINE, { colour: "muted" });
    const groups = (): (number | undefined)[] => Array.from(output.own, (group) => (group < 0 ? undefined : group + 1));
    return {
      amount,
      frames: [frame],
      description: `${title}. ${notes[0]}`,
      table: () => tableOf({ ...nodeColumns(problem.cols, grid), [`unknown on level ${depth + 1}`]: groups() }),
    };
  };
}

/** All that can be drawn without a grid. */
function sizesOf(size: Size, { index, colour }: RunScene, levels: readonly LevelDesign[]): PanelContent {
  const level = counting(levels.length, 1);
  const [unknowns, entries] = [levels.map((each) => each.unknowns), levels.map((each) => each.nonzeros)];
  const frame = new Frame(
    plotBox(size),
    { range: [0.5, levels.length + 0.5], ticks: levels.length > 8 ? "whole" : level.map(plainTick), title: "level" },
    { range: [unknowns.at(-1)! / 2, 2 * Math.max(...entries, ...unknowns)], kind: "log", hasGrid: true },
  );
  const series = [
    { y: entries, stroke: { name: "entries", colour: "muted", width: 1.5, dash: [4, 3] } },
    { y: unknowns, stroke: { name: "unknowns", colour, width: 2.25 } },
  ] as const;
  for (const { y, stroke } of series)
    frame.add(line(level, y, stroke), dots(level, y, { colour: stroke.colour, shape: "disc", radius: 3 }));
  addKey(
    frame,
    series.map(({ stroke: { name, ...stroke } }) => ({ text: name, sample: (x, y) => line(x, [y, y], stroke) })),
  );
  const total = entries.reduce((sum, count) => sum + count) / (entries[0] || 1);
  const sizes =
    unknowns.length > 5
      ? `${formatCount(unknowns[0])} to ${formatCount(unknowns.at(-1)!)}`
      : unknowns.map(formatCount).join(" → ");
  const caption = `Run ${index + 1} has ${sizes} unknowns, and in all ${formatNumber(total)} times the entries of A.`;
  return {
    frames: [frame],
    caption,
    description: caption,
    table: () => tableOf({ run: index + 1, level, unknowns, entries }),
  };
}
