import type { ReactNode } from "react";
import { COURSE, courseText } from "../../../lessons/course.ts";
import { readLesson, titleOf } from "../../../lessons/read.ts";
import { chooseFiles, reporting } from "../../files/open.ts";
import { goTo } from "../../state/address.ts";
import { notify } from "../../state/screen.ts";
import { IconButton } from "../../widgets/Icon.tsx";
import { openLessonFile } from "../open-lesson.ts";
import { addLesson, addressOf, keepLesson, useShelf } from "../shelf.ts";

function remove(id: string, text: string): void {
  function restore(): void {
    notify(undefined);
    keepLesson(id, text);
  }
  notify({ text: `Removed ${titleOf(text)}.`, action: { label: "Undo", run: restore } });
  keepLesson(id, undefined);
}

export function OwnLessons(): ReactNode {
  const own = Object.entries(useShelf(({ lessons }) => lessons));
  const play = (id: string, text: string): void =>
    void reporting(async () => goTo(readLesson(text).lesson ? addressOf(text) : `#teach=${id}`));
  return (
    <section aria-label="Your own lessons">
      <h3 className="heading">Your own lessons</h3>
      <div className="card own-lessons">
        <p>
          A lesson is one Markdown file, which you can hand out as a file or as a link. To build one, set up a screen in{" "}
          <a href="#lab">the lab</a> and press “Add to a lesson” at the top, once for each step.
        </p>
        {own.length > 0 && (
          <ul className="shelf">
            {own.map(([id, text]) => (
              <li key={id}>
                <button type="button" className="link" onClick={() => play(id, text)}>
                  {titleOf(text)}
                </button>
                <span className="grow" />
                <a href={`#teach=${id}`} aria-label={`Edit or share ${titleOf(text)}`}>
                  Edit or share
                </a>
                <IconButton icon="close" label={`Remove ${titleOf(text)}`} onClick={() => remove(id, text)} />
              </li>
            ))}
          </ul>
        )}
        <div className="buttons">
          <button
            type="button"
            className="button"
            onClick={() => chooseFiles(([file]) => reporting(() => openLessonFile(file)))}
          >
            Open a lesson file…
          </button>
          <button type="button" className="button" onClick={() => goTo(`#teach=${addLesson(courseText(COURSE[0]))}`)}>
            Edit a copy of lesson 1
          </button>
        </div>
      </div>
    </section>
  );
}
