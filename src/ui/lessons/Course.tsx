import type { ReactNode } from "react";
import { CHAPTERS, COURSE, FURTHER_READING, type Chapter } from "../../lessons/chapters.ts";
import { courseLesson } from "../../lessons/course.ts";
import { plural } from "../../numerics/format.ts";
import { TextButton } from "../widgets/buttons.tsx";
import { Markdown } from "./Markdown.tsx";
import { Picture } from "./Picture.tsx";
import { startAfresh, useIsBegun, useProgress } from "./progress.ts";
import { OwnLessons } from "./teach/OwnLessons.tsx";

export function Course({ fault }: { fault?: ReactNode }): ReactNode {
  return (
    <main className="sheet">
      <div className="course">
        {fault && (
          <p className="card trouble" role="alert">
            <span>{fault}</span>
          </p>
        )}
        <header>
          <h2>A course on iterative solvers</h2>
          <p>
            How do you solve Ax = b when all you can afford is to multiply by A? In each step you make a prediction,
            move one control, and see why. Your progress stays in this browser.{" "}
            <a href="#semester">For teachers: fourteen weeks</a>.
          </p>
        </header>
        {CHAPTERS.map(({ title, lessons }, i) => (
          <Shelf key={title} title={title} heading={`Chapter ${i + 1}`} lessons={lessons} />
        ))}
        {FURTHER_READING.map(({ title, lessons }) => (
          <Shelf key={title} title={title} heading="Further reading" lessons={lessons} />
        ))}
        <OwnLessons />
        <section aria-label="Homework">
          <h3 className="heading">Homework</h3>
          <div className="card own-lessons">
            <p>
              Any lesson can be homework: students press “Hand in”, and send you the file. A lesson shows its own
              answers, and so do those of this course.{" "}
              <a href="#marks">Hand out a copy without them, and mark a class</a>.
            </p>
          </div>
        </section>
      </div>
    </main>
  );
}

function Shelf({ heading, title, lessons }: Chapter & { heading: string }): ReactNode {
  return (
    <section aria-label={title}>
      <h3 className="heading">
        {heading} · {title}
      </h3>
      <ul className="lesson-cards">
        {lessons.map((id) => (
          <Card key={id} id={id} />
        ))}
      </ul>
    </section>
  );
}

function Card({ id }: { id: string }): ReactNode {
  const lesson = courseLesson(id);
  const { title, summary, minutes, needs, titles } = lesson;
  const [progressAt, isBegun] = [useProgress(id, lesson), useIsBegun(id)];
  const progress = titles.map((_, i) => progressAt(i));
  const done = progress.filter(({ isDone }) => isDone).length;
  const next = progress.findIndex(({ isDone }) => !isDone);
  return (
    <li className="card lesson-card">
      <Picture lesson={lesson} />
      <div>
        <h4>
          <a href={`#lesson=${id}${next > 0 ? `&step=${next + 1}` : ""}`}>
            {COURSE.indexOf(id) + 1}. {title}
          </a>
        </h4>
        <p>{summary}</p>
        <p className="note">Needs: {needs && <Markdown prose={needs} isInline />}</p>
        <p className="note">
          {minutes} minutes ·{" "}
          {done === 0 ? plural(titles.length, "step") : `${next < 0 ? "✓ " : ""}${done} of ${titles.length} steps done`}
          {isBegun && (
            <>
              {" · "}
              <TextButton aria-label={`Start afresh: ${title}`} onClick={() => startAfresh(id, lesson)}>
                Start afresh
              </TextButton>
            </>
          )}
        </p>
      </div>
    </li>
  );
}
