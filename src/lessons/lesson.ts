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
  /** The file. */
  readonly text: string;
  readonly title: string;
  /** It is the copy for students: no choice is ticked, and no challenge has a solution. */
  readonly isWithoutAnswers: boolean;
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
  /** The goals must hold on these too. */
  readonly further: readonly FurtherProblem[];
  readonly move?: Move;
  readonly hint?: Prose;
  readonly explanation?: Prose;
  readonly figures: readonly Figure[];
}

export interface Prediction {
  readonly question: Prose;
  readonly choices: readonly Choice[];
}

export interface Choice {
  /** As it was written, by which a stored answer knows it. */
  readonly source: string;
  /** The same with its figures filled in, as the copy without answers writes it. */
  readonly filled: string;
  readonly text: Prose;
  readonly isRight: boolean;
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

export interface Threshold extends Measurement {
  readonly relation: "<=" | ">=";
  readonly limit: number;
}

/** One run's curve must be that of another, which the student cannot change. */
export interface Following {
  readonly line: number;
  readonly run: number;
  readonly relation: "follows";
  readonly reference: number;
}

export type Goal = Threshold | Following;

export interface FurtherProblem {
  readonly line: number;
  readonly name: string;
  /** They are made after the student's own. */
  readonly changes: Changes;
  /** The step's start with them. */
  readonly experiment: Experiment;
}

export interface Mistake {
  readonly line: number;
  readonly message: string;
}
