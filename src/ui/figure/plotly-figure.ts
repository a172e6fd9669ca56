import type { Data, Layout } from "plotly.js";
import { formatNumber } from "../../numerics/format.ts";
import { FONT, type Palette } from "../theme.ts";
import type { Axis, Figure, Frame, Label, Mark, Picture } from "./figure.ts";
import { cssColour } from "./paint.ts";
import { paintRaster } from "./raster.ts";
import { FONT_SIZE, runsOf } from "./text.ts";

/** Plotly reads text as HTML, and a label must stay the text that the user typed. */
function toMarkup(text: string): string {
  const escaped = (part: string): string =>
    part.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("$", "&#36;");
  return runsOf(text)
    .map((run) => (run.shift ? `<${run.shift}>${escaped(run.text)}</${run.shift}>` : escaped(run.text)))
    .join("");
}

/** Plotly has linear and logarithmic axes. A stretched one is linear in its straightened coordinate. */
function coordinate(axis: Axis, value: number): number | null {
  if (Number.isNaN(value)) return null;
  const position = axis.positionOf(value);
  const inReach =
    Math.abs(position) < 2e4 && !(axis.kind === "log" && value <= 0)
      ? value
      : Math.max(axis.valueAt(position), axis.kind === "log" ? 1e-300 : -Infinity);
  return typeof axis.kind === "object" ? axis.straighten(inReach) : inReach;
}

const SYMBOLS = { disc: "circle", ring: "circle-open", cross: "x-thin-open", up: "triangle-up", down: "triangle-down" };

function traceOf(frame: Frame, mark: Exclude<Mark, Picture>, palette: Palette, zoom: number): object {
  const color = cssColour(mark, palette);
  const hint = (i: number): string =>
    (mark.kind === "dots" && mark.hints?.[i]) ||
    `${mark.name}\n${formatNumber(mark.x[i], 4)}, ${formatNumber(mark.y[i], 4)}`;
  const common = {
    type: "scatter",
    x: Array.from(mark.x, (value) => coordinate(frame.x, value)),
    y: Array.from(mark.y, (value) => coordinate(frame.y, value)),
    name: mark.name && toMarkup(mark.name),
    hoverinfo: mark.name ? "text" : "skip",
    hovertext: mark.name && Array.from(mark.x, (_, i) => toMarkup(hint(i)).replaceAll("\n", "<br>")),
  };
  if (mark.kind === "area") return { ...common, mode: "none", fill: "toself", fillcolor: color };
  if (mark.kind === "dots") {
    const marker = {
      color,
      symbol: SYMBOLS[mark.shape],
      size: 2 * mark.radius * zoom,
      line: { width: SYMBOLS[mark.shape].endsWith("open") ? 1.5 * zoom : 0 },
    };
    return { ...common, mode: "markers", marker };
  }
  const dash = mark.dash?.length ? mark.dash.map((length) => `${length * zoom}px`).join(",") : "solid";
  return { ...common, mode: "lines", line: { color, width: mark.width * zoom, dash } };
}

function axisOf(axis: Axis, palette: Palette, zoom: number): object {
  return {
    type: axis.kind === "log" ? "log" : "linear",
    range: axis.range.map((end) => axis.straighten(end)),
    fixedrange: !axis.options.name,
    tickmode: "array",
    tickvals: axis.ticks.map(({ value }) => coordinate(axis, value)),
    ticktext: axis.ticks.map(({ label }) => toMarkup(label)),
    tickangle: 0,
    ticklabelstandoff: Math.round(4 * zoom),
    ticklabeloverflow: "allow",
    showgrid: axis.options.hasGrid ?? false,
    gridcolor: palette.grid,
    zeroline: false,
    showline: false,
    linecolor: palette.rule,
    automargin: false,
  };
}

function annotationOf(
  { text, x, y, colour, anchor, isBold, isUpright, isBacked, scale = 1 }: Label,
  { size }: Figure,
  palette: Palette,
): object {
  return {
    text: toMarkup(text),
    xref: "paper",
    yref: "paper",
    x: x / size.width,
    y: 1 - y / size.height,
    xanchor: anchor,
    yanchor: "middle",
    textangle: isUpright ? -90 : 0,
    showarrow: false,
    borderpad: 0,
    borderwidth: 0,
    bgcolor: isBacked ? cssColour({ colour: "paper", opacity: 0.8 }, palette) : undefined,
    font: { color: palette[colour], weight: isBold ? 600 : 400, size: scale * FONT_SIZE * size.zoom },
  };
}

/** Browsers blur an image that they enlarge, so the cells are enlarged first. */
function imageOf(mark: Picture, { box }: Frame, { size }: Figure, palette: Palette): object {
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const canvas = Object.assign(document.createElement("canvas"), {
    width: 2 * width * size.zoom,
    height: 2 * height * size.zoom,
  });
  const pen = Object.assign(canvas.getContext("2d")!, { imageSmoothingEnabled: false });
  pen.drawImage(paintRaster(mark, palette), 0, 0, canvas.width, canvas.height);
  const place = {
    x: box.left / size.width,
    y: 1 - box.top / size.height,
    sizex: width / size.width,
    sizey: height / size.height,
  };
  return { source: canvas.toDataURL(), xref: "paper", yref: "paper", ...place, sizing: "stretch", layer: "below" };
}

export function toPlotly(figure: Figure, palette: Palette): { data: Data[]; layout: Partial<Layout> } {
  const { width, height, zoom } = figure.size;
  const [data, images, axes]: [object[], object[], Record<string, object>] = [[], [], {}];
  figure.frames.forEach((frame, i) => {
    const [suffix, { left, right, top, bottom }] = [i === 0 ? "" : i + 1, frame.box];
    axes[`xaxis${suffix}`] = {
      ...axisOf(frame.x, palette, zoom),
      anchor: `y${suffix}`,
      domain: [left / width, right / width],
      showline: true,
    };
    axes[`yaxis${suffix}`] = {
      ...axisOf(frame.y, palette, zoom),
      anchor: `x${suffix}`,
      domain: [1 - bottom / height, 1 - top / height],
    };
    const refs = { xaxis: `x${suffix}`, yaxis: `y${suffix}` };
    // Plotly leaves out the axes of a frame without a trace.
    data.push({ type: "scatter", x: [], y: [], ...refs });
    for (const mark of frame.marks) {
      if (mark.kind === "picture") images.push(imageOf(mark, frame, figure, palette));
      else if (mark.x.length > 0) data.push({ ...traceOf(frame, mark, palette, zoom), ...refs });
    }
  });
  const labels = figure.frames.flatMap((frame) => frame.labels).filter(({ text }) => text);
  const layout = {
    width: width * zoom,
    height: height * zoom,
    margin: { l: 0, r: 0, t: 0, b: 0 },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    font: { family: FONT, size: FONT_SIZE * zoom, color: palette.muted },
    showlegend: false,
    hovermode: "closest",
    hoverlabel: {
      bgcolor: palette.paper,
      bordercolor: palette.rule,
      font: { family: FONT, color: palette.ink, size: FONT_SIZE * zoom },
    },
    annotations: labels.map((label) => annotationOf(label, figure, palette)),
    images,
    ...axes,
  };
  return { data: data as Data[], layout: layout as Partial<Layout> };
}
