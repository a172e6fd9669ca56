import { expect, test } from "vitest";
import { allPieces, textOf } from "../../src/lessons/markdown.ts";
import { readLesson } from "../../src/lessons/read.ts";
import { EXAMPLE, findingsOf } from "./support.ts";

const withStep = (text) => `${EXAMPLE}\n## More\n${text}\n`;

test("a step is read when it is asked for, and a mistake in it spoils no other", async () => {
  const steps = Array.from({ length: 2000 }, (_, i) => {
    const changes = `\`\`\`experiment\n{ "stop.maxIterations": ${i + 1} }\n\`\`\``;
    return `## Step ${i}\n${changes}\n${i === 40 ? "### Challenge\nNo goal." : "Look."}\n`;
  });
  const { lesson, mistakes } = readLesson(EXAMPLE + steps.join(""));
  expect([lesson.titles.length, mistakes]).toEqual([2002, []]);
  for (const index of [2001, 1234, 43]) expect(lesson.stepAt(index).step.experiment.stop.maxIterations).toBe(index - 1);
  expect(lesson.stepAt(42)).toEqual({
    mistakes: [expect.objectContaining({ message: expect.stringMatching(/needs a block/) })],
  });
  expect(await findingsOf(EXAMPLE + steps.slice(0, 45).join(""))).toEqual(lesson.stepAt(42).mistakes);
});

test.each([
  ["asterisks", `${"*a **a ".repeat(700)}b${" a** a*".repeat(700)}`],
  ["a run of asterisks", `${"*".repeat(4900)}a${"*".repeat(4900)}`],
  ["quotations", `${"> ".repeat(4000)}a`],
  ["a table's missing cells", `${"|a".repeat(200)}\n${"|-".repeat(200)}\n${"a\n".repeat(4000)}a`],
])("%s too intricate to show are shown as typed", (_, text) => {
  const { lesson, mistakes } = readLesson(withStep(text));
  expect(textOf(lesson.stepAt(2).step.opening)).toBe(text);
  expect(mistakes).toMatchObject([{ message: expect.stringMatching(/shown as it is typed/) }]);
});

test.each([
  String.raw`\begin{alignedat}{20000000}a\end{alignedat}`,
  String.raw`\def\a#1{\a{#1#1}}\a x`,
  String.raw`\newcommand\a[1]{\a{#1 #1}}\a x`,
  String.raw`\def\a{${"x".repeat(4000)}}${"\\a".repeat(900)}`,
  `${"x^{".repeat(2000)}${"}".repeat(2000)}`,
])("a formula that would run away never reaches the page (%#)", (tex) => {
  const { lesson, mistakes } = readLesson(withStep(`$${tex}$`));
  expect(allPieces(lesson.stepAt(2).step.opening).map(({ type }) => type)).toEqual(["paragraph", "code_inline"]);
  expect(mistakes).toMatchObject([{ message: expect.stringMatching(/cannot be typeset/) }]);
});
