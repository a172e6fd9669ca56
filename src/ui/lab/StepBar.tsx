import type { ReactNode } from "react";
import { FIRST_STEP } from "../../experiment/shown.ts";
import { formatCount } from "../../numerics/format.ts";
import { useShownScene } from "../live/shown.ts";
import { AddPanel } from "../panels/AddPanel.tsx";
import { edit, useLab } from "../state/store.ts";
import { useShown } from "../state/view.ts";
import { PlayButton, Slider } from "../widgets/Slider.tsx";
import { Progress } from "./Progress.tsx";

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
