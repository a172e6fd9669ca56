// A matrix on the left, and its factors on the right.
import type { Compared, Unfactored, Window } from "../../../experiment/running/factor-picture.ts";
import type { Spec } from "../../../numerics/core/parameters.ts";
import type { Raster } from "../../../numerics/core/picture.ts";
import { formatCount, formatNumber, plural } from "../../../numerics/format.ts";
import { Frame, type Ramp } from "../../figure/figure.ts";
import type { Box, Size } from "../../figure/layout.ts";
import { line } from "../../figure/marks.ts";
import { LINE, textWidth } from "../../figure/text.ts";
import type { Colour } from "../../theme.ts";
import { entryColumns, tableOf } from "../columns.ts";
import { viewChoice } from "../options.ts";
import { captionFor, sentences, type PanelContent, type PanelContext } from "../panel.ts";

/** So many rows are drawn entry by entry in a panel of any size. */
const CLOSE_UP = 100;
const MOST_CELLS = 256;
/** Pixels: between the squares, and for the words over and under them. */
const [GAP, OVER, UNDER] = [14, LINE + 4, 2 * LINE + 12];

function squaresIn({ width, height }: Size): Box[] {
  const side = Math.max(8, Math.floor(Math.min((width - GAP - 8) / 2, height - OVER - UNDER)));
  const top = Math.round((height + OVER - UNDER - side) / 2);
  return [(width - GAP) / 2 - side, (width + GAP) / 2]
    .map(Math.round)
    .map((left) => ({ left, right: left + side, top, bottom: top + side }));
}

export function windowOf({ scene: { problem, experiment }, size }: PanelContext): Window {
  const [n, rows, [{ left, right }]] = [problem.cols, experiment.view.factor?.rows ?? "all", squaresIn(size)];
  const count = rows === "all" ? n : Math.min(n, CLOSE_UP);
  // A cell of under two pixels is hard to see. They come in steps, so that a resize seldom asks again.
  const cells = Math.min(MOST_CELLS, Math.max(CLOSE_UP, 32 * Math.floor(((right - left) * size.zoom) / 64)));
  return { from: rows === "last" ? n - count : 0, count, cells };
}

function square(box: Box, { from, count }: Window, title: string, raster?: Raster, ramp: Ramp = "fill"): Frame {
  const frame = new Frame(box, { range: [0, 1], ticks: [] }, { range: [0, 1], ticks: [] });
  if (raster) frame.add({ kind: "picture", raster, ramp, shade: (share) => share });
  frame.add(line([0, 0, 1, 1, 0], [0, 1, 1, 0, 0], { colour: "rule", width: 1.5 }));
  frame.label(title, (box.left + box.right) / 2, box.top - OVER / 2);
  const level = box.bottom + LINE / 2 + 3;
  frame.label(formatCount(from + 1), box.left, level, { anchor: "left", colour: "muted" });
  frame.label(formatCount(from + count), box.right, level, { anchor: "right", colour: "muted" });
  return frame;
}

/** Centred under both squares. */
function addKey(frame: Frame, { width }: Size, entries: readonly (readonly [string, Colour])[]): void {
  const widths = entries.map(([text]) => textWidth(`■ ${text}`) + GAP);
  let left = (width + GAP - widths.reduce((sum, each) => sum + each, 0)) / 2;
  entries.forEach(([text, colour], i) => {
    frame.label(`■ ${text}`, left, frame.box.bottom + UNDER - LINE / 2 - 2, { anchor: "left", colour });
    left += widths[i];
  });
}

function countsOf({ entries, fill, added, dropped }: Compared, name: string, A: string): string {
  const lost = dropped > 0 ? `, ${formatCount(dropped)} of ${A}'s dropped` : "";
  return `${name} keeps ${plural(entries, "entry", "entries")} (fill ${formatNumber(fill)}): ${added > 0 ? formatCount(added) : "none"} new${lost}.`;
}

export function drawPair(
  { scene: { source, problem, experiment }, size }: PanelContext,
  picture: Compared | Unfactored,
  preconditioner: Spec,
  name: string,
): PanelContent {
  const [{ window, matrix }, [left, right]] = [picture, squaresIn(size)];
  const A = problem.kind === "least-squares" ? "AᴴA" : "A";
  const parts = { all: "All rows", first: `First ${CLOSE_UP}`, last: `Last ${CLOSE_UP}` };
  const rows = experiment.view.factor?.rows ?? "all";
  const tabs = problem.cols > CLOSE_UP ? viewChoice("Rows", "factor.rows", rows, parts) : undefined;
  if (picture.kind === "refused") {
    const frames = [square(left, window, `${A} as given`, matrix, "fault"), square(right, window, "No factors")];
    frames[1].label("refused", (right.left + right.right) / 2, (right.top + right.bottom) / 2, { colour: "danger" });
    const zeros = picture.zeros > 0 && plural(picture.zeros, "diagonal zero");
    addKey(frames[0], size, [["entries", "run1"], ...(zeros ? [[zeros, "danger"] as const] : [])]);
    return {
      tabs,
      frames,
      description: sentences(`The pattern of ${A}${zeros ? `, with ${zeros}` : ""}.`, picture.message),
      caption: captionFor(size, picture.message.split(/(?<=\.) (?=[A-Z])/)),
      table: async (fetch) => tableOf(entryColumns(await fetch("entries", { source }))),
    };
  }
  const frames = [
    square(left, window, `${A} as factored`, matrix),
    square(right, window, "Both factors", picture.factors),
  ];
  addKey(frames[0], size, [
    [`as in ${A}`, "run1"],
    ["new: fill-in", "run2"],
  ]);
  const counts = countsOf(picture, name, A);
  return {
    tabs,
    frames,
    description: `The pattern of ${A} as it was factored, beside that of the factors. ${counts}`,
    caption: captionFor(size, [
      counts,
      ...(window.count > window.cells && picture.added > 0 ? ["Colours blend in a shared cell."] : []),
    ]),
    async table(fetch) {
      const all = Object.entries(await fetch("factor-entries", { source, preconditioner }));
      return tableOf(...all.map(([part, entries]) => ({ part, ...entryColumns(entries) })));
    },
  };
}
