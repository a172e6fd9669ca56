import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import * as z from "zod/mini";
import { withoutDefaults } from "../experiment/schema/write.ts";
import type { Changes } from "./changes.ts";
import type { Goal, Step } from "./lesson.ts";

/** What a student has done in a step, as the step is now. */
export interface StepProgress {
  /** The choice that was predicted, counted from 0, or null if the question was skipped. */
  readonly answer?: number | null;
  readonly isExplained?: boolean;
  readonly isDone?: boolean;
  /** What the student has changed in a challenge, right or wrong. */
  readonly work?: Changes;
}

/** Progress, and what it was made on, since the author may correct the step. Without that, it is taken as it stands. */
export const storedProgress = z.object({
  answer: z.optional(z.nullable(z.number())),
  isExplained: z.optional(z.boolean()),
  isDone: z.optional(z.boolean()),
  work: z.optional(z.record(z.string(), z.unknown())),
  /** The text of the choice that `answer` counts to. */
  choice: z.optional(z.string()),
  /** The limit of each goal, or none if the step was no challenge. */
  goals: z.optional(z.record(z.string(), z.number())),
  /** A fingerprint of a challenge's start, controls and further problems. */
  setting: z.optional(z.string()),
});
export type StoredProgress = z.infer<typeof storedProgress>;

const nameOf = (goal: Goal): string =>
  goal.relation === "follows"
    ? `runs.${goal.run} follows runs.${goal.reference}`
    : `runs.${goal.run}.${goal.quantity} ${goal.relation}`;
const limitOf = (goal: Goal): number => (goal.relation === "follows" ? 0 : goal.limit);
const isWithin = (goal: Goal, value: number): boolean =>
  goal.relation === "<=" ? value <= goal.limit : value >= limitOf(goal);

function limitsOf({ goals = [] }: Step): Record<string, number> {
  const limits: Record<string, number> = {};
  // JSON has no infinity.
  for (const goal of goals)
    if (!isWithin(goal, limits[nameOf(goal)]))
      limits[nameOf(goal)] = Math.max(-Number.MAX_VALUE, Math.min(limitOf(goal), Number.MAX_VALUE));
  return limits;
}

const settings = new WeakMap<Step, string>();

/** Labels and panels are left out: they make no challenge harder. */
function settingOf(step: Step): string {
  if (!settings.has(step)) {
    const { runs, view } = step.experiment;
    const unlabelled = runs.map(({ solver, preconditioner }) => ({ solver, preconditioner }));
    const numbers = withoutDefaults({ ...step.experiment, runs: unlabelled, view: {} });
    const text = JSON.stringify([numbers, view.controls?.toSorted(), ...step.further.map(({ changes }) => changes)]);
    settings.set(step, bytesToHex(sha256(utf8ToBytes(text))).slice(0, 16));
  }
  return settings.get(step)!;
}

export function toStored(step: Step, progress: StepProgress): StoredProgress {
  const choice = step.prediction?.choices[progress.answer ?? -1]?.source;
  return { ...progress, choice, goals: limitsOf(step), setting: step.goals && settingOf(step) };
}

/** An answer follows its choice, and work is never dropped. A challenge stays done only if whoever met the old one has met the new one too. */
export function fromStored(step: Step, stored: StoredProgress): StepProgress {
  const { answer, isExplained, isDone, work, choice, goals, setting } = stored;
  const choices = step.prediction?.choices ?? [];
  const hasMoved = choice !== undefined && choices[answer ?? -1]?.source !== choice;
  const index = hasMoved ? choices.findIndex(({ source }) => source === choice) : answer;
  const stands =
    !goals ||
    !step.goals ||
    (setting === settingOf(step) && step.goals.every((goal) => isWithin(goal, goals[nameOf(goal)])));
  return { answer: index === -1 ? undefined : index, ...(stands && { isExplained, isDone }), ...(work && { work }) };
}
