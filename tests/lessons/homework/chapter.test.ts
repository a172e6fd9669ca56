import { describe, expect, test } from "vitest";
import { CHAPTERS } from "../../../src/lessons/chapters.ts";
import { courseLesson } from "../../../src/lessons/course.ts";
import { firstFailure } from "../../../src/lessons/goals.ts";
import { leaksIn } from "../../../src/lessons/homework/without-answers.ts";
import { stepsOf } from "../support.ts";
import { ANSWERS } from "./answers.ts";
import { newMarker } from "./support.ts";

const { lessons } = CHAPTERS.find(({ title }) => title === "Programming homework");
const CHALLENGES = lessons.flatMap((id) =>
  stepsOf(courseLesson(id)).flatMap((step, i) => (step.goals ? [[`${id} ${i + 1}`, step]] : [])),
);
const marker = newMarker();

test.each(lessons)("the copy of %s without answers gives no solution away", (id) => {
  expect(leaksIn(courseLesson(id))).toEqual([]);
});

describe.each(CHALLENGES)("%s", (name, step) => {
  const solve = marker.solveFor(step.goals, 0);
  const failureOf = (code) => firstFailure(step, { [Object.keys(step.move.changes)[0]]: code }, solve);

  test("its skeleton runs", async () => {
    const [, { solved }] = await solve(step.experiment);
    expect(["converged", "limit", "stagnated"]).toContain(solved.status);
    expect(solved.history.residuals.length).toBeGreaterThan(5);
  });

  test.each(ANSWERS[name].right.map((code, i) => [i + 1, code]))("correct way %i passes", async (_, code) => {
    expect(await failureOf(code)).toBeUndefined();
  });

  test.each(ANSWERS[name].wrong.map((each, i) => [i + 1, ...each]))(
    "mistake %i fails",
    async (_, code, problem, at) => {
      expect(await failureOf(code)).toEqual({
        problem,
        reason: expect.stringContaining(`parts from the reference at step ${at}:`),
      });
    },
  );
});
