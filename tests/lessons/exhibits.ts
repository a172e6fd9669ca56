// The figures in the papers' pages come from the recomputed values that tests/papers holds, or from other programs.
import { describe, expect, test } from "vitest";
import { checkLesson } from "../../src/lessons/check.ts";
import { exhibitsOf, PAPERS } from "../../src/lessons/papers.ts";
import { solve } from "./support.ts";

/** One that takes many seconds says so in its title. */
export const isSlow = (title) => title.endsWith("(slow)");

export function testExhibits(isWanted) {
  for (const paper of PAPERS) {
    const { titles, stepAt } = exhibitsOf(paper);
    const wanted = [...titles.entries()].filter(([, title]) => isWanted(title));
    if (wanted.length === 0) continue;
    describe(`${paper.id}.md`, () => {
      test.each(wanted)("%d, %s: it runs, and its figures hold", async (index, title) => {
        expect(await checkLesson({ titles: [title], stepAt: () => stepAt(index) }, solve)).toEqual([]);
      });
    });
  }
}
