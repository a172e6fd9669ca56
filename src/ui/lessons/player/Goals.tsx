import type { ReactNode } from "react";
import { inTermsOf } from "../../../experiment/costs.ts";
import type { Experiment } from "../../../experiment/experiment.ts";
import { isShown } from "../../../experiment/shown.ts";
import { unofferedChanges } from "../../../lessons/changes.ts";
import { isMet, measure } from "../../../lessons/check.ts";
import type { Goal } from "../../../lessons/lesson.ts";
import { QUANTITIES } from "../../../lessons/quantities.ts";
import { formatNumber } from "../../../numerics/format.ts";
import { useIsBusy, useShownScene } from "../../live/shown.ts";
import { useLab } from "../../state/store.ts";
import { useWhen } from "./when.ts";

/** Far above real use. Those beyond it count, and are not listed. */
const MOST_LISTED = 50;

interface GoalsProps {
  readonly start: Experiment;
  readonly goals: readonly Goal[];
  /** The stored solution has been shown, so meeting the goals earns nothing. */
  readonly isGivenAway: boolean;
  readonly onSolved?: () => void;
}

export function Goals({ start, goals, isGivenAway, onSolved }: GoalsProps): ReactNode {
  const { experiment, runs, problem } = useShownScene(({ scene }) => scene);
  const [isBusy, isDragging] = [useIsBusy(), useLab(({ gesture }) => gesture !== undefined)];
  const isCurrent = !isBusy && runs.every(({ state }) => state === "done");
  const isFair = unofferedChanges(start, experiment, (path) => isShown(start.view, path)).length === 0;
  const areMet = isCurrent && !isDragging && isFair && goals.every((goal) => isMet(goal, runs));
  useWhen(areMet && !isGivenAway, () => onSolved?.());
  const praise = isGivenAway ? "That is one solution. Reset, and find your own." : "✓ Challenge solved.";
  const objection = "You changed something that this challenge keeps fixed. Reset, and try again.";
  return (
    <div className="goals">
      <ul aria-label="Goals" aria-busy={!isCurrent}>
        {goals.slice(0, MOST_LISTED).map((goal) => {
          const { line, run, quantity, relation, limit } = goal;
          const [value, isReached] = [measure(goal, runs), isFair && isMet(goal, runs)];
          const absence = (runs[run]?.solved?.status ?? "converged") === "converged" ? "–" : "not converged";
          return (
            <li key={line} data-is-met={isReached}>
              <span role="img" aria-label={isReached ? "Met" : "Not met"}>
                {isReached ? "✓" : "○"}
              </span>
              <span className="grow">
                {goals.some((other) => other.run !== run) && `Run ${run + 1}: `}
                {inTermsOf(problem?.kind, QUANTITIES[quantity].name)} {relation === "<=" ? "≤" : "≥"}{" "}
                {formatNumber(limit, 6)}
              </span>
              <span>{value === undefined ? absence : `now ${formatNumber(value)}`}</span>
            </li>
          );
        })}
      </ul>
      <p role="status" data-is-met={areMet}>
        {areMet ? praise : isCurrent && !isFair ? objection : ""}
      </p>
    </div>
  );
}
