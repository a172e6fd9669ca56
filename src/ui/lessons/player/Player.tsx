import { useEffect, useMemo, type ReactNode } from "react";
import { notchesOf } from "../../../lessons/controls.ts";
import type { Lesson, Mistake } from "../../../lessons/lesson.ts";
import type { StepProgress } from "../../../lessons/progress.ts";
import { takeClick } from "../../classroom/present/keys.ts";
import { Lab } from "../../lab/Lab.tsx";
import { shortened } from "../../shortened.ts";
import { goTo, useRoute } from "../../state/address.ts";
import { useScreen } from "../../state/screen.ts";
import { Notches } from "../../widgets/Slider.tsx";
import { TextButton } from "../../widgets/buttons.tsx";
import { openInLab } from "../borrow.ts";
import { StepView } from "./StepView.tsx";

export interface PlayerProps {
  readonly lesson: Lesson;
  readonly progressAt: (index: number) => StepProgress;
  readonly record: (index: number, news: StepProgress) => void;
  /** What stands over a step. */
  readonly banner?: (index: number) => ReactNode;
  /** What stands beside “Open in the lab”. */
  readonly action?: ReactNode;
  /** Its link, without a step. */
  readonly address: string;
  /** Where the last step leads. */
  readonly onward: { readonly label: string; readonly address: string };
  /** What to say in the place of a step that cannot be read. */
  readonly explain?: (mistake: Mistake) => ReactNode;
}

const MOST_LISTED = 30;

/** Of a very long lesson: the first and the last step, and those around the current one. */
function listedSteps(count: number, index: number): number[] {
  const length = Math.min(count, MOST_LISTED);
  const first = Math.max(0, Math.min(index - MOST_LISTED / 2, count - length));
  return Array.from({ length }, (_, i) => (i === 0 ? 0 : i === length - 1 ? count - 1 : first + i));
}

export function Player({
  lesson,
  progressAt,
  record,
  banner,
  action,
  address,
  onward,
  explain,
}: PlayerProps): ReactNode {
  const { titles } = lesson;
  const asked = useRoute(({ fields }) => Math.trunc(Number(fields.get("step"))) || 1);
  const index = Math.max(1, Math.min(asked, titles.length)) - 1;
  const { step, mistakes, notches } = useMemo(() => {
    const reading = lesson.stepAt(index);
    return { ...reading, notches: reading.step ? notchesOf(reading.step) : new Map<string, number[]>() };
  }, [lesson, index]);
  const progress = progressAt(index);
  const linkTo = (i: number): string | undefined => titles[i] && `${address}&step=${i + 1}`;
  const [back, next] = [linkTo(index - 1), linkTo(index + 1)];
  useClicker(back, next);

  const side = (
    <>
      <title>{`${shortened(titles[index])} · ${shortened(lesson.title)}`}</title>
      <nav className="lesson-top" aria-label="Steps">
        <span className="note" title={shortened(lesson.title)}>
          {shortened(lesson.title)}
        </span>
        <ol>
          {listedSteps(titles.length, index).map((i) => {
            const [title, { isDone }] = [shortened(titles[i]), progressAt(i)];
            return (
              <li key={i}>
                <a
                  href={linkTo(i)}
                  title={title}
                  aria-label={`${i + 1}. ${title}${isDone ? ", done" : ""}`}
                  aria-current={i === index ? "step" : undefined}
                  data-done={isDone}
                >
                  {i + 1}
                </a>
              </li>
            );
          })}
        </ol>
      </nav>
      {banner?.(index)}
      {step ? (
        <StepView
          key={`${address} ${index}`}
          step={step}
          before={index > 0 ? lesson.stepAt(index - 1).step : undefined}
          progress={progress}
          record={(news) => record(index, news)}
        />
      ) : (
        <div className="lesson-text prose">
          <h2>{shortened(titles[index])}</h2>
          <p role="alert">{explain?.(mistakes[0])}</p>
        </div>
      )}
      <div className="lesson-foot">
        <span className="lesson-actions">
          {step && <TextButton onClick={openInLab}>Open in the lab</TextButton>}
          {action}
        </span>
        {back && (
          <a className="button" href={back}>
            Back
          </a>
        )}
        <a className={`button ${progress.isExplained ? "primary" : ""}`} href={next ?? onward.address}>
          {next ? "Next" : onward.label}
        </a>
      </div>
    </>
  );
  if (!step)
    return (
      <main className="lab lesson">
        <div className="side">{side}</div>
      </main>
    );
  return (
    <Notches value={notches}>
      <Lab className="lesson" side={side} />
    </Notches>
  );
}

function useClicker(back: string | undefined, next: string | undefined): void {
  const isPresenting = useScreen((screen) => screen.isPresenting);
  useEffect(() => {
    if (!isPresenting) return undefined;
    function onKey(event: KeyboardEvent): void {
      const by = takeClick(event);
      const address = by && (by < 0 ? back : next);
      if (address) goTo(address);
    }
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, [isPresenting, back, next]);
}
