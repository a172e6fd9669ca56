import { afterEach, expect, test, vi } from "vitest";
import { Asker } from "../../src/ui/live/asker.ts";
import { Pool } from "../../src/workers/pool.ts";
import { Scheduler } from "../../src/workers/scheduler.ts";

afterEach(() => vi.useRealTimers());

/** Jobs that take a given number of steps, each a millisecond on a clock of the test's own. */
function schedule() {
  vi.useFakeTimers({ toFake: ["performance"] });
  const [replies, log] = [[], []];
  function* solve({ name, steps }, report) {
    try {
      for (let step = 0; step < steps; step++) {
        log.push(name);
        report(step);
        vi.advanceTimersByTime(1);
        yield;
      }
      return name;
    } finally {
      log.push(`${name} freed`);
    }
  }
  const scheduler = new Scheduler(
    { solve },
    (reply) => replies.push(reply),
    () => new Promise(setImmediate),
  );
  const start = (id, name, steps, isHeavy = false) =>
    scheduler.receive({ id, kind: "solve", input: { name, steps }, isHeavy });
  async function outputs(count) {
    while (replies.filter((reply) => "output" in reply).length < count) await new Promise(setImmediate);
    return replies.flatMap(({ output }) => output ?? []);
  }
  return { scheduler, start, outputs, replies, log };
}

test("a quick job overtakes a slow one, which reports as it goes", async () => {
  const { start, outputs, replies } = schedule();
  start(1, "slow", 200);
  start(2, "quick", 2);
  expect(await outputs(2)).toEqual(["quick", "slow"]);
  expect(replies.filter((reply) => "partial" in reply).length).toBeGreaterThanOrEqual(3);
});

test("a cancelled job frees what it holds, and is not heard from", async () => {
  const { scheduler, start, outputs, log } = schedule();
  start(1, "old", 1000);
  scheduler.receive({ cancel: 1 });
  start(2, "new", 1);
  expect(await outputs(1)).toEqual(["new"]);
  expect(log.slice(-3)).toEqual(["old freed", "new", "new freed"]);
});

test("a third heavy job waits for one of the first two", async () => {
  const { start, outputs, log } = schedule();
  ["a", "b", "c"].forEach((name, id) => start(id, name, 20, true));
  await outputs(3);
  expect(log.indexOf("c")).toBeGreaterThan(log.indexOf("a freed"));
});

test("jobs that share a worker take the sum of their times, and a cancelled one no longer counts", async () => {
  vi.useFakeTimers({ toFake: ["performance", "setInterval"] });
  function* sweep({ points }, _, watch) {
    watch.beginSweep(points, points);
    for (let point = 0; point < points; point++) {
      vi.advanceTimersByTime(100);
      yield;
      watch.endPoint();
    }
  }
  const pool = new Pool(1, () => {
    const worker = { postMessage: (request) => scheduler.receive(request) };
    const scheduler = new Scheduler(
      { sweep },
      (data) => worker.onmessage({ data }),
      () => new Promise(setImmediate),
    );
    return worker;
  });
  const cancels = [1000, 3000].map((points) => pool.start("sweep", { points }, { lane: 0 }, {}));
  while (performance.now() < 10_000) await new Promise(setImmediate);
  expect(pool.timeLeft.seconds / (100 + 300 - 10)).toBeCloseTo(1, 2);
  cancels[1]();
  expect(pool.timeLeft.seconds / (100 - 5)).toBeCloseTo(1, 2);
  cancels[0]();
  expect(pool.timeLeft).toBeUndefined();
});

