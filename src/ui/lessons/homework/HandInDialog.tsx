import { useState, type ReactNode, type SubmitEvent } from "react";
import { formatHandIn, handInOf, LONGEST_NAME } from "../../../lessons/homework/hand-in.ts";
import { markSteps, type StepMark } from "../../../lessons/homework/marking.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import type { StepProgress } from "../../../lessons/progress.ts";
import { keptWork } from "../../../lessons/work.ts";
import { download } from "../../classroom/download.ts";
import { scriptsOf } from "../../code/scripts.ts";
import { textOf } from "../../code/texts.ts";
import { shortened } from "../../shortened.ts";
import { useRoute } from "../../state/address.ts";
import { notify } from "../../state/screen.ts";
import { Modal, type DialogProps } from "../../widgets/Modal.tsx";
import { Advice } from "../../widgets/rows.tsx";
import { slugOf } from "../teach/handing-out.tsx";
import { useMarked } from "./marker.ts";

/** Not stored, since a computer may be shared. */
let lastName = "";

/** Whether a prediction is right is not for this list to say. */
function stateOf({ prediction, challenge }: StepMark): string {
  return [prediction && (prediction === "not answered" ? prediction : "answered"), challenge]
    .filter(Boolean)
    .join(", ");
}

/** The steps, from 1, whose editor shows text that has not been run, and so is not in the experiment. */
function stepsWithDrafts({ titles, stepAt }: Lesson, progressAt: HandInProps["progressAt"]): number[] {
  const route = useRoute.getState();
  return titles.flatMap((_, i) => {
    const [{ step }, fields] = [stepAt(i), new URLSearchParams(route.fields)];
    fields.set("step", String(i + 1));
    const scripts = step?.goals ? scriptsOf(keptWork(step, progressAt(i).work ?? {})) : [];
    return scripts.some((script) => textOf(script, { ...route, fields }) !== script.code) ? i + 1 : [];
  });
}

interface HandInProps extends DialogProps {
  readonly lesson: Lesson;
  readonly progressAt: (index: number) => StepProgress;
}

export function HandInDialog({ lesson, progressAt, onClose }: HandInProps): ReactNode {
  const [name, setName] = useState(lastName);
  const [handIn] = useState(() => handInOf(lesson, "", progressAt));
  const [drafts] = useState(() => stepsWithDrafts(lesson, progressAt));
  const marks = useMarked("once", true, (marker) => markSteps(lesson, handIn, marker));
  function save(event: SubmitEvent): void {
    event.preventDefault();
    lastName = name.trim();
    const file = `${slugOf(`${lastName} ${lesson.title}`)}.hand-in.json`;
    download(file, new Blob([formatHandIn({ ...handIn, name: lastName })], { type: "application/json" }));
    onClose();
    notify({ text: `Saved as ${file}. Send that file to your teacher.` });
  }
  return (
    <Modal title="Hand in" onClose={onClose}>
      <form className="add-step" onSubmit={save}>
        <p>
          This saves one file with your name, your answers, and each challenge as you have left it. The lab sends
          nothing: you give the file to your teacher.
        </p>
        <ul className="handed" aria-label="What you hand in" aria-busy={!marks}>
          {!marks && <li className="note">Running your challenges again…</li>}
          {marks?.map(
            (mark, i) =>
              stateOf(mark) && (
                <li key={i}>
                  <span className="grow">
                    {i + 1}. {shortened(lesson.titles[i])}
                  </span>
                  <span data-is-good={!stateOf(mark).includes("not")}>{stateOf(mark)}</span>
                </li>
              ),
          )}
        </ul>
        {drafts.length > 0 && (
          <Advice>
            You have edited the code of step {drafts.join(" and ")} since you last ran it. Run it first, or those edits
            are not handed in.
          </Advice>
        )}
        <label>
          Your name
          <input
            className="field"
            autoFocus
            autoComplete="name"
            required
            pattern=".*\S.*"
            maxLength={LONGEST_NAME}
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
        </label>
        <button type="submit" className="button primary">
          Save the file
        </button>
      </form>
    </Modal>
  );
}
