// The messages between the page and a worker. What a job is given, returns and reports is read from its handler.
import type { Estimate } from "../experiment/time-left/estimate.ts";
import type { Stage } from "../numerics/stopwatch.ts";
import type { Task } from "../numerics/task.ts";
import type { Handlers } from "./handlers.ts";
import type { Tell } from "./inputs.ts";

export type JobKind = keyof Handlers;
export type Input<K extends JobKind> = Readonly<Parameters<Handlers[K]>[0]>;
export type Output<K extends JobKind> = ReturnType<Handlers[K]> extends Task<infer T> ? T : never;
export type PartialOutput<K extends JobKind> =
  Parameters<Handlers[K]> extends [unknown, Tell<infer T>, ...unknown[]] ? T : never;

export type Request =
  /** Heavy jobs hold much memory, so only a few of them run at once. */
  | { readonly id: number; readonly kind: JobKind; readonly input: unknown; readonly isHeavy: boolean }
  | { readonly cancel: number };

/** The time that a job has left, and the stage of its set-up, where those are known. */
export interface Standing {
  readonly left?: Estimate;
  readonly stage?: Stage;
}

export type Reply =
  | { readonly id: number; readonly output: unknown }
  | { readonly id: number; readonly partial: unknown }
  | { readonly id: number; readonly error: string }
  /** With where each of its lasting jobs stands, by id. */
  | { readonly isAlive: true; readonly standings?: ReadonlyMap<number, Standing> };
