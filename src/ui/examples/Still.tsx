import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from "react";
import type { Experiment } from "../../experiment/experiment.ts";
import type { PanelId } from "../../experiment/schema/view.ts";
import type { Figure } from "../figure/figure.ts";
import { Painter } from "../figure/painter.ts";
import { computeOffstage } from "../live/compute-offstage.ts";
import { useScreen } from "../state/screen.ts";
import { paletteOf } from "../theme.ts";

const SIZE = { width: 330, height: 250, zoom: 1 };
const drawn = new WeakMap<object, Figure>();

interface StillProps<Subject> {
  /** Its picture is kept for as long as it lives. */
  readonly subject: Subject;
  readonly sceneOf: (subject: Subject) => { readonly experiment: Experiment; readonly panel: PanelId };
}

/** One panel of an experiment, computed here as it is in the lab, once it is about to be seen. */
export function Still<Subject extends object>({ subject, sceneOf }: StillProps<Subject>): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useScreen((screen) => screen.theme);
  const [figure, setFigure] = useState(drawn.get(subject));
  useEffect(() => {
    if (drawn.has(subject)) return undefined;
    const wanted = new AbortController();
    async function compute(): Promise<void> {
      const { experiment, panel } = sceneOf(subject);
      const still = { ...experiment, view: { ...experiment.view, controls: [] } };
      const { content } = await computeOffstage(still, wanted.signal, { id: panel, size: SIZE });
      if (content?.figure) drawn.set(subject, content.figure);
      setFigure(content?.figure);
    }
    const sight = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      sight.disconnect();
      compute().catch((error: unknown) => wanted.signal.aborted || console.warn(error));
    });
    sight.observe(canvas.current!);
    return () => (sight.disconnect(), wanted.abort());
  }, [subject, sceneOf]);
  useLayoutEffect(() => figure && new Painter().draw(canvas.current!, figure, paletteOf(theme)), [figure, theme]);
  return <canvas ref={canvas} role="img" aria-label={figure?.description ?? "A plot"} aria-busy={!figure} />;
}
