import { describe, expect, test } from "vitest";
import { variablesOf } from "../../src/experiment/sweeps/variables.ts";
import { exhibitsOf, paperIn, PAPERS } from "../../src/lessons/papers.ts";
import { ENTRIES } from "../../src/ui/methods/catalogue.ts";
import { isSlow, testExhibits } from "./exhibits.ts";
import { stepsOf } from "./support.ts";

testExhibits((title) => !isSlow(title));

describe.each(PAPERS)("$id", (paper) => {
  const steps = stepsOf(exhibitsOf(paper));

  test("it has authors, and the entry of some method leads to it", () => {
    expect(paper.authors).toBeTruthy();
    expect(ENTRIES.flatMap(({ method }) => method.about.sources).map(paperIn)).toContain(paper);
  });

  test("each step only shows an experiment, with all its controls, and says what to see", () => {
    for (const { title, opening, prediction, task, explanation, experiment } of steps) {
      expect(opening.length, title).toBeGreaterThan(0);
      expect([prediction, task, explanation, experiment.view.controls].filter(Boolean), title).toEqual([]);
      const { x, y } = experiment.view.sweep ?? {};
      const paths = variablesOf(experiment).map(({ path }) => path);
      for (const axis of [x, y].filter(Boolean)) expect(paths, title).toContain(axis.path);
    }
  });

  test("every figure is quoted", () => {
    const names = steps.flatMap(({ figures }) => figures.map(({ name }) => name));
    expect(names.filter((name) => !paper.text.includes(`{{${name}}}`))).toEqual([]);
  });
});
