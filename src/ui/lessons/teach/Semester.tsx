import type { ReactNode } from "react";
import { encodeLink } from "../../../experiment/link.ts";
import { courseText } from "../../../lessons/course.ts";
import { titleOf } from "../../../lessons/read.ts";
import { WEEKS } from "../../../lessons/semester.ts";
import { goTo } from "../../state/address.ts";
import { TextButton } from "../../widgets/buttons.tsx";
import { markAgainst } from "../homework/class.ts";
import "./semester.css";

function LessonLink({ id }: { id: string }): ReactNode {
  return <a href={`#lesson=${id}`}>{titleOf(courseText(id))}</a>;
}

function handOut(id: string): void {
  void markAgainst(id);
  goTo("#marks");
}

/** The course as a teacher would spread it over a semester. */
export function Semester(): ReactNode {
  return (
    <main className="sheet">
      <title>Fourteen weeks</title>
      <div className="course">
        <header>
          <h2>For teachers: fourteen weeks</h2>
          <p>
            Open a demonstration, and press Present. The lesson suits an exercise class. Homework comes back as files,
            which the lab marks. <a href="#lessons">The further reading</a> has matter for projects.
          </p>
        </header>
        <ol className="weeks">
          {WEEKS.map(({ topic, demonstration, lessons, homework }, i) => (
            <li className="card" key={topic}>
              <h3>
                <span className="heading">Week {i + 1}</span> {topic}
              </h3>
              <p>
                <a
                  className="heading"
                  href={`#x=${encodeLink(demonstration.experiment)}`}
                  aria-label={`Demonstration: ${topic}`}
                >
                  Demonstration
                </a>
                {demonstration.words}
              </p>
              <p>
                <span className="heading">{lessons.length > 1 ? "Lessons" : "Lesson"}</span>
                {lessons.map((id) => (
                  <LessonLink key={id} id={id} />
                ))}
              </p>
              <p>
                <span className="heading">Homework</span>
                <LessonLink id={homework} />
                <TextButton aria-label={`Hand out and mark: week ${i + 1}`} onClick={() => handOut(homework)}>
                  Hand out and mark
                </TextButton>
              </p>
            </li>
          ))}
        </ol>
      </div>
    </main>
  );
}
