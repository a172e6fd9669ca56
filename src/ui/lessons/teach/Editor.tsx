import { useDeferredValue, useMemo, useRef, type ReactNode } from "react";
import { MOST_MISTAKES } from "../../../lessons/check.ts";
import { readLesson, titleOf } from "../../../lessons/read.ts";
import { plural } from "../../../numerics/format.ts";
import { reporting } from "../../files/attempt.ts";
import { shortened } from "../../shortened.ts";
import { goTo } from "../../state/address.ts";
import { PushButton, TextButton } from "../../widgets/buttons.tsx";
import { HandOut } from "../homework/HandOut.tsx";
import { progressIdOf, startAfresh } from "../progress.ts";
import { addressOf, rewriteLesson, useShelf } from "../shelf.ts";
import { Crib } from "./Crib.tsx";
import { useFindings } from "./findings.ts";
import { downloadLesson, useLessonLink } from "./handing-out.tsx";

/** Beyond so many lines, numbering them would make every key slow. */
const MOST_NUMBERED = 5000;

export function Editor({ id }: { id: string }): ReactNode {
  const text = useShelf(({ lessons }) => lessons[id] ?? "");
  const settled = useDeferredValue(text);
  const reading = useMemo(() => readLesson(settled), [settled]);
  const { lesson } = reading;
  const { mistakes, isChecked } = useFindings(reading, settled);
  const link = useLessonLink(text);
  const [area, gutter] = [useRef<HTMLTextAreaElement>(null), useRef<HTMLOListElement>(null)];
  const lines = text.split(/\r\n?|\n/);
  const wrongLines = new Set(mistakes.map(({ line }) => line));

  function goToLine(line: number): void {
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    const field = area.current!;
    field.focus({ preventScroll: true });
    field.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    if (gutter.current) return gutter.current.children[line - 1]?.scrollIntoView({ block: "center" });
    // A field scrolls to its selection as it takes the focus.
    field.blur();
    field.focus();
  }
  /** The teacher sees it as a new student will. */
  async function play(): Promise<void> {
    const address = addressOf(text);
    startAfresh(progressIdOf(lesson!), lesson!);
    goTo(address);
  }
  const steps = plural(lesson?.titles.length ?? 0, "step");
  const clean =
    isChecked && settled === text ? `✓ ${steps}. Every figure and solution holds.` : `${steps}. Running them…`;
  return (
    <main className="editor">
      <header className="buttons">
        <h2 className="grow">{shortened(titleOf(text))}</h2>
        <PushButton onClick={() => downloadLesson(text)}>Download</PushButton>
        <PushButton disabled={!lesson} onClick={link.copy}>
          Copy link
        </PushButton>
        <PushButton isPrimary disabled={!lesson} onClick={() => void reporting(play)}>
          Play
        </PushButton>
      </header>
      <div className="card source">
        <div>
          {/* An unseen copy of the text wraps as the field does, and so puts each number beside its line. */}
          {lines.length <= MOST_NUMBERED && (
            <ol ref={gutter} aria-hidden>
              {lines.map((line, i) => (
                <li key={i} data-is-wrong={wrongLines.has(i + 1)}>
                  <span>{line}</span>
                </li>
              ))}
            </ol>
          )}
          <textarea
            ref={area}
            aria-label="Lesson file"
            spellCheck={false}
            value={text}
            onChange={({ target }) => rewriteLesson(id, text, target.value)}
          />
        </div>
      </div>
      <div className="editor-side" tabIndex={0} role="group" aria-label="Checks">
        {link.advice}
        <p role="status">
          <strong>{mistakes.length > 0 ? plural(mistakes.length, "mistake") : clean}</strong>
        </p>
        {mistakes.length > 0 && (
          <ul className="mistakes" aria-label="Mistakes">
            {mistakes.slice(0, MOST_MISTAKES).map(({ line, message }, i) => (
              <li key={i}>
                <TextButton onClick={() => goToLine(line)}>Line {line}</TextButton>: {message}
              </li>
            ))}
          </ul>
        )}
        {lesson && !lesson.isWithoutAnswers && <HandOut lesson={lesson} />}
        <Crib />
      </div>
    </main>
  );
}
