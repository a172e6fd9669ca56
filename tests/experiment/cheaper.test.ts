import { expect, test } from "vitest";
import { findRemedy } from "../../src/experiment/remedies/search.ts";
import { reportOn } from "../../src/experiment/recipe/report.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { sourceOf } from "../../src/ui/live/source.ts";
import { carrying, FULL_AND_DOMINANT, SHUFFLED_WAVE } from "../support/market.ts";
import { withSetting } from "../support/numerics.ts";
import { runExperiment } from "../support/run.ts";

const reportFor = (setting) => withSetting(setting, (...system) => reportOn(...system, () => {}));
const flopsOf = ({ work, setup }) => work.flops + setup.flops;

test("a run is offered only if it converges in the steps, and for the share of the flops, that it is offered with", () => {
  const setting = { problem: FULL_AND_DOMINANT };
  const { search, rivals } = reportFor(setting);
  const priced = rivals.filter(({ price }) => price?.measure === "flops");
  expect(priced.filter(({ isOffered }) => isOffered)).not.toHaveLength(0);
  const runs = [search.attempts[search.best], ...priced].map(({ run }) => run);
  const [found, ...others] = runExperiment({ ...setting, runs }).runs;
  priced.forEach(({ outcome, price, isOffered }, i) => {
    expect(others[i]).toMatchObject({ status: "converged", iterations: outcome.steps });
    expect(price.share).toBe(flopsOf(others[i]) / flopsOf(found));
    expect(isOffered).toBe(price.share <= 0.85);
  });
  expect(rivals.filter(({ price, isOffered }) => isOffered && !price)).toEqual([]);
});

test("multigrid, whose set-up does not count all its flops, is judged by time", () => {
  const { rivals } = reportFor({ problem: { id: "poisson", grid: [63, 63] } });
  expect(rivals.find(({ run }) => run.preconditioner.id === "multigrid").price.measure).toBe("time");
});

test("a rival is given up once it has cost more flops, and none is tried where nothing converges", () => {
  const { rivals } = reportFor({ problem: { id: "poisson", grid: [300] } });
  expect(rivals.find(({ run }) => run.preconditioner.id === "jacobi")).not.toHaveProperty("outcome");
  expect(reportFor({ problem: { id: "diagonal", eigenvalues: [0, 1] } }).rivals).toEqual([]);
});

test("the recipe's runs are the last remedies", () => {
  const setting = { ...carrying(SHUFFLED_WAVE), stop: { maxIterations: 20 } };
  const experiment = readExperiment({ version: 1, ...setting, runs: [{ solver: { id: "gmres" } }] });
  const remedy = withSetting(setting, function* (loaded, vectors, stop) {
    const outcome = { ...(yield* solveRun(loaded, vectors, stop, experiment.runs[0])), status: "stagnated", leads: [] };
    return yield* findRemedy({ experiment, outcome, loaded, lend: (_, action) => action(loaded, vectors) }, undefined);
  });
  expect(remedy.changes.preconditioner).toMatchObject({ id: "ilut", balance: "matching" });
});

test("a carried file that is not text stays the same system through an edit", () => {
  const json = { version: 1, problem: { id: "file", path: "A" }, files: { A: { base64: "WzFd" } }, runs: [] };
  const [before, after] = [json, json].map((each) => sourceOf(readExperiment(each), new Map()));
  expect(after).toBe(before);
});
