import { useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from "react";
import { isSame, type Experiment } from "../../../experiment/experiment.ts";
import { differences, hasReached } from "../../../lessons/changes.ts";
import type { Step } from "../../../lessons/lesson.ts";
import type { StepProgress } from "../../../lessons/progress.ts";
import { keptWork, workOnScreen } from "../../../lessons/work.ts";
import { scriptAt, scriptsOf } from "../../code/scripts.ts";
import { makeWay } from "../../code/texts.ts";
import { Controls } from "../../lab/Lab.tsx";
import { StepBar } from "../../lab/StepBar.tsx";
import { blockPriceOf, priceOf } from "../../panels/costs.ts";
import { currentExperiment, replace, useLab } from "../../state/store.ts";
import { TextButton } from "../../widgets/buttons.tsx";
import { NumberRow } from "../../widgets/rows.tsx";
import { showStep, useBorrower } from "../borrow.ts";
import { offerUndo } from "../undo.ts";
import { Goals } from "./Goals.tsx";
import { useWhen } from "./when.ts";

export interface StepProps {
  readonly step: Step;
  readonly progress: StepProgress;
  readonly record: (news: StepProgress) => void;
}

/** In the lab this slider is in a panel. */
function Price({ of }: { of: typeof priceOf }): ReactNode {
  const { label, value, range, set } = of(useLab((lab) => lab.experiment));
  return <NumberRow label={label} value={value} range={range} onChange={set} isMain movesAxes />;
}

const isInLab = (step: Step): boolean => useBorrower.getState().step === step;

/** Records a challenge's work as it changes. Returns a way to say that the stored solution is shown, which is no work. */
function useKeptWork({ step, progress, record }: StepProps): (isShown: boolean) => void {
  const isGivenAway = useRef(false);
  const keep = useEffectEvent((experiment: Experiment) => {
    const { changes } = workOnScreen(step, experiment);
    if (isGivenAway.current && isSame(changes, workOnScreen(step, step.move!.experiment).changes)) return;
    if (!isSame(changes, progress.work ?? {})) record({ work: Object.keys(changes).length > 0 ? changes : undefined });
  });
  // A layout effect ends before the next step takes the lab.
  useLayoutEffect(
    () =>
      step.goals &&
      useLab.subscribe(({ experiment, gesture, past, future }, before) => {
        // What opens a step leaves nothing to undo or redo. A drag is recorded at its end.
        const isEdit = past.length + future.length > 0 && (experiment !== before.experiment || before.gesture);
        if (isEdit && !gesture && isInLab(step)) keep(experiment);
      }),
    [step],
  );
  return (isShown) => void (isGivenAway.current = isShown);
}

/** The step's controls, which stay in view as the text scrolls. */
export function Bench(props: StepProps): ReactNode {
  const { step, progress, record } = props;
  const { experiment: start, move, goals, task } = step;
  const isChanged = useLab(({ experiment }) => experiment !== start);
  const isExact = useLab(({ experiment }) => move && differences(move.experiment, experiment).length === 0);
  const isTried = useLab(({ experiment, gesture }) => !gesture && move && hasReached(start, experiment, move.changes));
  /** While the solution has taken its place: the student's own work. */
  const [setAside, putAside] = useState<Pick<StepProgress, "work">>();
  const tellShown = useKeptWork(props);
  useWhen(isTried === true && !goals, () => progress.isDone || record({ isExplained: true, isDone: true }));

  function show(): void {
    tellShown(move !== undefined);
    if (move) replace(move.experiment);
    putAside(setAside ?? { work: progress.work });
    record({ isExplained: true, ...(!goals && { isDone: true }) });
  }
  function goBackTo({ work }: Pick<StepProgress, "work">): void {
    tellShown(false);
    putAside(undefined);
    if (goals) record({ work });
    if (isInLab(step)) replace(keptWork(step, work ?? {}));
  }
  function restart(): void {
    const { work } = setAside ?? progress;
    for (const script of scriptsOf(currentExperiment())) makeWay(script, scriptAt(start, script.path)?.code ?? "");
    goBackTo({});
    showStep(step);
    if (Object.keys(work ?? {}).some((path) => path.endsWith(".code")))
      offerUndo("Your code has been reset.", () => goBackTo({ work }));
  }
  const showing = goals ? "Show a solution" : progress.isExplained ? "Match the text" : "Show me";
  return (
    <div className="bench" role="group" aria-label="Controls" data-is-full={!start.view.controls}>
      <Controls />
      <StepBar />
      {start.view.controls?.includes("price") && <Price of={priceOf} />}
      {start.view.controls?.includes("block-price") && <Price of={blockPriceOf} />}
      {goals && (
        <Goals
          step={step}
          isGivenAway={setAside !== undefined}
          onSolved={progress.isDone ? undefined : () => record({ isExplained: true, isDone: true })}
        />
      )}
      <div className="bench-links">
        {setAside?.work && <TextButton onClick={() => goBackTo(setAside)}>Back to mine</TextButton>}
        {(task || start.view.controls?.length !== 0) && (
          <TextButton aria-disabled={!isChanged} onClick={restart}>
            Reset
          </TextButton>
        )}
        {(move || (task && !goals)) && (
          <TextButton aria-disabled={move ? isExact : progress.isExplained} onClick={show}>
            {move ? showing : "Done"}
          </TextButton>
        )}
      </div>
    </div>
  );
}
