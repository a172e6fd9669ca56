import type { MouseEvent, ReactNode } from "react";
import type { Prediction } from "../../../lessons/lesson.ts";
import type { StepProgress } from "../../../lessons/progress.ts";
import { TextButton } from "../../widgets/buttons.tsx";
import { Markdown } from "../Markdown.tsx";
import { Part } from "./Part.tsx";
import { ignoreSecondClick } from "./second-click.ts";

interface Answered {
  readonly prediction: Prediction;
  readonly answer: StepProgress["answer"];
}

/** In a copy without answers, no choice is right. */
export function hasAnswer({ choices }: Prediction): boolean {
  return choices.some(({ isRight }) => isRight);
}

/** Whether the answer was right is not said here: the experiment shows that. */
export function Predict({
  prediction,
  answer,
  onAnswer,
}: Answered & { onAnswer: (answer: StepProgress["answer"]) => void }): ReactNode {
  const { question, choices } = prediction;
  const chosen = choices[answer ?? -1];
  function choose(click: MouseEvent, choice: StepProgress["answer"]): void {
    ignoreSecondClick(click.nativeEvent);
    onAnswer(choice);
  }
  return (
    <Part title="Predict">
      <Markdown prose={question} />
      {answer === undefined && (
        <div className="predictions">
          {choices.map(({ text }, i) => (
            <button type="button" className="choice" key={i} onClick={(click) => choose(click, i)}>
              <Markdown prose={text} isInline />
            </button>
          ))}
          <TextButton onClick={(click) => choose(click, null)}>Skip the question</TextButton>
        </div>
      )}
      {chosen && (
        <p className="choice chosen">
          You said: <Markdown prose={chosen.text} isInline />
        </p>
      )}
      {answer !== undefined && !hasAnswer(prediction) && (
        <div className="predictions">
          <TextButton onClick={(click) => choose(click, undefined)}>
            {chosen ? "Change my answer" : "Answer the question"}
          </TextButton>
        </div>
      )}
    </Part>
  );
}

export function Verdict({ prediction: { choices }, answer }: Answered): ReactNode {
  const chosen = choices[answer ?? -1];
  const right = chosen?.isRight ? chosen : choices.find(({ isRight }) => isRight)!;
  return (
    <p className="verdict" data-is-right={chosen?.isRight}>
      <strong>{!chosen ? "The answer:" : chosen.isRight ? "✓ As you predicted:" : "Not quite. The answer:"}</strong>{" "}
      <Markdown prose={right.text} isInline />
    </p>
  );
}
