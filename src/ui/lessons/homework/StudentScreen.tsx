import { useEffect, useState, type ReactNode } from "react";
import type { Row, StepMark } from "../../../lessons/homework/marking.ts";
import { markInWords } from "../../../lessons/homework/table.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import type { StepProgress } from "../../../lessons/progress.ts";
import { shortened } from "../../shortened.ts";
import { useRoute } from "../../state/address.ts";
import { Player } from "../player/Player.tsx";
import { useClass } from "./class.ts";

const ALL_MARKS = { label: "All marks", address: "#marks" };

/** The lesson with a student's work in it. After a reload the class is gone, and its files are asked for again. */
export function StudentScreen(): ReactNode {
  const index = useRoute(({ fields }) => Number(fields.get("student")) - 1);
  const [lesson, row] = [useClass((state) => state.lesson), useClass(({ rows }) => rows[index])];
  return lesson && row?.steps ? (
    <Visit key={index} lesson={lesson} row={row} steps={row.steps} index={index} />
  ) : (
    <Away />
  );
}

function Away(): ReactNode {
  useEffect(() => location.replace(ALL_MARKS.address), []);
  return null;
}

/** What the teacher changes here lasts as long as the visit. It touches neither the marks nor the teacher's own progress. */
function Visit({
  lesson,
  row,
  steps,
  index,
}: {
  lesson: Lesson;
  row: Row;
  steps: readonly StepMark[];
  index: number;
}): ReactNode {
  const [changed, setChanged] = useState<Readonly<Record<number, StepProgress>>>({});
  function progressAt(i: number): StepProgress {
    const { progress, prediction, challenge } = steps[i];
    const isDone = challenge ? challenge === "solved" : prediction === "right";
    return { answer: null, ...progress, ...changed[i], isDone, isExplained: !challenge };
  }
  const banner = (i: number): ReactNode => (
    <p className="visiting">
      <span className="grow">
        <strong>
          <bdi>{shortened(row.name || row.file)}</bdi>
        </strong>
        {markInWords(steps[i]) && `: ${markInWords(steps[i])}`}
      </span>
      <a href={ALL_MARKS.address}>{ALL_MARKS.label}</a>
    </p>
  );
  return (
    <Player
      lesson={lesson}
      address={`#student=${index + 1}`}
      onward={ALL_MARKS}
      progressAt={progressAt}
      record={(i, news) => setChanged((old) => ({ ...old, [i]: { ...old[i], ...news } }))}
      banner={banner}
    />
  );
}
