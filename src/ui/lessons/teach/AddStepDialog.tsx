import { useState, type FormEvent, type ReactNode } from "react";
import { pack } from "../../../experiment/link.ts";
import { titleOf } from "../../../lessons/read.ts";
import { newLessonText, withStep } from "../../../lessons/write.ts";
import { messageOf } from "../../../numerics/errors.ts";
import { ControlChooser } from "../../classroom/ControlChooser.tsx";
import { withAllFiles } from "../../files/content.ts";
import { goTo } from "../../state/address.ts";
import { notify } from "../../state/screen.ts";
import { currentExperiment } from "../../state/store.ts";
import { FURNITURE, selectedRun } from "../../state/view.ts";
import { Modal } from "../../widgets/Modal.tsx";
import { unrestricted } from "../borrow.ts";
import "../lessons.css";
import { keepLesson, newLessonId, useShelf } from "../shelf.ts";

let lastUsed: string | undefined;

async function addStep(chosen: string, form: FormData, offered: readonly string[]): Promise<void> {
  const typed = (name: string): string => form.get(name) as string;
  const shown = await withAllFiles(unrestricted(currentExperiment()));
  const controls = offered.filter((name) => !FURNITURE.has(name));
  const hidden = [...FURNITURE].filter((name) => !offered.includes(name));
  const view = { ...shown.view, run: selectedRun(shown), controls, hidden };
  const before = chosen ? useShelf.getState().lessons[chosen] : newLessonText(typed("lesson"));
  const text = withStep(before, { title: typed("title"), prose: typed("prose"), experiment: { ...shown, view } });
  // A lesson is played from its link, so one that no link can hold is refused here.
  pack(text);
  const id = (lastUsed = chosen || newLessonId());
  function edit(): void {
    notify(undefined);
    goTo(`#teach=${id}`);
  }
  if (keepLesson(id, text))
    notify({ text: `Added to “${titleOf(text)}”.`, action: { label: "Edit or share it", run: edit } });
}

export function AddStepDialog({ onClose }: { onClose: () => void }): ReactNode {
  const lessons = useShelf((shelf) => shelf.lessons);
  const [chosen, setChosen] = useState(
    lastUsed && lastUsed in lessons ? lastUsed : (Object.keys(lessons).at(-1) ?? ""),
  );
  const [fault, setFault] = useState<string>();
  const [shown, setShown] = useState<readonly string[]>(["table"]);
  const experiment = currentExperiment();
  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    addStep(chosen, new FormData(event.currentTarget), shown).then(onClose, (error: unknown) =>
      setFault(messageOf(error)),
    );
  }
  return (
    <Modal title="Add this screen to a lesson" onClose={onClose}>
      <form className="add-step" onSubmit={submit}>
        {Object.keys(lessons).length > 0 && (
          <label>
            Lesson
            <select className="field" value={chosen} onChange={({ target }) => setChosen(target.value)}>
              {Object.entries(lessons).map(([id, text]) => (
                <option key={id} value={id}>
                  {titleOf(text)}
                </option>
              ))}
              <option value="">A new lesson…</option>
            </select>
          </label>
        )}
        {!chosen && (
          <label>
            Title of the lesson
            <input className="field" name="lesson" required pattern=".*\S.*" />
          </label>
        )}
        <label>
          Title of the step
          <input className="field" name="title" required pattern=".*\S.*" />
        </label>
        <label>
          Text
          <textarea className="field" name="prose" rows={4} placeholder="Markdown, with formulas such as $Ax = b$" />
        </label>
        <p>What the student gets, beside the plots:</p>
        <ControlChooser experiment={experiment} chosen={shown} onChange={setShown} />
        {fault && (
          <p className="fault" role="alert">
            {fault}
          </p>
        )}
        <button type="submit" className="button primary">
          Add the step
        </button>
      </form>
    </Modal>
  );
}