test("a stuck worker is replaced, and a job that sticks twice fails with a message", () => {
  vi.useFakeTimers();
  const workers = [];
  const pool = new Pool(1, () => workers[workers.push({ postMessage: vi.fn(), terminate: vi.fn() }) - 1]);
  const onEnd = vi.fn();
  pool.start("pattern", {}, { lane: 0 }, { onEnd });
  vi.advanceTimersByTime(15_000);
  workers[0].onmessage({ data: { isAlive: true } });
  vi.advanceTimersByTime(15_000);
  expect(workers).toHaveLength(2);
  vi.advanceTimersByTime(10_000);
  expect(workers[0].terminate).toHaveBeenCalled();
  expect(workers[2].postMessage.mock.calls).toEqual(workers[0].postMessage.mock.calls);
  vi.advanceTimersByTime(25_000);
  expect(onEnd).toHaveBeenCalledExactlyOnceWith(
    expect.objectContaining({ error: expect.stringContaining("stopped answering") }),
  );
});

function asking() {
  vi.useFakeTimers();
  const jobs = [];
  const start = (_kind, { a }, _route, listener) =>
    jobs[jobs.push({ a, finish: () => listener.onEnd({ output: a }), cancel: vi.fn() }) - 1].cancel;
  const asker = new Asker({ start }, () => {});
  function pass(a, isDragging, isHeavy) {
    asker.begin(isDragging);
    const { output, isSettled, earlier } = asker.ask("run", "solve", { a }, { lane: 0, isHeavy });
    return { output, isCurrent: isSettled, ghost: earlier?.output, isBusy: asker.dispatch() };
  }
  return { jobs, pass, asker };
}

test("a steady drag shows each solve that finishes, and then starts the newest", () => {
  const { jobs, pass } = asking();
  for (const a of [1, 2, 3]) pass(a, true);
  jobs[0].finish();
  expect(pass(3, true)).toEqual({ output: 1, isCurrent: false, isBusy: true });
  expect(jobs.map(({ a }) => a)).toEqual([1, 3]);
  jobs[1].finish();
  expect(pass(3, false)).toEqual({ output: 3, isCurrent: true, isBusy: false });
  expect(pass(1, false)).toEqual({ output: 1, isCurrent: true, isBusy: false });
  expect(jobs).toHaveLength(2);
});

test("the result of another question is only a ghost, unless a drag left it behind a moment ago", () => {
  const { jobs, pass } = asking();
  pass(1, false);
  jobs[0].finish();
  vi.advanceTimersByTime(5000);
  expect(pass(2, false)).toEqual({ output: undefined, ghost: 1, isCurrent: false, isBusy: true });
  expect(pass(1, false).output).toBe(1);
  expect(pass(2, true)).toMatchObject({ output: 1, ghost: undefined });
  vi.advanceTimersByTime(100);
  expect(pass(3, true).output).toBe(1);
  vi.advanceTimersByTime(100);
  expect(pass(3, true)).toMatchObject({ output: undefined, ghost: 1 });
});

test("Stop leaves nothing of another question, and Solve again starts the job anew", () => {
  const { jobs, pass, asker } = asking();
  pass(1, false);
  jobs[0].finish();
  pass(2, false);
  asker.stop();
  expect(pass(2, false)).toEqual({ output: undefined, ghost: undefined, isCurrent: true, isBusy: false });
  expect(jobs[1].cancel).toHaveBeenCalledOnce();
  asker.resume();
  expect(pass(2, false).isBusy).toBe(true);
  expect(jobs.map(({ a }) => a)).toEqual([1, 2, 2]);
});

test("a newer request cancels a long solve in a drag, and any solve outside one", () => {
  const { jobs, pass } = asking();
  pass(1, true);
  vi.advanceTimersByTime(500);
  pass(2, true);
  pass(3, false);
  expect(jobs.map(({ a, cancel }) => [a, cancel.mock.calls.length])).toEqual([
    [1, 1],
    [2, 1],
    [3, 0],
  ]);
});

test("a heavy solve starts when the hand rests", () => {
  const { jobs, pass } = asking();
  for (const a of [1, 2, 3]) pass(a, true, true);
  expect(jobs.map(({ a }) => a)).toEqual([1]);
  vi.advanceTimersByTime(200);
  pass(3, true, true);
  expect(jobs.map(({ a }) => a)).toEqual([1, 3]);
});
