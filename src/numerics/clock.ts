// The time that a job has had. It costs nothing while the job runs, unlike a stopwatch, which looks at every pause.
let idle = 0;

/** In seconds, from no particular start. The clock stands still while the job is paused and others run. */
export function jobSeconds(): number {
  return (performance.now() - idle) / 1000;
}

/** Whoever interleaves jobs calls this as one goes on, with what the clock showed when that one paused. */
export function resumeClockAt(seconds: number): void {
  idle = performance.now() - 1000 * seconds;
}
