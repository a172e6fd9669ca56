import { useMemo, type ReactNode } from "react";
import { inTermsOf } from "../../../experiment/costs.ts";
import { failureInWords, firstFailure, measure, partingIn, shortfallOf, type Failure } from "../../../lessons/goals.ts";
import type { Goal, Step } from "../../../lessons/lesson.ts";
import { QUANTITIES } from "../../../lessons/quantities.ts";
import { experimentOf, workOnScreen } from "../../../lessons/work.ts";
import { formatCount, formatNumber } from "../../../numerics/format.ts";
import { reporting } from "../../files/attempt.ts";
import type { Scene } from "../../live/scene.ts";
import { useIsBusy, useShownScene } from "../../live/shown.ts";
import { shortened } from "../../shortened.ts";
import { currentExperiment, replace, useLab } from "../../state/store.ts";
import { Pill } from "../../widgets/buttons.tsx";
import { useMarked } from "../homework/marker.ts";
import { useWhen } from "./when.ts";

/** Far above real use. Those beyond it count, and are not listed. */
const MOST_LISTED = 50;

interface GoalsProps {
  readonly step: Step;
  /** The stored solution has been shown, so meeting the goals earns nothing. */
  readonly isGivenAway: boolean;
  readonly onSolved?: () => void;
}

export function Goals({ step, isGivenAway, onSolved }: GoalsProps): ReactNode {
  const [goals, hasFurther] = [step.goals!, step.further.length > 0];
  const scene = useShownScene((shown) => shown.scene);
  const { experiment, runs } = scene;
  const [isBusy, isDragging] = [useIsBusy(), useLab(({ gesture }) => gesture !== undefined)];
  const isCurrent = !isBusy && runs.every(({ state }) => state === "done");
  const { changes, unoffered, problem } = useMemo(() => workOnScreen(step, experiment), [step, experiment]);
  const isFair = unoffered.length === 0;
  const reason = goals.map((goal) => shortfallOf(goal, runs) && (scene.error ?? shortfallOf(goal, runs))).find(Boolean);
  const isMetHere = isCurrent && !isDragging && isFair && !reason;
  // The problems that are not on the screen are tried only once this one is met.
  const elsewhere = useMarked(JSON.stringify(changes), isMetHere && hasFurther, async ({ solveFor }) => ({
    failure: await firstFailure(step, changes, solveFor(goals)),
  }));
  const isChecking = isMetHere && hasFurther && !elsewhere;
  const failure: Failure | undefined = isCurrent && isFair && reason ? { problem, reason } : elsewhere?.failure;
  const areMet = isMetHere && !isChecking && !failure;
  useWhen(areMet && !isGivenAway, () => onSolved?.());

  function verdict(): string {
    if (areMet) return isGivenAway ? "That is one solution. Reset, and find your own." : "✓ Challenge solved.";
    if (isCurrent && !isFair) return "You changed something that this challenge keeps fixed. Reset, and try again.";
    if (isChecking) return "Trying the other problems…";
    // A number beside its limit says enough.
    const needsWords = hasFurther || goals.some(({ relation }) => relation === "follows");
    return failure && needsWords ? failureInWords(step, failure) : "";
  }
  function stateOf(index: number): State {
    if (failure?.problem === index) return "Not met";
    const isPassed = elsewhere ? index < (elsewhere.failure?.problem ?? Infinity) : false;
    return isPassed || (isMetHere && index === problem) ? "Met" : "Not tried";
  }
  async function show(index: number): Promise<void> {
    const now = currentExperiment();
    replace({ ...experimentOf(step, workOnScreen(step, now).changes, index), view: now.view });
  }
  return (
    <div className="goals">
      <ul aria-label="Goals" aria-busy={!isCurrent || isChecking}>
        {goals.slice(0, MOST_LISTED).map((goal) => {
          const [isReached, [name, state]] = [isFair && !shortfallOf(goal, runs), wordsOf(goal, goals, scene)];
          return (
            <li key={goal.line} data-is-met={isReached}>
              <Sign state={isReached ? "Met" : "Not met"} unmet="○" />
              <span className="grow">{name}</span>
              <span>{state}</span>
            </li>
          );
        })}
      </ul>
      {hasFurther && (
        <ul className="problems" aria-label="Problems">
          {["First problem", ...step.further.map(({ name }) => shortened(name))].map((name, index) => (
            <li key={index}>
              <Pill
                title="Show this problem"
                aria-pressed={index === problem}
                onClick={() => void reporting(() => show(index))}
              >
                <Sign state={stateOf(index)} unmet="✗" />
                {name}
              </Pill>
            </li>
          ))}
        </ul>
      )}
      <p role="status" data-is-met={areMet}>
        {verdict()}
      </p>
    </div>
  );
}

type State = "Met" | "Not met" | "Not tried";

function Sign({ state, unmet }: { state: State; unmet: string }): ReactNode {
  return (
    <span role="img" aria-label={state} data-state={state} data-is-met={state === "Met"}>
      {{ Met: "✓", "Not met": unmet, "Not tried": "○" }[state]}
    </span>
  );
}

/** What a goal asks, and how it stands on the screen. */
function wordsOf(goal: Goal, goals: readonly Goal[], { runs, problem }: Scene): [string, string] {
  if (goal.relation === "follows") {
    const [own, other] = [goal.run, goal.reference].map((index) =>
      runs[index] ? `“${runs[index].label}”` : `run ${index + 1}`,
    );
    const parting = runs[goal.run]?.solved?.status === "refused" ? undefined : partingIn(goal, runs);
    const state = parting ? `parts at step ${formatCount(parting.step)}` : shortfallOf(goal, runs) ? "–" : "to the end";
    return [`${own} follows ${other}`, state];
  }
  const [{ run, quantity, relation, limit }, value] = [goal, measure(goal, runs)];
  const owner = goals.some((other) => other.run !== run) ? `Run ${run + 1}: ` : "";
  const absence = (runs[run]?.solved?.status ?? "converged") === "converged" ? "–" : "not converged";
  return [
    `${owner}${inTermsOf(problem?.kind, QUANTITIES[quantity].name)} ${relation === "<=" ? "≤" : "≥"} ${formatNumber(limit, 6)}`,
    value === undefined ? absence : `now ${formatNumber(value)}`,
  ];
}
