import { describe, expect, test } from "vitest";
import { sweep } from "../../src/experiment/sweeps/sweep.ts";
import { inTurn, inWords, sideBySide, steadyWords } from "../../src/experiment/time-left/estimate.ts";
import { Watch } from "../../src/experiment/time-left/watch.ts";
import { backends } from "../support/backends.ts";
import { runExperiment } from "../support/run.ts";

/** What every bound is widened by. */
const MARGIN = 1.25;

function watched() {
  const clock = { now: 0 };
  return { clock, watch: new Watch(() => clock.now) };
}

/** The estimate after some steps of a made-up solve, in which a flop takes a second and step k takes `cost(k)` flops. */
function after(steps, { curve, cost = () => 1, limit = 10_000, theory = { rule: "stationary" }, stop, own }) {
  const { clock, watch } = watched();
  const history = { residuals: [], curves: own ? { error: [] } : {}, work: { flops: [] } };
  const work = { flops: 0, matvecs: 0 };
  watch.solving({ history, work, limit, theory, plan: {}, stop: { tolerance: 1e-6, criterion: "residual", ...stop } });
  let estimate;
  for (let k = 0; k <= steps; k++) {
    clock.now = work.flops += k && cost(k);
    history.residuals.push((own ?? curve)(k));
    history.curves.error?.push(curve(k));
    history.work.flops.push(work.flops);
    estimate = watch.estimate();
  }
  return estimate;
}

const near = (ground, seconds, digits = 6) =>
  expect.objectContaining({ ground, seconds: expect.closeTo(seconds, digits) });
/** It reaches 1e-6 at step 600. */
const geometric = (k) => 10 ** (-k / 100);
const level = () => 1;
const krylov = (cycle) => ({ rule: "minimises", basis: cycle && { cycle } });

describe("one solve", () => {
  test("a geometric curve is carried on to the tolerance", () => {
    expect(after(40, { curve: geometric, cost: () => 3 })).toEqual(near("about", 3 * 560));
  });

  test("it is the criterion that must fall, from its own reference", () => {
    expect(after(40, { curve: geometric, own: level, stop: { criterion: "error" } })).toEqual(near("about", 560));
    const curve = (k) => 100 * geometric(k);
    expect(after(40, { curve, stop: { criterion: "first-residual" } })).toEqual(near("about", 560));
    expect(after(40, { curve })).toEqual(near("about", 760));
  });

  test.each([
    ["a plateau", { curve: level }],
    ["a curve that rises", { curve: (k) => 1.01 ** k }],
    ["a power law", { curve: (k) => 1 / (1 + k) }],
    ["a curve that has come to a halt", { curve: (k) => Math.max(10 ** -k, 2e-6) }],
    ["a tolerance of 0", { curve: geometric, stop: { tolerance: 0 } }],
    ["a rate that is too slow for the limit", { curve: (k) => geometric(k / 100) }],
    ["the first steps of a Krylov method, which may speed up", { curve: geometric, theory: krylov() }],
  ])("only the limit bounds %s", (_, solve) => {
    expect(after(40, solve)).toEqual(near("up to", MARGIN * 9960));
  });

  test("a Krylov method's rate is trusted near the end, or after some restarts", () => {
    expect(after(400, { curve: geometric, theory: krylov() })).toEqual(near("about", 200));
    expect(after(40, { curve: geometric, theory: krylov(10) })).toEqual(near("about", 560));
  });

  test("an uneven rate gives a guess near the end", () => {
    // From step 40 to 80 it falls by 3 digits, and 2 are left.
    expect(after(80, { curve: (k) => 10 ** -((k / 40) ** 2) })).toEqual(near("perhaps", 80 / 3));
  });

  test("steps that grow with the basis are summed, up to each restart", () => {
    const triangle = (k) => (k * (k + 1)) / 2;
    const left = (steps, cycle) =>
      after(steps, { curve: level, cost: (k) => 5 + ((k - 1) % cycle) + 1, limit: 1000, theory: krylov(cycle) });
    expect(left(30, Infinity)).toEqual(near("up to", MARGIN * (5 * 970 + triangle(1000) - triangle(30))));
    expect(left(30, 300)).toEqual(near("up to", MARGIN * (5 * 970 + 3 * triangle(300) + triangle(100) - triangle(30))));
    expect(left(200, 100)).toEqual(near("up to", MARGIN * (5 * 800 + 8 * triangle(100))));
  });

  test("a first step that does not end is bounded by the inner limits, or else gets no number", () => {
    function left(plan) {
      const { clock, watch } = watched();
      const [history, work] = [{ residuals: [1], curves: {}, work: { flops: [0] } }, {}];
      watch.solving({ history, work, limit: 50, theory: krylov(), plan, stop: { tolerance: 1e-6 } });
      return [1, 2, 3].map((time) => {
        Object.assign(work, { matvecs: (clock.now = time), flops: 10 * time });
        return watch.estimate();
      })[2];
    }
    // Each solve applies its preconditioner at each step and once more: 100 · 100 products with the outer one.
    const inner = { maxIterations: 99 };
    expect(left({ inner, base: { inner } })).toEqual(near("up to", MARGIN * (50 * 100 * 100 - 3)));
    expect(left({})).toBeUndefined();
  });

  test("nothing is said of a set-up, and a file is read at its own pace", () => {
    const { clock, watch } = watched();
    clock.now = 100;
    expect(watch.estimate()).toBeUndefined();
    watch.reading(0.005);
    clock.now = 110;
    watch.reading(0.25);
    expect(watch.estimate()).toEqual({ ground: "about", seconds: 30, hasMore: true });
  });
});

