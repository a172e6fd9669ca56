import { useEffect, useState, type ReactNode } from "react";
import { FIRST_STEP } from "../../experiment/shown.ts";
import { formatCount } from "../../numerics/format.ts";
import { asker } from "../live/loop.ts";
import { useShownScene } from "../live/shown.ts";
import { stepsOf } from "../live/run-scene.ts";
import type { Scene } from "../live/scene.ts";
import { AddPanel } from "../panels/AddPanel.tsx";
import { edit, useLab } from "../state/store.ts";
import { useShown } from "../state/view.ts";
import { PlayButton, Slider } from "../widgets/Slider.tsx";
import { Pill } from "../widgets/buttons.tsx";

export function StepBar(): ReactNode {
  const last = useShownScene(({ scene }) => scene.lastStep);
  const step = useLab(({ experiment }) => Math.min(experiment.view.step ?? FIRST_STEP, last));
  const slider = {
    label: "Step",
    value: step,
    range: { integer: true, slider: [0, Math.max(1, last)] },
    onChange: (to: number) => edit("view.step", to),
  } as const;
  const [hasStep, canAdd] = [useShown("step"), useShown("panels")];
  return (
    <div className="card step-bar" hidden={!hasStep && !canAdd}>
      {hasStep && (
        <>
          <PlayButton {...slider} />
          <span className="step">
            Step {formatCount(step)} of {formatCount(last)}
          </span>
          <Slider {...slider} />
        </>
      )}
      <Progress />
      {canAdd && <AddPanel />}
    </div>
  );
}

/** Work that ends sooner than this many milliseconds shows no progress. */
const BRIEF = 400;

function Progress(): ReactNode {
  const isBusy = useShownScene((shown) => shown.isBusy);
  const isDragging = useLab(({ gesture }) => gesture !== undefined);
  const hasStopped = useShownScene((shown) => shown.hasStopped);
  const [isLong, setLong] = useState(false);
  useEffect(() => {
    if (!isBusy || isDragging) return undefined;
    const timer = setTimeout(() => setLong(true), BRIEF);
    return () => {
      clearTimeout(timer);
      setLong(false);
    };
  }, [isBusy, isDragging]);
  const share = useShownScene(({ scene }) => (isLong ? shareDone(scene) : undefined));
  if (hasStopped && !isBusy) {
    return <Pill onClick={() => asker.resume()}>Solve again</Pill>;
  }
  return (
    isLong && (
      <>
        <progress aria-label="Progress" value={share} />
        <Pill onClick={() => asker.stop()}>Stop</Pill>
      </>
    )
  );
}

/** A run has come as far as its steps towards the limit, or its digits towards the tolerance. */
function shareDone({ problem, runs, progress, experiment: { stop } }: Scene): number | undefined {
  if (!problem || runs.every(({ state }) => state !== "solving")) return progress;
  const shares = runs.map((run) => {
    if (run.state !== "solving") return 1;
    const digits = Math.log(run.history?.residuals.at(-1) ?? 1) / Math.log(stop.tolerance);
    return run.solved ? 0 : Math.min(1, Math.max(stepsOf(run) / stop.maxIterations, digits) || 0);
  });
  return shares.reduce((sum, share) => sum + share, 0) / runs.length;
}
