import type { RasterPicture } from "../../../numerics/core/picture.ts";
import { formatNumber } from "../../../numerics/format.ts";
import { relativeError } from "../../../numerics/linalg/values.ts";
import { Frame } from "../../figure/figure.ts";
import type { Box, Size } from "../../figure/layout.ts";
import { heading } from "../../figure/labels.ts";
import type { Colour } from "../../theme.ts";
import { namesOf } from "../callouts.ts";
import { cellColumns, tableOf } from "../columns.ts";
import type { PanelDescriptor } from "../panel.ts";
import { atStep } from "../shared.ts";

/** Room above a picture for its name, below it for its error, and beside it. */
const [ABOVE, BELOW, GAP] = [19, 19, 8];

interface Tile {
  readonly title: string;
  /** Where there is no room for the title. The last names its column of the table. */
  readonly shorter?: readonly string[];
  readonly colour: Colour;
  readonly picture?: RasterPicture;
  readonly note: string;
}

export const restorations: PanelDescriptor = {
  title: "Restorations",
  summary: "The sharp picture, the blurred data, and what each run has made of them by the chosen step.",
  kinds: ["deblurring"],

  prepare({ scene, size, ask }) {
    const { source, problem, runs } = scene;
    if (problem.kind !== "deblurring") return () => ({ message: "This panel is for the problem “Blurred picture”." });
    const originals = ask("originals", "originals", { source }, { lane: 0, family: "originals" });
    const answers = runs.map(
      (run) => run.solved && ask(`run ${run.index}`, "picture", atStep(scene, run), run.options),
    );
    return () => {
      if (!originals.output) return { message: originals.error };
      const { truth, data } = originals.output as Record<"truth" | "data", RasterPicture>;
      const errorOf = ({ raster: { cells } }: RasterPicture): string =>
        cells.length === truth.raster.cells.length
          ? `error ${formatNumber(relativeError({ re: cells }, { re: truth.raster.cells }))}`
          : "";
      const tiles: Tile[] = [
        { title: "Truth", colour: "ink", picture: truth, note: "" },
        { title: "Data b", colour: "ink", picture: data, note: errorOf(data) },
        ...runs.map(({ label, colour, solved }, i) => {
          const picture = solved?.status === "refused" ? undefined : (answers[i]?.output as RasterPicture | undefined);
          const note = picture ? errorOf(picture) : "";
          return { title: label, shorter: [...namesOf(runs)[i], `Run ${i + 1}`], colour, picture, note };
        }),
      ];
      const boxes = boxesFor(size, tiles.length, truth.raster.height / truth.raster.width);
      const description = tiles.map(({ title, note }) => (note ? `${title}: ${note}.` : `${title}.`)).join(" ");
      return {
        frames: tiles.map((tile, i) => frameOf(boxes[i], tile)),
        description,
        caption: `At step ${scene.step}, or a run's last. The error is the distance from the truth, over the truth's norm.`,
        table: () => {
          const levels = tiles.map(({ title, shorter, picture }) => [
            (shorter?.at(-1) ?? title).toLowerCase(),
            picture?.raster.cells,
          ]);
          return tableOf({ ...cellColumns(truth), ...Object.fromEntries(levels) });
        },
      };
    };
  },
};

/** In as many columns as make the pictures largest. */
function boxesFor({ width, height }: Size, count: number, aspect: number): Box[] {
  const widthWith = (columns: number): number =>
    Math.floor(
      Math.max(8, Math.min(width / columns - GAP, (height / Math.ceil(count / columns) - ABOVE - BELOW) / aspect)),
    );
  const widths = Array.from({ length: count }, (_, i) => widthWith(i + 1));
  const wide = Math.max(...widths);
  const [columns, tall] = [widths.indexOf(wide) + 1, Math.max(1, Math.round(wide * aspect))];
  const [across, down] = [Math.min(width / columns, 1.4 * wide + GAP), tall + ABOVE + BELOW];
  const margin = (height - Math.ceil(count / columns) * down) / 2;
  return widths.map((_, i) => {
    const left = Math.round((width - wide) / 2 + ((i % columns) - (columns - 1) / 2) * across);
    const top = Math.round(margin + Math.floor(i / columns) * down + ABOVE);
    return { left, right: left + wide, top, bottom: top + tall };
  });
}

function frameOf(box: Box, { title, shorter = [], colour, picture, note }: Tile): Frame {
  const frame = new Frame(box, { range: [0, 1], ticks: [] }, { range: [0, 1], ticks: [] });
  const [black, white] = picture?.range ?? [0, 1];
  const shade = (level: number): number => (level - black) / (white - black);
  if (picture) frame.add({ kind: "picture", raster: picture.raster, ramp: "grey", shade });
  frame.labels.push(heading(frame, { titles: [title, ...shorter], colour })[0]);
  frame.label(note, box.left, box.bottom + 9, { anchor: "left" });
  return frame;
}
