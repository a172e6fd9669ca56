import { hasReached, withChanges } from "../../src/lessons/changes.ts";
import { agrees } from "../../src/lessons/check.ts";
import { readLesson } from "../../src/lessons/read.ts";
import { workIn } from "../../src/lessons/work.ts";
import { EXAMPLE, findingsOf as check, lineOf } from "./support.ts";
import { expect, test } from "vitest";

const start = readLesson(EXAMPLE).lesson.stepAt(1).step.experiment;

test("the example holds", async () => {
  expect(await check(EXAMPLE)).toEqual([]);
});

test.each([
  ["fast  = 16", "fast  = 17", "fast  = 16", /given as 17, but the lab finds 16/],
  ["iterations moved", 'iterations moved { "stop.maxIterations": 3 }', "fast  = 16", /no such number/],
  ['degree": 8', 'degree": 7', "<= 9", /solution does not meet/],
  ["<= 9", "<= 16", "<= 9", /before the student has done anything/],
])("running it finds %s → %s", async (right, wrong, place, message) => {
  const mistakes = await check(EXAMPLE.replace(right, wrong));
  expect(mistakes).toEqual([{ line: lineOf(place), message: expect.stringMatching(message) }]);
});

test("a solution may use only the controls of its step", async () => {
  const [{ message }] = await check(EXAMPLE.replace('"runs.0.preconditioner.degree": 8', '"stop.tolerance": 0.5'));
  expect(message).toMatch(/changes stop\.tolerance, and the step shows no control/);
});

test.each([
  ["20.6", false, 20.649, true],
  ["20.6", false, 20.66, false],
  ["24.0", false, 24.3, false],
  ["65", false, 66, false],
  ["1.5e-3", false, 0.00154, true],
  ["1.5e-3", false, 0.00156, false],
  ["351", true, 361, true],
  ["351", true, 362, false],
  ["22", true, 23, true],
])("%s (rough: %s) against %s", (value, isRough, found, holds) => {
  expect(agrees({ value, isRough }, found)).toBe(holds);
});

test.each([
  [["preconditioner.degree"], { "runs.0.preconditioner.degree": 9, "view.step": 3 }, []],
  [["preconditioner.degree"], { "stop.tolerance": 1 }, ["stop.tolerance"]],
  [
    ["preconditioner.degree"],
    { "runs.0.preconditioner.id": "neumann", "runs.0.preconditioner.left": null, "runs.0.preconditioner.right": null },
    ["runs.0.preconditioner.id"],
  ],
  [["preconditioner.degree"], { "runs.0.preconditioner": null }, ["runs.0.preconditioner.id"]],
  [["preconditioner.interval.0"], { "runs.0.preconditioner.interval": [1, 9] }, ["runs.0.preconditioner.interval.1"]],
  [["preconditioner.id"], { "runs.0.preconditioner": { id: "ic" } }, []],
  [["preconditioner.interval.0"], { "runs.0.preconditioner.interval": "exact" }, ["runs.0.preconditioner.interval"]],
  [["preconditioner.id"], { "runs.0.preconditioner": { id: "ic", level: 77 } }, ["runs.0.preconditioner.level"]],
  [["by-hand"], { "runs.0.preconditioner": { id: "ic" } }, ["runs.0.preconditioner.id"]],
  [["runs"], { runs: [...start.runs, ...start.runs] }, []],
  [["runs"], { runs: [...start.runs, { ...start.runs[0], solver: { id: "minres" } }] }, ["runs.1.solver.id"]],
  [["by-hand"], { "runs.0.preconditioner": { id: "roots", roots: [1] } }, []],
])("with the controls %j, %j is unfair at %j", (controls, changes, paths) => {
  expect(workIn({ experiment: { ...start, view: { controls } } }, withChanges(start, changes)).unoffered).toEqual(
    paths,
  );
});

test.each([
  ["runs.0.preconditioner.degree", 9, [4, 8, 2], [9, 30]],
  ["stop.tolerance", 1e-10, [1e-5, 1e-8], [1.5e-10, 1e-12, 0]],
  ["problem.grid", [80, 60], [[60, 45]], [[79, 59]]],
  ["runs.0.solver", { id: "minres" }, [{ id: "gmres" }], [{ id: "minres" }]],
])("a move of %s to %j is made by coming close, or going farther", (path, to, short, enough) => {
  const reaches = (value) => hasReached(start, withChanges(start, { [path]: value }), { [path]: to });
  expect([short.some(reaches), enough.every(reaches)]).toEqual([false, true]);
});
