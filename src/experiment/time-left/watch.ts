import type { Underway } from "../../numerics/core/driver/request.ts";
import type { Stage, Stopwatch } from "../../numerics/stopwatch.ts";
import type { Estimate } from "./estimate.ts";
import { followSolve } from "./solve.ts";
import { sweepLeft, type Points } from "./sweep.ts";

/** Where some work stands. Runs and points are counted from 1. */
export interface Place {
  readonly part?: { readonly noun: "run" | "point" | "hand-in"; readonly number: number; readonly count: number };
  /** The step that is being taken. Before and after a solve there is none. */
  readonly step?: number;
  /** Of a set-up that tells how far it has come. */
  readonly stage?: Stage;
}

/** A task tells it what it begins and ends, which costs next to nothing. Whoever drives the task asks it now and then. */
export class Watch {
  private solve?: { readonly underway: Underway; readonly leftAt: ReturnType<typeof followSolve> };
  private setUp?: Stopwatch;
  private run?: Place["part"];
  private points?: Points & { readonly start: number };
  private file?: { readonly start: number; share: number };

  /** `clock` gives the seconds that the task has had. */
  constructor(private readonly clock: () => number) {}

  settingUp(stopwatch: Stopwatch): void {
    this.setUp = stopwatch;
  }

  /** Without an argument, the solve has ended. */
  solving(underway?: Underway): void {
    this.setUp = undefined;
    this.solve = underway && { underway, leftAt: followSolve(underway) };
  }

  /** One run says nothing of the next, which has another method. */
  beginRun(index: number, count: number): void {
    this.run = { noun: "run", number: index + 1, count };
  }

  beginSweep(count: number, row: number): void {
    this.points = { count, row, ends: [0], start: this.clock() };
  }

  endPoint(): void {
    this.points!.ends.push(this.clock() - this.points!.start);
  }

  reading(share: number): void {
    (this.file ??= { start: this.clock(), share }).share = share;
  }

  get place(): Place {
    const { points, run, solve } = this;
    const part = points ? ({ noun: "point", number: points.ends.length, count: points.count } as const) : run;
    return { part, step: solve && Math.max(1, solve.underway.history.residuals.length), stage: this.setUp?.stage };
  }

  /** Nothing where nothing is known, as in a set-up. */
  estimate(): Estimate | undefined {
    const [{ points, run, file }, time] = [this, this.clock()];
    const solve = this.solve?.leftAt(time);
    if (points) return sweepLeft(points, time - points.start, solve);
    if (file && file.share < 0.9 && time > file.start)
      return { seconds: (time - file.start) * (1 / file.share - 1), ground: "about", hasMore: true };
    return solve && { ...solve, hasMore: run && run.number < run.count };
  }
}
