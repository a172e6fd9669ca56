// How the lab feels under the hand, in Chromium. With BASELINE, another build takes turns with this one.
import { chebyshev, dragFor, on, percentile, settled, watchJobs, withLabs } from "./chromium.ts";
import { printTable } from "./table.ts";

const ROUNDS = 3;
/** The first keys on a fresh page meet code that the browser has not compiled yet. */
const COLD = 5;

/**
 * Gives the page `timeKey`, which presses a key and times it until the elements are no longer busy and the frame that
 * shows them has been drawn. A build whose plots do not say when they are current shows them with its table.
 */
function installTimer() {
  let isInFrame = false;
  const afterFrame = () => scheduler.postTask(() => {}, { priority: "user-blocking" });
  const request = window.requestAnimationFrame.bind(window);
  window.requestAnimationFrame = (callback) =>
    request((time) => {
      isInFrame = true;
      void afterFrame().then(() => (isInFrame = false));
      callback(time);
    });
  window.timeKey = async (element, key, selector) => {
    const named = [...document.querySelectorAll(selector)];
    const watched = named.length > 0 ? named : [document.querySelector("table")];
    const start = performance.now();
    const current = new Promise((resume) => {
      const observer = new MutationObserver(
        () => watched.every(({ ariaBusy }) => ariaBusy === "false") && resume(observer.disconnect()),
      );
      for (const each of watched) observer.observe(each, { attributeFilter: ["aria-busy"] });
    });
    for (const type of ["keydown", "keyup"])
      element.dispatchEvent(new KeyboardEvent(type, { key, bubbles: true, cancelable: true }));
    await current;
    if (!isInFrame) await new Promise(request);
    await afterFrame();
    return performance.now() - start;
  };
}

const ALL = "table";
const MAPPED = ':is([aria-label="Residual polynomial"], [aria-label="Spectrum"]) .plot[aria-busy]';

async function open({ newPage, linkTo }, experiment) {
  const page = await newPage();
  await page.addInitScript(installTimer);
  await page.goto(linkTo(experiment));
  await settled(page);
  return page;
}

/** With `pause`, a key comes that long after the last was shown, and at any moment between two frames. */
function press(page, name, keys, selector, pause) {
  return page.getByRole("slider", { name, exact: true }).evaluate(
    async (element, given) => {
      const times = [];
      for (const key of given.keys) {
        if (given.pause) await new Promise((resume) => setTimeout(resume, given.pause + 17 * Math.random()));
        times.push(await window.timeKey(element, key, given.selector));
      }
      return times;
    },
    { keys, selector, pause },
  );
}

const repeated = (key, count) => Array(count).fill(key);

const singleKeys = (side, selector) => async (lab) => {
  const [page, times] = [await open(lab, on(side)), []];
  for (let round = 0; round < 6; round++) {
    times.push(...(await press(page, "Degree", repeated(round % 2 ? "ArrowLeft" : "ArrowRight", 16), selector, 30)));
    times.push(...(await press(page, "a", repeated("ArrowRight", 5), selector, 30)));
  }
  return times;
};

const stepping = (side, selector) => async (lab) =>
  press(await open(lab, on(side)), "Degree", repeated("ArrowRight", 45), selector, 0);

