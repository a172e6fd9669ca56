import type { ReactNode } from "react";
import type { Experiment } from "../../experiment/experiment.ts";
import type { PanelId } from "../../experiment/schema/view.ts";
import { panelsOf } from "../../experiment/shown.ts";
import type { Lesson } from "../../lessons/lesson.ts";
import { Still } from "../examples/Still.tsx";

function sceneOf({ picture, stepAt }: Lesson): { experiment: Experiment; panel: PanelId } {
  const step = stepAt(picture.index).step!;
  return { experiment: (step.move ?? step).experiment, panel: picture.panel ?? panelsOf(step.experiment.view)[0] };
}

export function Picture({ lesson }: { lesson: Lesson }): ReactNode {
  return <Still subject={lesson} sceneOf={sceneOf} />;
}
