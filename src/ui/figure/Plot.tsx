import { memo, useLayoutEffect, useRef, useState, type MouseEvent, type ReactNode } from "react";
import type { Interval } from "../../numerics/linalg/values.ts";
import { useScreen } from "../state/screen.ts";
import { paletteOf, type Palette } from "../theme.ts";
import { Handles } from "./Handles.tsx";
import type { Figure } from "./figure.ts";
import { Painter } from "./painter.ts";
import { setAttributes, type Showing, type Shown } from "./showing.ts";

/** Plotly holds the page up for tens of milliseconds, so it waits until the user has paused. */
const SETTLE = 500;

type OnZoom = (ranges: Record<string, Interval> | undefined) => void;

/** Draws each figure on the canvas as it comes, and with Plotly once it has stayed. Returns a way to stop. */
function follow(
  plot: HTMLElement,
  showing: Showing,
  palette: Palette,
  onZoom: OnZoom,
  onFault: (fault: { error: unknown }) => void,
): () => void {
  const [canvas, plotly] = [plot.firstElementChild as HTMLCanvasElement, plot.lastElementChild as HTMLElement];
  const painter = new Painter();
  let settled: Figure | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function setSettled(figure: Figure | undefined): void {
    settled = figure;
    setAttributes(plot, { "data-settled": figure !== undefined });
    plotly.toggleAttribute("data-idle", !figure);
  }

  async function settle(figure: Figure): Promise<void> {
    const own = timer;
    const { drawWithPlotly } = await import("./plotly.ts");
    if (timer !== own) return;
    plotly.removeAttribute("data-idle");
    await drawWithPlotly(plotly, figure, palette, onZoom);
    if (timer === own) setSettled(figure);
  }

  function draw({ figure, isCurrent, isMoving }: Shown): void {
    clearTimeout(timer);
    timer = undefined;
    setAttributes(plot, { "aria-busy": !isCurrent });
    if (!figure || figure === settled) return;
    setSettled(undefined);
    setAttributes(plot, {
      "aria-label": figure.description,
      "data-clickable": figure.frames.some((frame) => frame.onClick),
    });
    const { width, height, zoom } = figure.size;
    setAttributes(canvas, { style: `width: ${width * zoom}px; height: ${height * zoom}px` });
    try {
      painter.draw(canvas, figure, palette);
    } catch (error) {
      onFault({ error });
    }
    // If Plotly cannot be had, the canvas simply stays.
    if (!isMoving) timer = setTimeout(() => void settle(figure).catch(console.warn), SETTLE);
  }

  draw(showing.getState());
  const stop = showing.subscribe(draw);
  return () => {
    stop();
    clearTimeout(timer);
    timer = undefined;
  };
}

/** React sets it up, and takes no part in a frame of a drag. */
export const Plot = memo(function Plot({ showing, onZoom }: { showing: Showing; onZoom: OnZoom }): ReactNode {
  const palette = paletteOf(useScreen((screen) => screen.theme));
  const plot = useRef<HTMLDivElement>(null);
  const [fault, setFault] = useState<{ error: unknown }>();
  useLayoutEffect(() => follow(plot.current!, showing, palette, onZoom, setFault), [showing, palette, onZoom]);
  if (fault) throw fault.error;

  function click({ currentTarget, clientX, clientY }: MouseEvent): void {
    const { figure } = showing.getState();
    if (!figure) return;
    const { left, top } = currentTarget.getBoundingClientRect();
    const [across, down] = [(clientX - left) / figure.size.zoom, (clientY - top) / figure.size.zoom];
    for (const frame of figure.frames) {
      const [x, y] = [frame.x.roundedAt(across, 1), frame.y.roundedAt(down, 1)];
      if (frame.x.contains(x) && frame.y.contains(y)) frame.onClick?.(x, y);
    }
  }

  return (
    <>
      <div className="plot" role="img" ref={plot} onClick={click} onDoubleClick={() => onZoom(undefined)}>
        <canvas />
        <div aria-hidden />
      </div>
      <Handles showing={showing} />
    </>
  );
});
