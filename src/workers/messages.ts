// What passes between a lane and its worker.
import type { Estimate } from "../experiment/time-left/estimate.ts";
import type { Sign, Stall } from "../numerics/core/code/watchdog.ts";
import type { Stage } from "../numerics/stopwatch.ts";

export interface Order {
  readonly id: number;
  readonly kind: string;
  readonly input: unknown;
  /** Heavy jobs hold much memory, so only a few of them run at once. */
  readonly isHeavy: boolean;
}

export type Request = Order | { readonly cancel: number } | { readonly stalls: readonly Stall[] };

/** The time that a job has left, and the stage of its set-up, where those are known. */
export interface Standing {
  readonly left?: Estimate;
  readonly stage?: Stage;
}

/** The job whose script has the worker. That holds until the worker ends a job, or says that it is alive. */
export interface Held extends Sign {
  readonly id: number;
}

export type Reply =
  | { readonly id: number; readonly output: unknown }
  | { readonly id: number; readonly partial: unknown }
  | { readonly id: number; readonly error: string }
  | { readonly held: Held }
  | { readonly stall: Stall }
  /** With where each of its lasting jobs stands, by id. */
  | { readonly isAlive: true; readonly standings?: ReadonlyMap<number, Standing> };
