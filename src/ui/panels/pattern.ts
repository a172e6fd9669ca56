import { formatCount, formatNumber, plural } from "../../numerics/format.ts";
import { extent } from "../../numerics/linalg/values.ts";
import { Frame } from "../figure/figure.ts";
import { AXES, boxOf, fitted, inset } from "../figure/layout.ts";
import { line } from "../figure/marks.ts";
import { KEY_HEIGHT, rampKey } from "../figure/raster.ts";
import { Scale } from "../figure/scale.ts";
import { entryColumns, tableOf } from "./columns.ts";
import type { PanelDescriptor } from "./panel.ts";

export const pattern: PanelDescriptor = {
  id: "pattern",
  title: "Matrix pattern",
  summary: "Where the entries of A are, shaded by their size.",

  prepare({ scene: { source, problem, selected }, size, ask }) {
    const { output: raster } = ask("pattern", "pattern", { source: source! }, { lane: 0 });
    return () => {
      if (!raster || !problem) return {};
      const { rows, cols, nonzeros } = problem;
      const [least, greatest] = extent(raster.cells.filter((cell) => cell > 0));
      const shades = new Scale(least < greatest ? [least, greatest] : [greatest / 10, greatest], [0, 1], "log");
      const room = inset(boxOf(size), { ...AXES, bottom: AXES.bottom + KEY_HEIGHT - 4 });
      const tick = (at: number, count: number): { value: number; label: string } => ({
        value: at,
        label: formatCount(count),
      });
      const frame = new Frame(
        fitted(room, Math.max(cols, rows / 4), Math.max(rows, cols / 4)),
        { range: [0, cols], ticks: [tick(0.5, 1), tick(cols - 0.5, cols)], title: "column" },
        { range: [0, rows], ticks: [tick(rows - 0.5, 1), tick(0.5, rows)], title: "row" },
      );
      frame.add({
        kind: "picture",
        raster,
        ramp: "ink",
        shade: (value) => (value > 0 ? shades.positionOf(value) : NaN),
      });
      frame.add(line([0, 0, cols, cols], [0, rows, rows, 0], { colour: "rule", width: 2 }));
      const { band, figures } = (rows === cols && selected?.design) || {};
      if (band !== undefined && band < rows) {
        // A cell further out, so that the outline does not hide what it encloses.
        const w = Math.min(rows, band + Math.max(1, rows / raster.width));
        const [x, y] = [
          [w, rows, NaN, 0, rows - w],
          [rows, w, NaN, rows - w, 0],
        ];
        frame.add(line(x, y, { colour: "run2", width: 1.5, name: "band" }));
      }
      const ticks = shades.range.map((end, value) => ({ value, label: formatNumber(end, 2) }));
      const caption = `${formatCount(rows)} × ${formatCount(cols)}, ${plural(nonzeros, "nonzero")}.`;
      const frames = greatest > 0 ? [frame, rampKey(boxOf(size), "|entry|", "ink", ticks)] : [frame];
      return {
        figure: { size, frames, description: `The pattern of the matrix: ${caption}` },
        table: async (fetch) => tableOf(entryColumns(await fetch("entries", { source: source! }))),
        caption:
          band !== undefined && figures
            ? bandCaption(figures)
            : raster.width < cols || raster.height < rows
              ? `${caption} A cell shows the largest entry of a block.`
              : caption,
      };
    };
  },
};

function bandCaption({ outside, sigmaMin, normOutside }: Readonly<Record<string, number>>): string {
  const share = `The band M leaves out ${formatNumber(100 * outside)}% of the Frobenius norm of A.`;
  return sigmaMin > normOutside ? `${share} ‖M⁻¹‖‖A − M‖ < 1, so even its plain iteration converges.` : share;
}
