import { Stopwatch } from "./stopwatch.ts";

/** Work that can take long. It yields after about one product's work, so that its caller can pause or cancel it. */
export type Task<T = void> = Generator<undefined, T, undefined>;

/** Runs a task to its end without pausing. */
export function finish<T>(task: Task<T>): T {
  for (;;) {
    const next = task.next();
    if (next.done) return next.value;
  }
}

/** Yields from a loop over rows once in this many rows. */
export const ROWS_PER_PAUSE = 4096;
/** And from a loop over entries once in this many. */
export const ENTRIES_PER_PAUSE = 4 * ROWS_PER_PAUSE;

/**
 * A result that several tasks may need at once. Whoever waits for it advances it, and cancelling one of them leaves
 * the work done so far for the next.
 */
export class Shared<T> {
  private readonly stopwatch = new Stopwatch();
  private task?: Task<T>;
  private outcome?: { value: T } | { error: unknown };

  constructor(private readonly start: () => Task<T>) {}

  *get(): Task<T> {
    this.stopwatch.charge();
    while (!this.outcome) {
      try {
        const next = this.stopwatch.step((this.task ??= this.start()));
        if (next.done) this.outcome = { value: next.value };
      } catch (error) {
        this.outcome = { error };
      }
      if (!this.outcome) yield;
    }
    if ("error" in this.outcome) throw this.outcome.error;
    return this.outcome.value;
  }

  /** The result, if it is there. */
  get value(): T | undefined {
    return this.outcome && "value" in this.outcome ? this.outcome.value : undefined;
  }

  /** Drops unfinished work, which runs its `finally` blocks. A later `get` starts again. */
  abandon(): void {
    if (!this.outcome) this.task?.return(undefined as T);
    this.task = undefined;
  }
}
