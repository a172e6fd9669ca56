// Compares a browser with Node, on the build. `page` is Playwright's or Puppeteer's.
import assert from "node:assert/strict";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { createSiteServer } from "../../src/cli/serve.ts";
import { decodeLink, encodeLink } from "../../src/experiment/link.ts";
import { withoutDefaults } from "../../src/experiment/schema/write.ts";
import { trialOf } from "../../src/experiment/trials.ts";
import { ENTRIES } from "../../src/ui/methods/catalogue.ts";

/** A script needs a worker, which is slow to start. */
const runnerOf = (experiment) => (JSON.stringify(experiment).includes('"code":') ? "runAsync" : "run");

const runsOf = async (library, experiment) => (await library[runnerOf(experiment)](experiment)).runs;

/** Asks until `isRight` likes the answer or the time is up, and returns the last answer. */
async function settled(ask, isRight) {
  for (const end = Date.now() + 30_000; ; await sleep(30)) {
    const answer = await ask();
    if (isRight(answer) || Date.now() > end) return answer;
  }
}

/** In the open lab, each problem's opening has the counts that the library gives. Returns the experiments. */
export async function compareOpenings(page, library) {
  const experiments = [];
  for (const entry of ENTRIES.filter(({ kind }) => kind === "Problems")) {
    const trial = trialOf(entry);
    const link = encodeLink({ ...trial, view: { panels: ["convergence"] } });
    await page.evaluate((hash) => void (location.hash = hash), `#x=${link}`);
    // Where the link has no runs, the lab picks them.
    const experiment = await settled(
      async () => decodeLink((await page.evaluate(() => location.hash)).slice("#x=".length)),
      ({ problem, runs }) => problem.id === trial.problem.id && runs.length > 0,
    );
    experiments.push(withoutDefaults(experiment));
    const counts = (await runsOf(library, experiments.at(-1))).map(({ iterations }) => iterations);
    const cells = 'table[aria-busy="false"] tbody td:nth-child(3)';
    const shown = await settled(
      () => page.$$eval(cells, (all) => all.map((cell) => parseInt(cell.textContent.replace(",", "")))),
      (answer) => isDeepStrictEqual(answer, counts),
    );
    assert.deepEqual({ [entry.method.id]: shown }, { [entry.method.id]: counts });
  }
  return experiments;
}

/** These experiments, and the trial of each solver and preconditioner, have the same residuals to the last bit. It leaves the lab. */
export async function compareBits(page, library, dist, openings) {
  const trials = ENTRIES.filter(({ kind }) => kind !== "Problems").map((entry) => withoutDefaults(trialOf(entry)));
  const server = createSiteServer(dist);
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const origin = `http://127.0.0.1:${server.address().port}`;
    await page.goto(`${origin}/site/index.html#methods`);
    for (const experiment of [...openings, ...trials]) {
      const text = JSON.stringify(experiment);
      const there = await page.evaluate(
        `import("${origin}/library/index.js").then((library) => library.${runnerOf(experiment)}(${text})).then(({ runs }) => runs.map((each) => each.residuals.join()))`,
      );
      const here = (await runsOf(library, experiment)).map((each) => each.residuals.join());
      assert.ok(isDeepStrictEqual(there, here), `The residuals differ for ${text}`);
    }
  } finally {
    server.close().closeAllConnections();
  }
}
