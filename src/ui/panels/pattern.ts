import { describeBand } from "../../experiment/diagnosis/matrix.ts";
import { formatCount, formatNumber, plural } from "../../numerics/format.ts";
import { extent } from "../../numerics/linalg/values.ts";
import { fitted } from "../figure/layout.ts";
import { line } from "../figure/marks.ts";
import { ABOVE_KEY, rampKey } from "../figure/raster.ts";
import { Scale } from "../figure/scale.ts";
import { entryColumns, tableOf } from "./columns.ts";
import { matrixFrame, roomForCells } from "./frames.ts";
import type { PanelDescriptor } from "./panel.ts";

export const pattern: PanelDescriptor = {
  title: "Matrix pattern",
  summary: "Where the entries of A are, shaded by their size.",

  prepare({ scene: { source, problem, selected }, size, ask }) {
    const { output: raster } = ask("pattern", "pattern", { source }, { lane: 0 });
    return () => {
      if (!raster) return {};
      const { rows, cols, nonzeros } = problem;
      const [least, greatest] = extent(raster.cells.filter((cell) => cell > 0));
      const shades = new Scale(least < greatest ? [least, greatest] : [greatest / 10, greatest], [0, 1], "log");
      const room = roomForCells(size, cols, rows, ABOVE_KEY);
      const frame = matrixFrame(fitted(room, Math.max(cols, rows / 4), Math.max(rows, cols / 4)), rows, cols);
      const shade = (value: number): number => (value > 0 ? shades.positionOf(value) : NaN);
      frame.add({ kind: "picture", raster, ramp: "ink", shade });
      frame.add(line([0, 0, cols, cols], [0, rows, rows, 0], { colour: "rule", width: 2 }));
      const { band, figures } = (rows === cols && selected?.design) || {};
      if (band !== undefined && band < rows) {
        // A cell further out, so that the outline does not hide what it encloses.
        const w = Math.min(rows, band + Math.max(1, rows / raster.width));
        const stroke = { colour: "run2", width: 1.5, name: "band" } as const;
        frame.add(line([w, rows, NaN, 0, rows - w], [rows, w, NaN, rows - w, 0], stroke));
      }
      const ticks = shades.range.map((end, value) => ({ value, label: formatNumber(end, 2) }));
      const caption = `${formatCount(rows)} × ${formatCount(cols)}, ${plural(nonzeros, "nonzero")}.`;
      const frames = greatest > 0 ? [frame, rampKey(size, "|entry|", "ink", ticks)] : [frame];
      return {
        frames,
        description: `The pattern of the matrix: ${caption}`,
        table: async (fetch) => tableOf(entryColumns(await fetch("entries", { source }))),
        caption:
          band !== undefined && figures
            ? describeBand(figures)
            : raster.width < cols || raster.height < rows
              ? `${caption} A cell shows the largest entry of a block.`
              : caption,
      };
    };
  },
};
