let running: Stopwatch | undefined;

/**
 * Times a task by its own steps, so that pauses and other tasks do not count. A cached result has a stopwatch of its own,
 * and counts once and in full for each task that asks for it, whoever has computed it.
 */
export class Stopwatch {
  protected milliseconds = 0;
  protected needs?: Set<Stopwatch>;

  /** As if nothing had been cached. */
  get seconds(): number {
    const all = new Set<Stopwatch>([this]);
    let milliseconds = 0;
    for (const each of all) {
      milliseconds += each.milliseconds;
      for (const needed of each.needs ?? []) all.add(needed);
    }
    return Math.max(0, milliseconds) / 1000;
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
      return task.next();
    } finally {
      const spent = performance.now() - start;
      running = outer;
      this.milliseconds += spent;
      if (outer) outer.milliseconds -= spent;
    }
  }

  *time<T>(task: Generator<undefined, T, undefined>): Generator<undefined, T, undefined> {
    this.charge();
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
