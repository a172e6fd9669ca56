import { useEffect, type ReactNode } from "react";
import type { Lesson } from "../../../lessons/lesson.ts";
import { Lab } from "../../lab/Lab.tsx";
import { goTo, useRoute } from "../../state/address.ts";
import { useScreen } from "../../state/screen.ts";
import { openInLab } from "../borrow.ts";
import { recordProgress, useProgress } from "../progress.ts";
import { StepView } from "./StepView.tsx";

interface PlayerProps {
  readonly lesson: Lesson;
  /** What its progress is kept under. */
  readonly id: string;
  /** Its link, without a step. */
  readonly address: string;
  /** Where the last step leads. */
  readonly onward: { readonly label: string; readonly address: string };
}

export function Player({ lesson, id, address, onward }: PlayerProps): ReactNode {
  const { steps } = lesson;
  const asked = useRoute(({ fields }) => Math.trunc(Number(fields.get("step"))) || 1);
  const index = Math.max(1, Math.min(asked, steps.length)) - 1;
  const progress = useProgress(id, lesson);
  const linkTo = (i: number): string | undefined => steps[i] && `${address}&step=${i + 1}`;
  const [back, next] = [linkTo(index - 1), linkTo(index + 1)];
  useClicker(back, next);
  useEffect(() => {
    const { title } = document;
    document.title = `${steps[index].title} · ${lesson.title}`;
    return () => void (document.title = title);
  }, [lesson, steps, index]);

  const side = (
    <>
      <nav className="lesson-top" aria-label="Steps">
        <span className="note" title={lesson.title}>
          {lesson.title}
        </span>
        <ol>
          {steps.map(({ title }, i) => (
            <li key={i}>
              <a
                href={linkTo(i)}
                title={title}
                aria-label={`${i + 1}. ${title}${progress[i].isDone ? ", done" : ""}`}
                aria-current={i === index ? "step" : undefined}
                data-done={progress[i].isDone}
              >
                {i + 1}
              </a>
            </li>
          ))}
        </ol>
      </nav>
      <StepView
        key={`${address} ${index}`}
        step={steps[index]}
        progress={progress[index]}
        record={(news) => recordProgress(id, lesson, index, news)}
      />
      <div className="lesson-foot">
        <button type="button" className="link" onClick={openInLab}>
          Open in the lab
        </button>
        {back && (
          <a className="button" href={back}>
            Back
          </a>
        )}
        <a className={`button ${progress[index].isExplained ? "primary" : ""}`} href={next ?? onward.address}>
          {next ? "Next" : onward.label}
        </a>
      </div>
    </>
  );
  return <Lab className="lesson" side={side} />;
}

/** A clicker sends the page keys, wherever the focus is. The arrows stay with a control that uses them. */
function useClicker(back: string | undefined, next: string | undefined): void {
  const isPresenting = useScreen((screen) => screen.isPresenting);
  useEffect(() => {
    if (!isPresenting) return undefined;
    function onKey(event: KeyboardEvent): void {
      const { key, target, altKey, ctrlKey, metaKey } = event;
      const isInside = (selector: string): boolean => target instanceof Element && target.closest(selector) !== null;
      if (!["PageUp", "PageDown", "ArrowLeft", "ArrowRight"].includes(key) || altKey || ctrlKey || metaKey) return;
      if (isInside("[role=dialog]")) return;
      if (key.startsWith("Arrow") && isInside("input, select, textarea, .handle, [role=slider]")) return;
      event.preventDefault();
      event.stopPropagation();
      const address = key === "PageUp" || key === "ArrowLeft" ? back : next;
      if (address) goTo(address);
    }
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, [isPresenting, back, next]);
}
