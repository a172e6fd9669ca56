import { useDeferredValue, useEffect, useMemo, useRef, useState, type ReactNode } from "react";
import { checkLesson } from "../../../lessons/check.ts";
import type { Lesson, Mistake } from "../../../lessons/lesson.ts";
import { readLesson, titleOf } from "../../../lessons/read.ts";
import { messageOf } from "../../../numerics/errors.ts";
import { plural } from "../../../numerics/format.ts";
import { download } from "../../classroom/download.ts";
import { reporting } from "../../files/open.ts";
import { goTo } from "../../state/address.ts";
import { notify } from "../../state/screen.ts";
import { isShown } from "../../state/view.ts";
import { computeOffstage } from "../offstage.ts";
import { forgetProgress, progressIdOf } from "../progress.ts";
import { addressOf, keepLesson, useShelf } from "../shelf.ts";
import { Crib } from "./Crib.tsx";

const MOST_MISTAKES = 50;
/** Milliseconds without typing, after which the lesson is run. */
const PAUSE = 600;

/** What running the lesson finds, once it has been run. */
function useFindings(lesson: Lesson | undefined): readonly Mistake[] | undefined {
  const [checked, setChecked] = useState<{ lesson: Lesson; findings: Mistake[] }>();
  useEffect(() => {
    if (!lesson) return undefined;
    const wanted = new AbortController();
    async function check(given: Lesson): Promise<void> {
      const findings = await checkLesson(given, {
        solve: async (experiment) => (await computeOffstage(experiment, wanted.signal)).scene.runs,
        isShown,
      }).catch((error: unknown) => [{ line: 1, message: messageOf(error) }]);
      if (!wanted.signal.aborted) setChecked({ lesson: given, findings });
    }
    const timer = setTimeout(() => void check(lesson), PAUSE);
    return () => {
      clearTimeout(timer);
      wanted.abort();
    };
  }, [lesson]);
  return checked?.lesson === lesson ? checked?.findings : undefined;
}

function save(text: string): void {
  const name = titleOf(text).replace(/[^\p{L}\p{N}]+/gu, "-");
  download(`${name.toLowerCase()}.md`, new Blob([text], { type: "text/markdown" }));
}

async function copyLink(text: string): Promise<void> {
  const link = new URL(addressOf(text), location.href).href;
  try {
    await navigator.clipboard.writeText(link);
    notify({ text: "Copied. The link holds the whole lesson." });
  } catch {
    throw new Error("This browser would not copy the link. Press Play, and copy the address instead.");
  }
}

export function Editor({ id }: { id: string }): ReactNode {
  const text = useShelf(({ lessons }) => lessons[id] ?? "");
  const settled = useDeferredValue(text);
  const { lesson, mistakes: misread } = useMemo(() => readLesson(settled), [settled]);
  const findings = useFindings(lesson);
  const mistakes = findings ?? misread;
  const [area, gutter] = [useRef<HTMLTextAreaElement>(null), useRef<HTMLOListElement>(null)];
  const lines = text.split(/\r\n?|\n/);
  const wrongLines = new Set(mistakes.map(({ line }) => line));

  function goToLine(line: number): void {
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    const field = area.current!;
    field.focus({ preventScroll: true });
    field.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    gutter.current!.children[line - 1]?.scrollIntoView({ block: "center" });
  }
  /** The teacher sees it as a new student will. */
  async function play(): Promise<void> {
    forgetProgress(progressIdOf(lesson!));
    goTo(addressOf(text));
  }
  const steps = plural(lesson?.steps.length ?? 0, "step");
  const clean = findings ? `✓ ${steps}. Every figure and solution holds.` : `${steps}. Running them…`;
  return (
    <main className="editor">
      <header className="buttons">
        <h2 className="grow">{titleOf(text)}</h2>
        <button type="button" className="button" onClick={() => save(text)}>
          Download
        </button>
        <button
          type="button"
          className="button"
          disabled={!lesson}
          onClick={() => void reporting(() => copyLink(text))}
        >
          Copy link
        </button>
        <button type="button" className="button primary" disabled={!lesson} onClick={() => void reporting(play)}>
          Play
        </button>
      </header>
      <div className="card source">
        <div>
          {/* An unseen copy of the text wraps as the field does, and so puts each number beside its line. */}
          <ol ref={gutter} aria-hidden>
            {lines.map((line, i) => (
              <li key={i} data-is-wrong={wrongLines.has(i + 1)}>
                <span>{line}</span>
              </li>
            ))}
          </ol>
          <textarea
            ref={area}
            aria-label="Lesson file"
            spellCheck={false}
            value={text}
            onChange={({ target }) => keepLesson(id, target.value)}
          />
        </div>
      </div>
      <div className="editor-side" tabIndex={0} role="group" aria-label="Checks">
        <p role="status">
          <strong>{mistakes.length > 0 ? plural(mistakes.length, "mistake") : clean}</strong>
        </p>
        {mistakes.length > 0 && (
          <ul className="mistakes" aria-label="Mistakes">
            {mistakes.slice(0, MOST_MISTAKES).map(({ line, message }, i) => (
              <li key={i}>
                <button type="button" className="link" onClick={() => goToLine(line)}>
                  Line {line}
                </button>
                : {message}
              </li>
            ))}
          </ul>
        )}
        <Crib />
      </div>
    </main>
  );
}
