import { memo, type ReactNode } from "react";
import type { Row } from "../../../lessons/homework/marking.ts";
import { markInWords, reasonsOf, totalsOf } from "../../../lessons/homework/table.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { shortened } from "../../shortened.ts";
import { useClass } from "./class.ts";

export function MarksTable({ lesson: { titles } }: { lesson: Lesson }): ReactNode {
  const { files, rows, marking } = useClass();
  return (
    <div className="card marks-table" tabIndex={0} role="group" aria-label="Table of marks">
      <table aria-label="Marks" aria-busy={marking !== undefined}>
        <thead>
          <tr>
            <th scope="col">Student</th>
            {titles.map((title, i) => (
              <th scope="col" key={i}>
                {i + 1}. {shortened(title)}
              </th>
            ))}
            <th scope="col">Solved</th>
            <th scope="col">Right</th>
            <th scope="col">Remarks</th>
          </tr>
        </thead>
        <tbody>
          {files.map(({ name }, index) => (
            <Student key={index} index={index} file={name} row={rows[index]} columns={titles.length + 2} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

const Student = memo(function Student({
  index,
  file,
  row,
  columns,
}: {
  index: number;
  file: string;
  row?: Row;
  columns: number;
}): ReactNode {
  const { name, steps, messages = [] } = row ?? {};
  const totals = steps && totalsOf(steps);
  return (
    <tr>
      <th scope="row">
        {name && <bdi>{shortened(name)}</bdi>}
        <div className="note">{file}</div>
      </th>
      {steps?.map((mark, i) => (
        <td key={i}>
          {markInWords(mark) && (
            <a
              href={`#student=${index + 1}&step=${i + 1}`}
              title="Open this student's screen"
              data-is-good={/^(right|solved|right \+ solved)$/.test(markInWords(mark))}
            >
              {markInWords(mark)}
            </a>
          )}
        </td>
      ))}
      {totals ? Object.entries(totals).map(([what, count]) => <td key={what}>{count}</td>) : <td colSpan={columns} />}
      <td>
        {messages.length > 0 && <p className="fault">{messages.join(" ")}</p>}
        {reasonsOf(steps).map((reason, i) => (
          <p className="note" key={i}>
            {reason}
          </p>
        ))}
      </td>
    </tr>
  );
});
