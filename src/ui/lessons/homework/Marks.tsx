import { useRef, type ReactNode } from "react";
import { formatCsv } from "../../../experiment/csv.ts";
import { COURSE } from "../../../lessons/chapters.ts";
import { courseText } from "../../../lessons/course.ts";
import type { Row } from "../../../lessons/homework/marking.ts";
import { tableOf } from "../../../lessons/homework/table.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { headerOf, titleOf } from "../../../lessons/read.ts";
import { formatCount, plural } from "../../../numerics/format.ts";
import { download } from "../../classroom/download.ts";
import { openFiles } from "../../files/open.ts";
import { goTo } from "../../state/address.ts";
import { PushButton, TextButton } from "../../widgets/buttons.tsx";
import { Advice } from "../../widgets/rows.tsx";
import { addLesson, namesOf, useShelf } from "../shelf.ts";
import { slugOf } from "../teach/handing-out.tsx";
import { clearClass, markAgainst, stopMarking, useClass } from "./class.ts";
import { HandOut } from "./HandOut.tsx";
import { MarksTable } from "./MarksTable.tsx";

/** The teacher's page: the copy to hand out, and the marks of what comes back. */
export function Marks(): ReactNode {
  const { id, lesson, files, fault } = useClass();
  const picker = useRef<HTMLInputElement>(null);
  return (
    <main className="sheet">
      <title>Homework</title>
      <div className="course marks">
        <header>
          <h2>Homework</h2>
          <p>
            Students press “Hand in” in a lesson, and send you a file. Marking runs each of their challenges again, in
            this browser.
          </p>
        </header>
        <div className="marks-cards">
          <section className="card own-lessons" aria-label="Hand out">
            <h3 className="heading">Hand out</h3>
            <LessonChooser />
            {lesson && !lesson.isWithoutAnswers && <HandOut lesson={lesson} />}
            {id && COURSE.includes(id) && (
              <Advice>
                Every student has the course, with its answers. For marks that count, set a lesson of your own.{" "}
                <TextButton onClick={() => goTo(`#teach=${addLesson(courseText(id))}`)}>
                  Edit a copy of this one
                </TextButton>
              </Advice>
            )}
          </section>
          <section className="card own-lessons" aria-label="Mark">
            <h3 className="heading">Mark</h3>
            <p>
              Drop your class's files anywhere on this page. The lesson is found by its title, or you can drop its file
              too. Marks are not stored, so download them before you close the page.
            </p>
            <div className="buttons">
              <PushButton isPrimary={files.length === 0} onClick={() => picker.current!.click()}>
                Choose files…
              </PushButton>
              <input
                ref={picker}
                type="file"
                multiple
                hidden
                aria-label="Hand-ins"
                onChange={({ target }) =>
                  target.files?.length && void openFiles([...target.files]).finally(() => (target.value = ""))
                }
              />
              {files.length > 0 && <PushButton onClick={clearClass}>Clear</PushButton>}
            </div>
          </section>
        </div>
        {fault && (
          <p className="card trouble" role="alert">
            <span>{fault}</span>
          </p>
        )}
        {lesson && !fault && files.length > 0 && (
          <section aria-label="Marks">
            <Standing lesson={lesson} />
            <MarksTable lesson={lesson} />
          </section>
        )}
      </div>
    </main>
  );
}

function LessonChooser(): ReactNode {
  const [id, shelf] = [useClass((state) => state.id), useShelf(({ lessons }) => lessons)];
  const own = Object.entries(
    namesOf(Object.fromEntries(Object.entries(shelf).filter(([, text]) => !headerOf(text).isWithoutAnswers))),
  );
  const course = COURSE.map((each, i) => [each, `${i + 1}. ${titleOf(courseText(each))}`]);
  return (
    <select
      className="field"
      aria-label="Lesson"
      value={id ?? ""}
      onChange={({ target }) => void markAgainst(target.value)}
    >
      <option value="" disabled>
        Choose a lesson
      </option>
      {Object.entries({ "Your own lessons": own, "The course": course }).map(
        ([label, lessons]) =>
          lessons.length > 0 && (
            <optgroup key={label} label={label}>
              {lessons.map(([value, name]) => (
                <option key={value} value={value}>
                  {name}
                </option>
              ))}
            </optgroup>
          ),
      )}
    </select>
  );
}

function Standing({ lesson }: { lesson: Lesson }): ReactNode {
  const { id, files, rows, marking } = useClass();
  const done = rows.filter(Boolean).length;
  function save(): void {
    const all = files.map(
      ({ name }, i): Row => rows[i] ?? { file: name, messages: ["The marking was stopped before this file."] },
    );
    // Without the mark, a spreadsheet misreads the accents in names.
    download(
      `${slugOf(lesson.title)}-marks.csv`,
      new Blob(["\ufeff", formatCsv(tableOf(lesson, all))], { type: "text/csv" }),
    );
  }
  const count = `${formatCount(done)} of ${plural(files.length, "file")}`;
  return (
    <div className="buttons standing">
      <strong role="status">
        {marking
          ? `Marked ${count}…`
          : done < files.length
            ? `Stopped after ${count}.`
            : `Marked ${plural(done, "file")}.`}
      </strong>
      {marking && <progress aria-label="Marking" value={done} max={files.length} />}
      {marking && <PushButton onClick={stopMarking}>Stop</PushButton>}
      {!marking && done < files.length && <PushButton onClick={() => void markAgainst(id!)}>Go on</PushButton>}
      <span className="grow" />
      <PushButton isPrimary disabled={marking !== undefined} onClick={save}>
        Download CSV
      </PushButton>
    </div>
  );
}
