import { InputError } from "../numerics/errors.ts";
import { formatCount } from "../numerics/format.ts";

/** The ways to read a table of numbers. */
export const READINGS = {
  auto: "Automatic",
  dense: "Dense matrix",
  labelled: "Dense, numbered",
  triplets: "Triplets",
  sized: "Size, then triplets",
  mirrored: "Triplets, mirrored",
} as const;

export type TableReading = keyof typeof READINGS;

/** What a reading makes of the table in hand. */
export interface Choice<Reading extends string = TableReading> {
  /** For samples, the column of the label. */
  readonly reading: Reading;
  /** Such as "a dense 15 × 4 matrix". */
  readonly gives: string;
}

/** What is asked of a file. */
export interface Wanted {
  readonly isVector: boolean;
  readonly reading: TableReading;
}

/** A table that is not read until the user has chosen how. */
export class Ambiguity<Reading extends string = TableReading> extends InputError {
  constructor(
    /** The message without its remedy. */
    readonly doubt: string,
    remedy: string,
    readonly choices: readonly Choice<Reading>[],
  ) {
    super(`${doubt} ${remedy}`);
  }
}

export function formatSize(rows: number, cols: number): string {
  return `${formatCount(rows)} × ${formatCount(cols)}`;
}

export function eitherOf(choices: readonly Choice[]): string {
  return choices.map(({ gives }) => gives).join(", or ");
}
