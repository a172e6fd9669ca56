let running: Stopwatch | undefined;

/** What a long set-up is doing, such as "factorising", and how many rows it has been through. */
export interface Stage {
  readonly name: string;
  readonly rows?: { readonly done: number; readonly all: number };
  /** Of work that does not go by rows: how much of it seems done. */
  readonly share?: number;
}

/**
 * Times a task by its own steps, so that pauses and other tasks do not count. A cached result has a stopwatch of its own,
 * and counts once and in full for each task that asks for it, whoever has computed it.
 */
export class Stopwatch {
  protected milliseconds = 0;
  protected needs?: Set<Stopwatch>;
  protected reported?: Stage;

  /** Says where the task that is being timed stands. Whoever waits for that task can then read its `stage`. */
  static report(stage: Stage): void {
    if (running) running.reported = stage;
  }

  /** The latest word of the innermost task that is under way. */
  get stage(): Stage | undefined {
    return this.withNeeds().findLast(({ reported }) => reported)?.reported;
  }

  /** As if nothing had been cached. */
  get seconds(): number {
    const milliseconds = this.withNeeds().reduce((sum, each) => sum + each.milliseconds, 0);
    return Math.max(0, milliseconds) / 1000;
  }

  private withNeeds(): Stopwatch[] {
    const all = new Set<Stopwatch>([this]);
    for (const each of all) for (const needed of each.needs ?? []) all.add(needed);
    return [...all];
  }

  /** Whatever is being timed now rests on what this one times. */
  charge(): void {
    if (running) (running.needs ??= new Set()).add(this);
  }

  /** Takes the next step of a task. */
  step<T>(task: Generator<undefined, T, undefined>): IteratorResult<undefined, T> {
    const [outer, start] = [running, performance.now()];
    // oxlint-disable-next-line typescript/no-this-alias -- the steps of tasks nest like calls
    running = this;
    try {
      const next = task.next();
      if (next.done) this.reported = undefined;
      return next;
    } finally {
      const spent = performance.now() - start;
      running = outer;
      this.milliseconds += spent;
      if (outer) outer.milliseconds -= spent;
    }
  }

  *time<T>(task: Generator<undefined, T, undefined>): Generator<undefined, T, undefined> {
    this.charge();
    return yield* this.apart(task);
  }

  /** The same, where it does not count for whatever is being timed now. */
  *apart<T>(task: Generator<undefined, T, undefined>): Generator<undefined, T, undefined> {
    try {
      for (;;) {
        const next = this.step(task);
        if (next.done) return next.value;
        yield;
      }
    } finally {
      task.return(undefined as T);
    }
  }
}
