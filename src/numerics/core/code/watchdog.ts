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

/** What the thread's scheduler knows. */
export const watchdog: { stalls: readonly Stall[]; onSign(sign: Sign): void; onStall(stall: Stall): void } = {
  stalls: [],
  onSign() {},
  onStall() {},
};
