// A script holds its worker, and the lane must get on without it.
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { watched } from "../../src/numerics/core/code/watchdog.ts";
import { Pool } from "../../src/workers/pool.ts";
import { Scheduler } from "../../src/workers/scheduler.ts";
import { runExperiment } from "../support/run.ts";
import { CG, own } from "../support/scripts.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** A job whose script has the worker of its own lane. */
function held() {
  const workers = [];
  const pool = new Pool(1, () => workers[workers.push({ postMessage: vi.fn(), terminate: vi.fn() }) - 1]);
  const onEnd = vi.fn();
  const cancel = pool.start("solve", {}, { lane: 0, hasCode: true }, { onEnd });
  const worker = workers[2];
  const [[order]] = worker.postMessage.mock.calls;
  const tell = (data) => worker.onmessage({ data });
  tell({ held: { id: order.id, script: 7, reports: 3 } });
  return { workers, worker, order, cancel, tell, onEnd };
}

test("a silent one is replaced, and the next worker is told where it stalled", () => {
  const { workers, worker, order, onEnd } = held();
  vi.advanceTimersByTime(10_500);
  expect(worker.terminate).not.toHaveBeenCalled();
  vi.advanceTimersByTime(2000);
  const stalls = [expect.objectContaining({ script: 7, reports: 3, cause: "operation" })];
  expect(workers[3].postMessage.mock.calls).toEqual([[{ stalls }], [order]]);
  expect([onEnd.mock.calls, workers[0].terminate.mock.calls]).toEqual([[], []]);
});

test("one that is cancelled is terminated, unless it lets go in time", () => {
  const [stubborn, brief] = [held(), held()];
  stubborn.cancel();
  brief.cancel();
  brief.tell({ isAlive: true });
  vi.advanceTimersByTime(1000);
  expect([stubborn, brief].map(({ worker }) => worker.terminate.mock.calls.length)).toEqual([1, 0]);
});

const EXPERIMENT = { problem: { id: "poisson", grid: [9] }, runs: [{ solver: own(CG) }] };

test("a script that has stalled ends there when it runs again, with its curve", () => {
  const signs = [];
  const runOf = (experiment, ...stalls) =>
    watched({ stalls, onSign: (sign) => signs.push(sign), onStall() {} }, () => runExperiment(experiment).runs[0]);
  runOf(EXPERIMENT);
  const stall = { ...signs.find(({ reports }) => reports === 3), cause: "operation" };
  expect(runOf(EXPERIMENT, stall)).toMatchObject({
    status: "breakdown",
    iterations: 3,
    message: expect.stringMatching(/one operation/),
  });
  expect(runOf({ ...EXPERIMENT, rhs: { id: "ones" } }, stall).status).toBe("converged");
});

test("a lane hears of its job's script, and of none that runs after the job has ended", () => {
  const replies = [];
  function* solve() {
    yield;
    return runExperiment(EXPERIMENT).runs[0].status;
  }
  const scheduler = new Scheduler(
    { solve },
    (reply) => replies.push(reply),
    async () => {},
  );
  scheduler.receive({ id: 1, kind: "solve", input: {}, isHeavy: false });
  runExperiment(EXPERIMENT);
  expect(replies[0]).toMatchObject({ held: { id: 1, reports: 0 } });
  expect(replies.at(-1)).toEqual({ id: 1, output: "converged" });
});
