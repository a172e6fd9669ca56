import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from "react";
import { panelsOf } from "../../experiment/shown.ts";
import type { Lesson } from "../../lessons/lesson.ts";
import { hasCode } from "../../numerics/core/code/script.ts";
import type { Figure } from "../figure/figure.ts";
import { Painter } from "../figure/painter.ts";
import { useScreen } from "../state/screen.ts";
import { paletteOf } from "../theme.ts";
import { computeOffstage } from "./offstage.ts";

const SIZE = { width: 330, height: 250, zoom: 1 };
const drawn = new WeakMap<Lesson, Figure>();

/** One panel of a lesson, computed here as it is there. */
export function Picture({ lesson }: { lesson: Lesson }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useScreen((screen) => screen.theme);
  const [figure, setFigure] = useState(drawn.get(lesson));
  useEffect(() => {
    if (drawn.has(lesson)) return undefined;
    const wanted = new AbortController();
    const step = lesson.stepAt(lesson.picture.index).step!;
    const { experiment } = step.move ?? step;
    const panel = lesson.picture.panel ?? panelsOf(step.experiment.view)[0];
    async function compute(): Promise<void> {
      // A card is not worth fetching the interpreter for.
      const runs = experiment.runs.filter((run) => !hasCode(run));
      const still = { ...experiment, runs, view: { ...experiment.view, controls: [] } };
      const { content } = await computeOffstage(still, wanted.signal, { id: panel, size: SIZE });
      if (content?.figure) drawn.set(lesson, content.figure);
      setFigure(content?.figure);
    }
    compute().catch((error: unknown) => wanted.signal.aborted || console.warn(error));
    return () => wanted.abort();
  }, [lesson]);
  useLayoutEffect(() => figure && new Painter().draw(canvas.current!, figure, paletteOf(theme)), [figure, theme]);
  return <canvas ref={canvas} role="img" aria-label={figure?.description ?? "A plot"} aria-busy={!figure} />;
}
