import type { PanelId } from "../../../experiment/schema/view.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Figure } from "../../figure/figure.ts";
import type { Size } from "../../figure/layout.ts";
import { toPlotly } from "../../figure/plotly-figure.ts";
import { useShownScene } from "../../live/shown.ts";
import type { RunScene } from "../../live/run-scene.ts";
import type { Scene } from "../../live/scene.ts";
import type { PanelContent } from "../../panels/panel.ts";
import { PANELS } from "../../panels/registry.ts";
import { paletteOf } from "../../theme.ts";
import { systemOf } from "../titles.ts";
import { redraw } from "./redraw.ts";
import { element, SLIDE_FONT, textAt, widthOf, wrap, xmlSafe, type Type } from "./svg.ts";

const PALETTE = paletteOf("light");
const [MARGIN, GAP, LEADING, SWATCH] = [32, 36, 1.35, 60];
const TITLE: Type = { size: 28, colour: PALETTE.ink, isBold: true };
const LEGEND: Type = { size: 22, colour: PALETTE.ink };
const NOTE: Type = { size: 19, colour: PALETTE.muted };

/** A drawing that grows downwards. */
interface Block {
  readonly nodes: Node[];
  readonly height: number;
}

function stack(blocks: readonly Block[], gap = 0): Block {
  let top = 0;
  const nodes = blocks.map(({ nodes: inner, height }) => {
    const group = element("g", { transform: `translate(0 ${top})` }, ...inner);
    top += height + gap;
    return group;
  });
  return { nodes, height: Math.max(0, top - gap) };
}

/** Side by side, each after the width of the one before. */
function row(blocks: readonly Block[], width: number): Block {
  const nodes = blocks.map((block, i) =>
    element("g", { transform: `translate(${i * (width + GAP)} 0)` }, ...block.nodes),
  );
  return { nodes, height: Math.max(...blocks.map(({ height }) => height)) };
}

function inRows<T>(items: readonly T[], columns: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / columns) }, (_, i) =>
    items.slice(i * columns, (i + 1) * columns),
  );
}

function paragraph(text: string, type: Type, width: number, indent = 0): Block {
  const lines = wrap(text, type, width - indent);
  const nodes = lines.map((line, i) => textAt(indent, type.size * (1 + i * LEADING), line, type));
  return { nodes, height: Math.ceil(lines.length * LEADING * type.size) };
}

async function plotOf(figure: Figure): Promise<Block> {
  const { Plotly } = await import("../../figure/plotly.ts");
  const { data, layout } = toPlotly(figure, PALETTE);
  // Plotly drops points that a screen would not miss, and an enlarged slide would.
  const exact = data.map((trace) => ("line" in trace ? { ...trace, line: { ...trace.line, simplify: false } } : trace));
  const plot = { data: exact as typeof data, layout: { ...layout, font: { ...layout.font, family: SLIDE_FONT } } };
  const url = await Plotly.toImage(plot, { format: "svg", width: layout.width!, height: layout.height! });
  const markup = xmlSafe(decodeURIComponent(url.slice(url.indexOf(",") + 1)));
  const { childNodes } = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  const description = element("desc", {}, figure.description);
  return { nodes: [element("g", { class: "figure" }, description, ...childNodes)], height: layout.height! };
}

/** The runs whose colours the figure uses. A picture of one run has colours of its own. */
function runsIn(id: PanelId, { frames }: Figure, { runs, selected }: Scene): RunScene[] {
  const colours = frames.flatMap(({ marks }) => marks.map((mark) => "colour" in mark && mark.colour));
  const drawn = runs.filter(({ colour }) => colours.includes(colour));
  return drawn.length > 0 || !selected || id === "pattern" ? drawn : [selected];
}

