// The R of an incomplete QR factorisation, and its levels.
import type { Triangle } from "../../../experiment/running/factor-picture.ts";
import type { Spec } from "../../../numerics/core/parameters.ts";
import { formatCount, formatNumber } from "../../../numerics/format.ts";
import { Frame } from "../../figure/figure.ts";
import { fitted, type Size } from "../../figure/layout.ts";
import { line } from "../../figure/marks.ts";
import { ABOVE_KEY, rampKey, silhouette } from "../../figure/raster.ts";
import { entryColumns, nodeColumns, tableOf } from "../columns.ts";
import { gridFrame, matrixFrame, roomForCells } from "../frames.ts";
import { viewChoice } from "../options.ts";
import { sentences, type PanelContent, type PanelContext } from "../panel.ts";

export function drawTriangle(
  { scene: { source, problem, experiment }, size }: PanelContext,
  picture: Triangle,
  preconditioner: Spec,
  name: string,
): PanelContent {
  const { sizes, levels } = picture;
  const as = levels ? (experiment.view.factor?.as ?? "pattern") : "pattern";
  const left = problem.cols - sizes.reduce((sum, count) => sum + count, 0);
  const caption = sentences(
    `${name}: fill ${formatNumber(picture.fill)}.`,
    sizes.length > 0 && `The levels take ${sizes.map(formatCount).join(", ")} columns, and leave ${formatCount(left)}.`,
  );
  return {
    tabs: levels && viewChoice("Show", "factor.as", as, { pattern: "Pattern of R", levels: "Levels" }),
    frames: as === "pattern" ? patternFrames(size, picture, problem.cols) : levelFrames(size, picture, problem.grid!),
    description: caption,
    caption,
    table: async (fetch) =>
      tableOf(
        as === "pattern"
          ? entryColumns((await fetch("factor-entries", { source, preconditioner })).upper)
          : { ...nodeColumns(problem.cols, problem.grid), level: Array.from(picture.levelOf!, (k) => k || "left") },
      ),
  };
}

function patternFrames(size: Size, { pattern, sizes }: Triangle, n: number): Frame[] {
  const frame = matrixFrame(
    fitted(roomForCells(size, n, n), 1, 1),
    n,
    n,
    sizes.length > 0 ? "column, level by level" : "column",
  );
  frame.add(silhouette(pattern));
  frame.add(line([0, 0, n, n, 0, n], [0, n, n, 0, n, 0], { colour: "rule", width: 1.5 }));
  let taken = 0;
  for (const count of sizes) {
    taken += count;
    frame.add(line([taken, taken, n], [n, n - taken, n - taken], { colour: "rule", dash: [3, 3] }));
  }
  return [frame];
}

function levelFrames(size: Size, { levels, sizes }: Triangle, [nx, ny]: readonly number[]): Frame[] {
  const frame = gridFrame(fitted(roomForCells(size, nx, ny, ABOVE_KEY), nx, ny), [nx, ny], "station");
  const last = Math.max(1, sizes.length);
  const shade = (level: number): number => (level ? (level - 1) / last : 1);
  frame.add({ kind: "picture", raster: levels!, ramp: "sequential", shade });
  const ticks = [...sizes.keys()]
    .filter((k) => k % Math.ceil(last / 6) === 0)
    .map((k) => ({ value: k / last, label: String(k + 1) }));
  return [frame, rampKey(size, "level", "sequential", [...ticks, { value: 1, label: "left" }])];
}
