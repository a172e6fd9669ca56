import type { Task } from "./task.ts";

/** The user's input is wrong. The message names the place and the cause, and is shown as it is. */
export class InputError extends Error {
  override name = "InputError";
}

/** A change to an experiment that may rescue a run. */
export interface Remedy {
  /** An order, without a full stop: "Raise the limit to 2,000". */
  readonly words: string;
  /** New values by their paths. Those of `solver` and `preconditioner` are the run's. */
  readonly changes: Readonly<Record<string, unknown>>;
}

/**
 * A run cannot be computed. It ends with the status `refused` and this message, and the other runs go on. The message
 * gives no advice, since whoever refuses cannot know what else would work.
 */
export class Refusal extends Error {
  override name = "Refusal";
  /** The spec of the preconditioner that threw it, which its remedy calls `preconditioner`. */
  refuser?: object;

  constructor(
    message: string,
    /** A change that only the refuser can work out. */
    readonly remedy?: Remedy,
  ) {
    super(message);
  }
}

/** The result of a task, or nothing if it cannot be computed. */
export function* unlessRefused<T>(task: Task<T>, onRefusal?: (refusal: Refusal) => void): Task<T | undefined> {
  try {
    return yield* task;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    onRefusal?.(error);
    return undefined;
  }
}

/** Browsers also fail with null, with an event, or with an error that has only a name. */
export function messageOf(error: unknown): string {
  const { message, name } = Object(error) as { message?: unknown; name?: unknown };
  const texts = [error, message, name === "Error" ? undefined : name];
  return texts.find((text): text is string => typeof text === "string" && text.trim() !== "") ?? "No cause was given";
}
