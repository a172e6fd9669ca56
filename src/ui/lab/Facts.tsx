import { useLayoutEffect, useRef, type ReactNode } from "react";
import { describeMatrix, describeNegatives, describeSpan } from "../../experiment/diagnosis/matrix.ts";
import type { Raster } from "../../experiment/running/pictures.ts";
import type { ProblemSummary } from "../../experiment/running/summary.ts";
import { formatCount, plural } from "../../numerics/format.ts";
import { paintRaster, silhouette } from "../figure/raster.ts";
import { identityOf } from "../live/answers.ts";
import { useShownScene } from "../live/shown.ts";
import type { Scene } from "../live/scene.ts";
import { createMemo } from "../memo.ts";
import { addPanel } from "../panels/Panels.tsx";
import { useScreen } from "../state/screen.ts";
import { paletteOf } from "../theme.ts";

const kept = createMemo<string>();

function factsOf(scene: Scene): string {
  const { spectrum, examined: problem = scene.problem } = scene;
  if (!problem) return scene.selected?.state === "solving" ? "Building the matrix…" : "";
  return kept(problem, String(spectrum && identityOf(spectrum)), () => describe(problem, scene));
}

function describe(problem: ProblemSummary, { spectrum }: Scene): string {
  const { rows, cols, nonzeros, grid, regime, notes = [] } = problem;
  const size = rows === cols ? `n = ${formatCount(rows)}` : `${formatCount(rows)} × ${formatCount(cols)}`;
  const kind = describeMatrix(problem, spectrum);
  const lines = grid ? [`${size} · ${kind}`] : [`${size} · ${plural(nonzeros, "nonzero")}`, kind];
  if (spectrum) lines.push(describeSpan(problem, spectrum));
  const negatives = spectrum && describeNegatives(problem, spectrum);
  return [...lines, [negatives, regime].filter(Boolean).join(" · "), ...notes].filter(Boolean).join("\n");
}

/** What the matrix is, as found from its entries and its spectrum. */
export function Facts(): ReactNode {
  const text = useShownScene(({ scene }) => factsOf(scene));
  const pattern = useShownScene(({ scene }) => scene.pattern);
  const isComplete = useShownScene(({ scene, isBusy }) => scene.spectrum !== undefined || !isBusy);
  // While the facts are found anew they keep their room, or the controls below would jump.
  const box = useRef<HTMLDivElement>(null);
  const height = useRef(0);
  useLayoutEffect(() => {
    box.current!.style.minHeight = isComplete || height.current === 0 ? "" : `${height.current}px`;
    if (isComplete) height.current = box.current!.getBoundingClientRect().height;
  }, [text, pattern, isComplete]);
  return (
    <div className="facts" ref={box}>
      {pattern && <Thumbnail pattern={pattern} />}
      <p className="note">{text}</p>
    </div>
  );
}

function Thumbnail({ pattern }: { pattern: Raster }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useScreen((screen) => screen.theme);
  useLayoutEffect(() => {
    const painted = paintRaster(silhouette(pattern), paletteOf(theme));
    Object.assign(canvas.current!, { width: pattern.width, height: pattern.height })
      .getContext("2d")!
      .drawImage(painted, 0, 0);
  }, [pattern, theme]);
  return (
    <button
      type="button"
      className="thumbnail"
      aria-label="Matrix pattern: show it in a panel"
      title="Show the pattern in a panel"
      onClick={() => addPanel("pattern")}
    >
      <canvas ref={canvas} style={{ imageRendering: pattern.width < 70 ? "pixelated" : "auto" }} />
    </button>
  );
}
