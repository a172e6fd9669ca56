// A script holds its thread. It is stopped from within wherever the interpreter asks, and else from outside.

/** A script that is running, and the steps that it has reported. */
export interface Sign {
  readonly script: number;
  readonly reports: number;
}

/** A script that had to be stopped after that sign. A thread that is told of it ends the script there at once. */
export interface Stall extends Sign {
  /** "time" is found from within. After the others, the thread has been replaced. */
  readonly cause: "time" | "operation" | "memory";
  readonly line?: number;
}

/** What the scheduler of a job knows, and wants to hear. */
export interface Watchdog {
  readonly stalls: readonly Stall[];
  onSign(sign: Sign): void;
  onStall(stall: Stall): void;
}

/** That of the job which is running, if any is. */
export let watchdog: Watchdog = { stalls: [], onSign() {}, onStall() {} };

/** The scripts that `action` runs answer to `by`, and no later ones do. */
export function watched<T>(by: Watchdog, action: () => T): T {
  const outer = watchdog;
  watchdog = by;
  try {
    return action();
  } finally {
    watchdog = outer;
  }
}
