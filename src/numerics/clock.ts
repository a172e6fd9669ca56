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

let tick: number | undefined;

/** The least step of the clock, in seconds. Browsers make it 0.1 ms or more. */
export function clockTick(): number {
  const start = performance.now();
  for (let looks = 0; tick === undefined && looks < 1e6; looks++) {
    const passed = performance.now() - start;
    // A longer one is more likely an interruption.
    if (passed > 0) tick = Math.min(passed, 1) / 1000;
  }
  return tick ?? 0;
}
