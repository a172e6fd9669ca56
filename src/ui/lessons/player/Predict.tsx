import type { ReactNode } from "react";
import type { Prediction } from "../../../lessons/lesson.ts";
import { Markdown } from "../Markdown.tsx";
import type { StepProgress } from "../progress.ts";
import { Part } from "./Part.tsx";

interface Answered {
  readonly prediction: Prediction;
  readonly answer: StepProgress["answer"];
}

/** Whether the answer was right is not said here: the experiment shows that. */
export function Predict({
  prediction: { question, choices },
  answer,
  onAnswer,
}: Answered & { onAnswer: (answer: number | null) => void }): ReactNode {
  const chosen = choices[answer ?? -1];
  return (
    <Part title="Predict">
      <Markdown prose={question} />
      {answer === undefined && (
        <div className="predictions">
          {choices.map(({ text }, i) => (
            <button type="button" className="choice" key={i} onClick={() => onAnswer(i)}>
              <Markdown prose={text} isInline />
            </button>
          ))}
          <button type="button" className="link" onClick={() => onAnswer(null)}>
            Skip the question
          </button>
        </div>
      )}
      {chosen && (
        <p className="choice chosen">
          You said: <Markdown prose={chosen.text} isInline />
        </p>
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
