// A script holds its thread. It is stopped from within wherever the interpreter asks, and else from outside.

/** A script that is running, and the steps that it has reported. */
export interface Sign {
  readonly script: number;
  readonly reports: number;
}

/** A script whose thread had to be replaced after that sign. When it runs again, it ends there with a message. */
export interface Stall extends Sign {
  readonly cause: "time" | "memory";
}

/** What the thread's scheduler knows. */
export const watchdog: { stalls: readonly Stall[]; onSign(sign: Sign): void } = { stalls: [], onSign() {} };
