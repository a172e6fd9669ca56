import { afterEach, expect, test, vi } from "vitest";
import { Stopwatch } from "../../src/numerics/stopwatch.ts";
import { Shared } from "../../src/numerics/task.ts";

afterEach(() => vi.restoreAllMocks());

/** A clock that moves only when it is told to. */
function fakeClock() {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  return (seconds) => void (now += 1000 * seconds);
}

test("a pause does not count, and a cached result counts once for each who asks", () => {
  const pass = fakeClock();
  const base = new Shared(function* () {
    pass(1);
    yield;
    pass(2);
  });
  function* onTop() {
    yield* base.get();
    pass(4);
    yield* base.get();
  }
  const stopwatches = [new Stopwatch(), new Stopwatch()];
  for (const stopwatch of stopwatches) for (const _ of stopwatch.time(onTop())) pass(100);
  expect(stopwatches.map(({ seconds }) => seconds)).toEqual([7, 7]);
});

test("cancelling reaches the task that is timed", () => {
  let isClosed = false;
  function* endless() {
    try {
      for (;;) yield;
    } finally {
      isClosed = true;
    }
  }
  const task = new Stopwatch().time(endless());
  task.next();
  task.return(undefined);
  expect(isClosed).toBe(true);
});
