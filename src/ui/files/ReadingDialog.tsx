import { useState, type ReactNode } from "react";
import { createRoot } from "react-dom/client";
import type { Choice } from "../../matrix-files/readings.ts";
import { Modal } from "../widgets/Modal.tsx";
import { PushButton } from "../widgets/buttons.tsx";

export interface Question {
  readonly name: string;
  /** The file's first lines, if it is text. */
  readonly excerpt?: string;
  readonly choices: readonly Choice<string>[];
  /** The reading in use, if there is one. */
  readonly current?: string;
}

type Answer = string | undefined;

/** A file may be dropped on any page, so the dialog has a root of its own. Closing it, or the signal, answers nothing. */
export function showQuestion(question: Question, signal: AbortSignal): Promise<Answer> {
  const root = createRoot(document.createElement("div"));
  return new Promise<Answer>((answer) => {
    signal.addEventListener("abort", () => answer(undefined));
    root.render(<ReadingDialog {...question} onAnswer={answer} />);
  }).finally(() => root.unmount());
}

function ReadingDialog(props: Question & { onAnswer: (answer: Answer) => void }): ReactNode {
  const { name, excerpt, choices, current, onAnswer } = props;
  const [chosen, setChosen] = useState(current ?? choices[0].reading);
  return (
    <Modal title="Open" onClose={() => onAnswer(undefined)}>
      <p>What does “{name}” hold? The file itself does not say.</p>
      {excerpt && (
        <textarea
          className="field matrix"
          aria-label="Its first lines"
          readOnly
          wrap="off"
          rows={excerpt.split("\n").length}
          value={excerpt}
        />
      )}
      <div role="radiogroup" aria-label="Read as">
        {choices.map(({ reading, gives }) => (
          <label className="check" key={reading}>
            <input
              type="radio"
              name="reading"
              checked={reading === chosen}
              autoFocus={reading === chosen}
              onChange={() => setChosen(reading)}
            />
            {gives[0].toUpperCase() + gives.slice(1)}
          </label>
        ))}
      </div>
      <div className="buttons">
        <PushButton isPrimary onClick={() => onAnswer(chosen)}>
          Read it so
        </PushButton>
        <PushButton onClick={() => onAnswer(undefined)}>Cancel</PushButton>
      </div>
    </Modal>
  );
}