function legendOf(runs: readonly RunScene[], width: number): Block {
  const textOf = ({ index, label }: RunScene): string => `${index + 1}: ${label}`;
  const each = Math.min(width, SWATCH + 1 + Math.max(...runs.map((run) => widthOf(textOf(run), LEGEND))));
  const entries = runs.map((run): Block => {
    const { nodes, height } = paragraph(textOf(run), LEGEND, each, SWATCH);
    const swatch = element("path", {
      d: `M0 ${0.66 * LEGEND.size}h${SWATCH - 10}`,
      stroke: PALETTE[run.colour],
      "stroke-width": 4,
      "stroke-dasharray": run.dash.map((length) => 1.75 * length).join(" ") || "none",
    });
    return { nodes: [swatch, ...nodes], height };
  });
  const { nodes, height } = stack(
    inRows(entries, Math.floor((width + GAP) / (each + GAP))).map((some) => row(some, each)),
  );
  return { nodes: [element("g", { class: "legend" }, ...nodes)], height };
}

/** The title says what the tabs would, unless an axis does. */
function titleOf(id: PanelId, { tabs }: PanelContent, width: number): string {
  const { title } = PANELS[id];
  const tab = id !== "convergence" && tabs?.options[tabs.value];
  const longer = tab && !title.startsWith(tab) && `${title}: ${tab[0].toLowerCase()}${tab.slice(1)}`;
  return longer && wrap(longer, TITLE, width).length <= 2 ? longer : title;
}

/** Sizes of one plot. A picture keeps its shape, so more width would be wasted on it. */
function layoutOf(ids: readonly PanelId[]): Size & { columns: number } {
  const count = ids.length;
  if (count === 2 || count === 4) return { columns: 2, width: 840, height: count === 2 ? 620 : 440, zoom: 1.75 };
  if (count > 1) return { columns: count > 6 ? 4 : 3, width: 600, height: count === 3 ? 620 : 520, zoom: 1.75 };
  const { figure } = useShownScene.getState().contents[ids[0]] ?? {};
  const isPicture = figure?.frames[0].marks.some(({ kind }) => kind === "picture");
  return { columns: 1, zoom: 2, ...(isPicture ? { width: 820, height: 720 } : { width: 1216, height: 520 }) };
}

/** Panels with their titles, captions and one legend, on white. Whatever the screen, the slide is the same. */
export async function slideOf(ids: readonly PanelId[], scene: Scene, signal: AbortSignal): Promise<SVGElement> {
  const { columns, width, height, zoom } = layoutOf(ids);
  const size = { width: width / zoom, height: height / zoom, zoom };
  const panels: { title: Block; body: Block; runs: RunScene[] }[] = [];
  for (const id of ids) {
    // The step is marked on the curves only for the sake of the panels beside them.
    const step = id === "convergence" && ids.length === 1 ? Number.MAX_SAFE_INTEGER : scene.step;
    const content = await redraw(id, { ...scene, step }, size, signal);
    const { figure, message = "" } = content;
    const caption = content.caption || (id === "convergence" && ids.length > 1 ? `Dots mark step ${step}.` : "");
    if (!figure && ids.length === 1) throw new InputError(`${PANELS[id].title} has no plot to export. ${message}`);
    panels.push({
      title: paragraph(titleOf(id, content, width), TITLE, width),
      body: stack(
        [figure ? await plotOf(figure) : paragraph(message, NOTE, width), paragraph(caption, NOTE, width)],
        4,
      ),
      runs: figure ? runsIn(id, figure, scene) : [],
    });
  }
  const whole = columns * (width + GAP) - GAP;
  const rows = inRows(panels, columns).map((some) =>
    stack(
      (["title", "body"] as const).map((part) =>
        row(
          some.map((panel) => panel[part]),
          width,
        ),
      ),
      10,
    ),
  );
  const runs = scene.runs.filter((run) => panels.some((panel) => panel.runs.includes(run)));
  const foot = stack([legendOf(runs, whole), paragraph(systemOf(scene), NOTE, whole)], 8);
  const sheet = stack([...rows, foot], 16);
  const box = { width: whole + 2 * MARGIN, height: Math.ceil(sheet.height + 1.5 * MARGIN) };
  return element(
    "svg",
    { ...box, viewBox: `0 0 ${box.width} ${box.height}`, "font-family": SLIDE_FONT },
    element("title", {}, ids.map((id) => PANELS[id].title).join(", ")),
    element("rect", { ...box, fill: PALETTE.paper }),
    element("g", { transform: `translate(${MARGIN} ${0.75 * MARGIN})` }, ...sheet.nodes),
  );
}
