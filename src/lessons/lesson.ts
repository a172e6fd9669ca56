import type { Experiment } from "../experiment/experiment.ts";
import type { PanelId } from "../experiment/schema/view.ts";
import type { Changes } from "./changes.ts";
import type { Piece } from "./markdown.ts";
import type { Quantity } from "./quantities.ts";

export const LESSON_VERSION = 1;

/** Parsed Markdown, with the figures filled in. */
export type Prose = readonly Piece[];

/** A lesson that has been read. docs/teaching.md describes the file. */
export interface Lesson {
  readonly title: string;
  readonly summary?: string;
  readonly minutes?: number;
  readonly needs?: Prose;
  /** The step and panel that stand for the lesson on the Lessons page. Without a panel, it is the step's first. */
  readonly picture: { readonly index: number; readonly panel?: PanelId };
  /** One for each step. */
  readonly titles: readonly string[];
  /** Reads a step when it is first asked for, so that a lesson of any length opens at once. */
  readonly stepAt: (index: number) => StepReading;
}

/** A step, if it can be played, and what is wrong with it. */
export interface StepReading {
  readonly step?: Step;
  readonly mistakes: readonly Mistake[];
}

export interface Step {
  readonly title: string;
  readonly line: number;
  readonly experiment: Experiment;
  readonly opening: Prose;
  readonly prediction?: Prediction;
  /** What to try, or the challenge. */
  readonly task?: Prose;
  /** With goals, the task is a challenge. */
  readonly goals?: readonly Goal[];
  readonly move?: Move;
  readonly hint?: Prose;
  readonly explanation?: Prose;
  readonly figures: readonly Figure[];
}

export interface Prediction {
  readonly question: Prose;
  /** `source` is a choice as it was written, by which a stored answer knows it. */
  readonly choices: readonly { readonly source: string; readonly text: Prose; readonly isRight: boolean }[];
}

/** What the task asks for, or a challenge's stored solution. */
export interface Move {
  readonly line: number;
  readonly changes: Changes;
  readonly experiment: Experiment;
}

export interface Measurement {
  readonly line: number;
  readonly run: number;
  readonly quantity: Quantity;
}

/** A number that the prose quotes, and the experiment that must give it. */
export interface Figure extends Measurement {
  readonly name: string;
  /** As it was written, since its digits say how closely it must hold. */
  readonly value: string;
  readonly isRough: boolean;
  readonly experiment: Experiment;
}

export interface Goal extends Measurement {
  readonly relation: "<=" | ">=";
  readonly limit: number;
}

export interface Mistake {
  readonly line: number;
  readonly message: string;
}
