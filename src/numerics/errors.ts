/** The user's input is wrong. The message names the place and the cause, and is shown as it is. */
export class InputError extends Error {
  override name = "InputError";
}

/** A run cannot be computed. It ends with the status `refused` and this message, and the other runs go on. */
export class Refusal extends Error {
  override name = "Refusal";

  constructor(
    message: string,
    /** The nearest grid on which it can be computed, if the grid is the cause. */
    readonly fittingGrid?: readonly number[],
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