const mainThread =
  (side, control = "Interval end a") =>
  async (lab) => {
    const stop = { maxIterations: side > 500 ? 20 : 1000 };
    const page = await open(lab, on(side, [2, 3, 4, 5, 6, 7, 8, 9].map(chebyshev), { stop }));
    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable", { timeDomain: "threadTicks" });
    const busy = async () =>
      (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
    const before = await busy();
    const { frames } = await dragFor(page, control, 5);
    return [(1000 * ((await busy()) - before)) / frames];
  };

const LATENCIES = {
  "Single keys, 64², all current": singleKeys(64, ALL),
  "Stepping 4 to 49, 64², all current": stepping(64, ALL),
  "Single keys, 128², polynomial and spectrum": singleKeys(128, MAPPED),
  "Stepping 4 to 49, 128², polynomial and spectrum": stepping(128, MAPPED),
};
const FRAMES = {
  ...Object.fromEntries([64, 128, 1024].map((side) => [`A handle, eight runs, ${side}²`, mainThread(side)])),
  "A slider, eight runs, 64²": mainThread(64, "a"),
};

/** How often a second there is a frame, and each kind of result, while a handle is dragged. */
async function liveliness({ newPage, linkTo }, experiment) {
  const page = await newPage();
  await watchJobs(page);
  await page.goto(linkTo(experiment));
  await settled(page);
  await page.evaluate(() => window.jobs.clear());
  const { frames } = await dragFor(page, "Interval end a", 5);
  const ended = await page.evaluate(() => [...window.jobs.values()].filter((job) => job.ended).map(({ kind }) => kind));
  const counts = ["curve", "solve", "spectrum"].map((kind) => ended.filter((each) => each === kind).length);
  return [frames, ...counts].map((count) => count / 5);
}

const LIVELY = {
  "Liveliness of the first screen": { ...on(40), problem: { id: "poisson", grid: [40, 30] } },
  "Liveliness of a polynomial, 128²": on(128),
  "Liveliness of a smoother, 128²": on(128, [
    { solver: { id: "cg" } },
    { solver: { id: "cg" }, preconditioner: { id: "multigrid" } },
  ]),
};

/** The samples of each build and round, for the probes whose names contain CASE. */
async function* measured(probes, labs) {
  for (const [name, probe] of Object.entries(probes)) {
    if (!name.includes(process.env.CASE ?? "")) continue;
    const samples = labs.map(() => []);
    for (let round = 0; round < ROUNDS; round++)
      for (const [i, lab] of labs.entries()) samples[i].push(await probe(lab));
    yield [name, samples];
  }
}

export function drag() {
  return withLabs(process.env.BASELINE, async (labs) => {
    const [latencies, frames] = [[], []];
    const spread = (rounds) =>
      [
        percentile(rounds.flat(), 0.5),
        percentile(rounds.flat(), 0.95),
        percentile(
          rounds.flatMap((times) => times.slice(COLD)),
          0.95,
        ),
      ]
        .map((time) => time.toFixed(1))
        .join(", ");
    for await (const [name, [own, other]] of measured(LATENCIES, labs)) {
      const Target = percentile(own.flat(), 0.95) <= 33 ? "33" : "33, missed";
      latencies.push({ Keys: name, "This build": spread(own), ...(other && { Baseline: spread(other) }), Target });
    }
    if (latencies.length > 0)
      printTable(
        `From a key to the screen, in ms: median, 95th percentile, and that without a page's first ${COLD} keys`,
        latencies,
      );
    for await (const [name, samples] of measured(FRAMES, labs)) {
      const [own, other] = samples.map((times) => percentile(times.flat(), 0.5));
      const beside = other && { Baseline: other.toFixed(1), Share: (own / other).toFixed(2) };
      frames.push({ Drag: name, "This build": own.toFixed(1), ...beside });
    }
    if (frames.length > 0) printTable("Main thread for each frame of a drag, in ms", frames);
    const probes = Object.entries(LIVELY).map(([name, experiment]) => [name, (lab) => liveliness(lab, experiment)]);
    const rates = [];
    for await (const [name, [rounds]] of measured(Object.fromEntries(probes), labs.slice(0, 1))) {
      const medians = rounds[0].map((_, i) =>
        percentile(
          rounds.map((round) => round[i]),
          0.5,
        ).toFixed(0),
      );
      rates.push({ Drag: name, Frames: medians[0], Polynomials: medians[1], Solves: medians[2], Spectra: medians[3] });
    }
    if (rates.length > 0) printTable("In each second of a drag", rates);
  });
}
