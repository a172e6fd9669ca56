import { inTurn, sideBySide, type Estimate } from "../experiment/time-left/estimate.ts";
import type { Stage } from "../numerics/stopwatch.ts";
import type { Input, JobKind, Output, PartialOutput } from "./jobs.ts";
import { Lane, type Ending, type Listening, type Port } from "./lane.ts";
import type { Order } from "./messages.ts";

export type Outcome<K extends JobKind> = Ending<Output<K>>;
export type Listener<K extends JobKind> = Listening<Output<K>, PartialOutput<K>>;

/**
 * Which worker takes a job. A lane keeps its problem loaded, and the "light" one only samples polynomials. The
 * "background" one is for work on other problems, which the rest of the page does not wait for.
 */
export interface Route {
  readonly lane: number | "light" | "background";
  readonly isHeavy?: boolean;
  /** A user's code may hold a worker for seconds, so each numbered lane has a twin for it. */
  readonly hasCode?: boolean;
}

/** Workers that stay alive: some lanes for problems and solves, and a light one that a long solve never holds up. */
export class Pool {
  private readonly lanes = new Map<string | number, Lane>();
  private lastId = 0;

  constructor(
    readonly size: number,
    private readonly spawn: () => Port = () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  ) {
    for (let lane = 0; lane <= size; lane++) this.laneOf({ lane: lane < size ? lane : "light" });
  }

  /** Until all the jobs have ended. */
  get timeLeft(): Estimate | undefined {
    const busy = [...this.lanes.values()].map(({ standings }) => standings).filter(({ length }) => length > 0);
    return sideBySide(busy.map((standings) => inTurn(standings.map(({ left }) => left))));
  }

  /** That of a set-up which is under way. */
  get stage(): Stage | undefined {
    return [...this.lanes.values()].flatMap(({ standings }) => standings).find(({ stage }) => stage)?.stage;
  }

  private laneOf({ lane, hasCode }: Route): Lane {
    const name = typeof lane !== "number" ? lane : hasCode ? `code ${lane}` : lane % this.size;
    if (!this.lanes.has(name)) this.lanes.set(name, new Lane(this.spawn));
    return this.lanes.get(name)!;
  }

  private order(kind: JobKind, input: unknown, { isHeavy = false }: Route): Order {
    return { id: ++this.lastId, kind, input, isHeavy };
  }

  /** Returns a way to cancel the job, after which its listener hears nothing. */
  start<K extends JobKind>(kind: K, input: Input<K>, route: Route, listener: Listener<K>): () => void {
    return this.laneOf(route).start(this.order(kind, input, route), listener as Listening);
  }

  /** One job by itself, as a promise. The signal cancels it. */
  run<K extends JobKind>(
    kind: K,
    input: Input<K>,
    route: Route,
    signal?: AbortSignal,
    onPartial?: Listener<K>["onPartial"],
  ): Promise<Output<K>> {
    const order = this.order(kind, input, route);
    return this.laneOf(route).promise(order, signal, onPartial as Listening["onPartial"]) as Promise<Output<K>>;
  }
}