describe("a sweep", () => {
  function sweptTo(done, count, cost, row = count) {
    const { clock, watch } = watched();
    watch.beginSweep(count, row);
    for (let i = 0; i < done; i++) {
      clock.now += cost(i);
      watch.endPoint();
    }
    return { clock, watch, estimate: watch.estimate() };
  }

  test("equal points, of which the first pays for a set-up", () => {
    const cost = (i) => (i === 0 ? 50 : 2);
    expect(sweptTo(8, 100, cost).estimate).toEqual(near("perhaps", 184));
    expect(sweptTo(60, 100, cost).estimate).toEqual(near("about", 80));
  });

  test("points that grow in a straight line, or as a cube", () => {
    expect(sweptTo(20, 1000, (i) => i + 0.5).estimate).toEqual(near("perhaps", (1000 ** 2 - 20 ** 2) / 2));
    const { seconds } = sweptTo(20, 200, (i) => (i + 1) ** 4 - i ** 4).estimate;
    expect(seconds / (200 ** 4 - 20 ** 4)).toBeCloseTo(1, 0);
  });

  test("with two axes, the trend along a row starts again in each", () => {
    const cost = (i) => (i % 40) + 0.5;
    expect(sweptTo(20, 400, cost, 40).estimate).toEqual(near("perhaps", 10 * 800 - 200));
    expect(sweptTo(100, 400, cost, 40).estimate).toEqual(near("perhaps", 8 * 800 - 200));
  });

  test("a point that outlasts the whole estimate takes the number away", () => {
    const { clock, watch } = sweptTo(8, 10, () => 1);
    clock.now += 60;
    expect(watch.estimate()).toBeUndefined();
  });
});

describe("real work tells its watch", () => {
  const experiment = {
    version: 1,
    problem: { id: "poisson", grid: [20, 20] },
    runs: [{ solver: { id: "richardson" }, preconditioner: { id: "jacobi" } }, { solver: { id: "cg" } }],
    stop: { maxIterations: 5000 },
  };

  /** Each pause takes a second. */
  function follow() {
    const [{ clock, watch }, seen] = [watched(), []];
    function finish(task) {
      for (;;) {
        const { done, value } = task.next();
        if (done) return value;
        seen.push({ time: ++clock.now, ...watch.place, estimate: watch.estimate() });
      }
    }
    return { watch, finish, seen };
  }

  test("Jacobi's iteration is geometric, so its end is known long before", () => {
    const { seen, ...options } = follow();
    const { runs } = runExperiment(experiment, options);
    expect(runs.map(({ residuals }) => residuals)).toEqual(runExperiment(experiment).runs.map((run) => run.residuals));
    const first = seen.filter(({ part, step }) => part?.number === 1 && step);
    const { time, estimate } = first.find(({ step }) => step === 300);
    expect(estimate).toMatchObject({ ground: "about", hasMore: true });
    expect(estimate.seconds / (first.at(-1).time - time)).toBeCloseTo(1, 1);
    expect(seen.findLast(({ estimate: each }) => each).estimate.hasMore).toBe(false);
  });

  test("a sweep counts its points", () => {
    const { seen, ...options } = follow();
    const axes = [{ path: "stop.maxIterations", values: [5, 6, 7] }];
    sweep(experiment, axes, { backend: backends.wasm, ...options });
    expect([...new Set(seen.map(({ part }) => `${part.number} of ${part.count}`))]).toEqual([
      "1 of 3",
      "2 of 3",
      "3 of 3",
    ]);
  });
});

describe("words", () => {
  test.each([
    [{ seconds: 0, ground: "about" }, "about 5 s left"],
    [{ seconds: 200, ground: "about" }, "about 3 min left"],
    [{ seconds: 200, ground: "up to" }, "up to 5 min left"],
    [{ seconds: 7000, ground: "perhaps", hasMore: true }, "perhaps 2 h left, then more"],
    [{ seconds: 1e6, ground: "about" }, "over a day left"],
    [{ seconds: 1e12, ground: "up to" }, "may take over a day"],
    [undefined, "no estimate yet"],
  ])("%o: %s", (estimate, words) => expect(inWords(estimate)).toBe(words));

  test("jobs of one worker add up, and the slowest worker decides", () => {
    const [about, bound] = [(seconds) => ({ seconds, ground: "about" }), (seconds) => ({ seconds, ground: "up to" })];
    expect(inTurn([about(60), bound(2)])).toEqual({ ...about(62), hasMore: false });
    expect(inTurn([about(60), bound(40), undefined])).toEqual({ ...bound(100), hasMore: true });
    expect(sideBySide([bound(40), about(60)])).toEqual({ ...about(60), hasMore: false });
    expect([inTurn([undefined]), sideBySide([])]).toEqual([undefined, undefined]);
  });

  test("a noisy countdown never goes back", () => {
    const say = steadyWords();
    const said = Array.from({ length: 600 }, (_, t) =>
      say({ seconds: (600 - t) * (t % 2 ? 1.1 : 0.9), ground: "about" }, t),
    );
    const changes = said.filter((words, t) => words !== said[t - 1]);
    expect(changes).toEqual([...new Set(said)]);
    expect([changes[0], changes.at(-1)]).toEqual(["about 10 min left", "about 5 s left"]);
  });

  test("words stand for three seconds, but the first number does not wait", () => {
    const say = steadyWords();
    const estimates = [undefined, { seconds: 60, ground: "up to" }, undefined, undefined, undefined];
    const [none, minute] = ["no estimate yet", "up to 1 min left"];
    expect(estimates.map((estimate, t) => say(estimate, t))).toEqual([none, minute, minute, minute, none]);
  });
});
