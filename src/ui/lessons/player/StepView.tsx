import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from "react";
import type { Step } from "../../../lessons/lesson.ts";
import { shortened } from "../../shortened.ts";
import { Markdown } from "../Markdown.tsx";
import { showStep, useBorrower } from "../borrow.ts";
import { Bench, type StepProps } from "./Bench.tsx";
import { Part } from "./Part.tsx";
import { hasAnswer, Predict, Verdict } from "./Predict.tsx";
import { useStrip } from "./strip.ts";
import { useWhen } from "./when.ts";

/** A step unfolds in turn: its opening and question, then its task with the controls, then the explanation. */
export function StepView({ step, before, progress, record }: StepProps & { before?: Step }): ReactNode {
  const { prediction, task, explanation } = step;
  const isLocked = prediction !== undefined && progress.answer === undefined;
  const hasVerdict = prediction !== undefined && hasAnswer(prediction);
  const isInLab = useBorrower((borrower) => borrower.step === step);
  const [atArrival] = useState(progress);
  const heading = useRef<HTMLHeadingElement>(null);
  const show = useEffectEvent(() => showStep(step, isLocked, progress.work));
  useLayoutEffect(() => show(), [step, isLocked]);
  useEffect(() => {
    heading.current!.focus({ preventScroll: true });
    heading.current!.closest("main")!.scrollTo(0, 0);
  }, []);
  useStrip(heading, step, before);
  useWhen(!isLocked && !task, () => progress.isDone || record({ isExplained: true, isDone: true }));
  return (
    <article className="lesson-text prose" aria-label={shortened(step.title)} tabIndex={0}>
      <h2 ref={heading} tabIndex={-1}>
        {shortened(step.title)}
      </h2>
      <Markdown prose={step.opening} />
      {prediction && (
        <Predict prediction={prediction} answer={progress.answer} onAnswer={(answer) => record({ answer })} />
      )}
      {!isLocked && task && (
        <Part title={step.goals ? "Challenge" : "Try"} isNew={prediction && atArrival.answer === undefined}>
          <Markdown prose={task} />
        </Part>
      )}
      {!isLocked && isInLab && <Bench step={step} progress={progress} record={record} />}
      {!isLocked && step.hint && (
        <details>
          <summary>Hint</summary>
          <Markdown prose={step.hint} />
        </details>
      )}
      <div aria-live="polite">
        {!isLocked && progress.isExplained && (explanation ?? hasVerdict) && (
          <Part title="Why" isNew={!atArrival.isExplained && (task ?? prediction) !== undefined}>
            {hasVerdict && <Verdict prediction={prediction} answer={progress.answer} />}
            <Markdown prose={explanation ?? []} />
          </Part>
        )}
      </div>
    </article>
  );
}
