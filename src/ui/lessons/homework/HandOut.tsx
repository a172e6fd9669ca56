import { useMemo, type ReactNode } from "react";
import { leaksIn, withoutAnswers } from "../../../lessons/homework/without-answers.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { PushButton } from "../../widgets/buttons.tsx";
import { Advice } from "../../widgets/rows.tsx";
import { downloadLesson, useLessonLink } from "../teach/handing-out.tsx";

export function HandOut({ lesson }: { lesson: Lesson }): ReactNode {
  const [text, leaks] = useMemo(() => [withoutAnswers(lesson), leaksIn(lesson)] as const, [lesson]);
  const link = useLessonLink(text, "Copied. The link holds the lesson without its answers.");
  return (
    <div className="hand-out" role="group" aria-label="Without answers">
      <p>
        A lesson's file and its link show its answers to whoever looks. For homework, hand out a copy without the ticks,
        solutions and explanations, and keep the full lesson for marking.
      </p>
      <div className="buttons">
        <PushButton onClick={() => downloadLesson(text, "-without-answers")}>Save without answers</PushButton>
        <PushButton onClick={link.copy}>Link without answers</PushButton>
      </div>
      {leaks.length > 0 && <Advice>The copy still gives something away. {leaks.slice(0, 3).join(" ")}</Advice>}
      {link.advice}
    </div>
  );
}
