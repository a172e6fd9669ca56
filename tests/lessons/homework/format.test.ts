import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { withChanges } from "../../../src/lessons/changes.ts";
import { COURSE } from "../../../src/lessons/chapters.ts";
import { courseLesson } from "../../../src/lessons/course.ts";
import { editionOf, leaksIn, withoutAnswers } from "../../../src/lessons/homework/without-answers.ts";
import { allPieces, textOf } from "../../../src/lessons/markdown.ts";
import { fromStored, toStored } from "../../../src/lessons/progress.ts";
import { experimentOf, keptWork, workOnScreen } from "../../../src/lessons/work.ts";
import { newLessonText, withStep } from "../../../src/lessons/write.ts";
import { EXAMPLE, findingsOf, stepsOf } from "../support.ts";
import { lessonOf } from "./support.ts";

const TEXT = readFileSync(new URL("example.md", import.meta.url), "utf8");
const SKELETON = "while true\n  x = x + 0.1*(b - A*x);\n  report(x);\nend\n";
const SOLUTION = "while true\n  x = x + (b - A*x) ./ full(diag(A));\n  report(x);\nend\n";
const stepIn = (text, index = 0) => lessonOf(text).stepAt(index).step;
const lineOf = (text, words) => text.slice(0, text.indexOf(words)).split("\n").length;

describe("the blocks for programming", () => {
  test("the manual shows this example, and the editor finds nothing in it", async () => {
    expect(readFileSync(new URL("../../../docs/homework.md", import.meta.url), "utf8")).toContain(TEXT);
    expect(await findingsOf(TEXT)).toEqual([]);
  });

  test.each([
    ["as it is", TEXT],
    ["with Windows line ends", TEXT.replaceAll("\n", "\r\n")],
    ["with places", TEXT.replace(/(skeleton|solution)/g, "$1 runs.1.solver").replace("```matlab", "```Octave")],
    [
      "with a move",
      TEXT.replace(
        /```matlab solution[^]*/,
        `\`\`\`move\n${JSON.stringify({ "runs.1.solver.code": SOLUTION })}\n\`\`\``,
      ),
    ],
  ])("%s, the skeleton is the start and the solution the move", (_, text) => {
    const { experiment, move, goals, further, opening, task } = stepIn(text);
    expect(experiment.runs[1].solver.code).toBe(SKELETON);
    expect(move.changes).toEqual({ "runs.1.solver.code": SOLUTION });
    expect(goals).toMatchObject([{ run: 1, relation: "follows", reference: 0 }]);
    expect(further.map(({ name }) => name)).toEqual(["Uneven diagonal", "Another start"]);
    expect(textOf([...opening, ...task])).not.toContain("report");
  });

  test("a step that is added from the lab has its code as plain MATLAB", () => {
    const own = (code) => ({ id: "own", code });
    const changes = {
      problem: own("A = 2;\n%{\n```\n## x\n%}\n"),
      "runs.1.preconditioner": { id: "chebyshev", base: own("M = A;\n") },
    };
    const experiment = withChanges(stepIn(TEXT).experiment, changes);
    const text = withStep(newLessonText("Mine"), { title: "One", prose: "", experiment });
    expect(text).toContain(`matlab skeleton runs.1.solver\n${SKELETON}`);
    expect(stepIn(text).experiment).toEqual(experiment);
  });

  test("a later step starts from the skeleton, and any other block of MATLAB is shown", () => {
    const { experiment, opening } = stepIn(`${TEXT}\n## More\n\`\`\`matlab\ny = 1;\n\`\`\`\n`, 1);
    expect(experiment.runs[1].solver.code).toBe(SKELETON);
    expect(textOf(opening)).toBe("y = 1;");
  });

  test.each([
    ["runs.1 follows runs.0", "runs.1 follows runs.1", /must follow another run/],
    ["runs.1 follows runs.0", "runs.1 follows runs.2", /There is no runs.2/],
    ["runs.1 follows runs.0", "runs.1 folows runs.0", /like “runs.1 follows runs.0”/],
    [
      "```matlab solution",
      "```matlab solution runs.0.solver",
      /no code at “runs.0.solver”. Write “matlab solution runs.1.solver”/,
    ],
    ["```matlab solution", "```matlab soluton", /Did you mean “matlab solution”/],
    ["```matlab solution", "```solution", /Did you mean “matlab solution”/],
    ["```matlab solution", "```matlab skeleton ", /already has a skeleton/],
    ["```problems", "```problem", /Did you mean “problems”/],
    ['Another start   { "x0"', '{ "x0"', /A problem takes one line/],
    ['{ "x0": { "id": "ones" } }', '{ "x0": { "id": "onse" } }', /Did you mean “ones”/],
    ['{ "x0": { "id": "ones" } }', '{ "runs.1.solver": { "id": "cg" } }', /replaces runs.1.solver.code/],
    ['{ "x0": { "id": "ones" } }', '{ "stop.maxIterations": 0 }', /The reference takes no step/],
  ])("%s as %s is reported on its line", async (old, now, message) => {
    const text = TEXT.replace(old, now);
    expect(await findingsOf(text)).toContainEqual({ line: lineOf(TEXT, old), message: expect.stringMatching(message) });
  });

  test.each([
    [
      "./ full(diag(A))",
      "/ 4",
      "Uneven diagonal",
      /solution fails on this problem. The run parts from the reference at step 1/,
    ],
    [
      "./ full(diag(A))",
      "/ 5",
      "runs.1 follows",
      /does not meet this goal. The run parts from the reference at step 1/,
    ],
    ["0.1*(b - A*x)", "(b - A*x) ./ full(diag(A)) ", "runs.1 follows", /met before the student has done anything/],
    ['["solver.code"]', '["solver"]', "## Write", /pick the lab's own method/],
    ['["solver.code"]', '["step"]', "```matlab solution", /shows no control for that/],
    ['{ "id": "own" }', '{ "id": "cg" }', "```matlab skeleton", /needs a method { "id": "own" }/],
  ])("with %s as %s, the editor withholds its tick", async (old, now, place, message) => {
    const findings = await findingsOf(TEXT.replace(old, now));
    expect(findings).toContainEqual({ line: lineOf(TEXT, place), message: expect.stringMatching(message) });
  });

  test("a skeleton may pass the first problem, if it fails a further one", async () => {
    expect(await findingsOf(TEXT.replace("0.1*", "0.25*"))).toEqual([]);
  });
});

describe("work", () => {
  const [step, work] = [stepIn(TEXT), { "runs.1.solver.code": "x = (" }];
  const after = (text, progress) => fromStored(stepIn(text), JSON.parse(JSON.stringify(toStored(step, progress))));

  test("it is the same on whichever problem the screen shows", () => {
    for (const problem of [0, 1, 2])
      expect(workOnScreen(step, experimentOf(step, work, problem))).toEqual({ changes: work, unoffered: [], problem });
    expect(workOnScreen(step, withChanges(step.experiment, { "problem.grid": [2] })).unoffered).toEqual([
      "problem.grid",
    ]);
  });

  test("it outlasts a correction of the step, and being done does not", () => {
    const corrected = TEXT.replace("[5, 4]", "[5, 5]");
    expect(after(TEXT, { work, isDone: true })).toMatchObject({ work, isDone: true });
    expect(after(corrected, { work, isDone: true })).toEqual({ work });
  });

  test("what the step no longer has or offers is left out of it", () => {
    const stale = { "runs.5.solver.id": "cg", "stop.tolerance": 0.5, ...work };
    expect(keptWork(step, stale)).toEqual(withChanges(step.experiment, work));
  });
});

describe("the copy without answers", () => {
  const wordsOf = (prose) => prose && allPieces(prose).map(({ type, text }) => [type, text]);
  const seenIn = ({ title, experiment, opening, task, hint, prediction, goals, further, move }) => ({
    title,
    experiment,
    words: [opening, task, hint, prediction?.question, ...(prediction?.choices.map(({ text }) => text) ?? [])].map(
      wordsOf,
    ),
    choices: prediction?.choices.map(({ filled }) => filled),
    goals: goals?.map((goal) => ({ ...goal, line: 0 })),
    further: further.map(({ name, changes }) => [name, changes]),
    move: goals ? undefined : move?.changes,
  });

  test.each(COURSE)("of %s has all that a student sees before answering, and no more", (id) => {
    const full = courseLesson(id);
    const copy = lessonOf(withoutAnswers(full));
    expect(stepsOf(copy).map(seenIn)).toEqual(stepsOf(full).map(seenIn));
    expect(copy.text).not.toMatch(/\[x\]|### Explain|```figures|matlab solution|\{\{[a-z]/i);
    for (const { goals, move } of stepsOf(copy)) if (goals) expect(move).toBeUndefined();
    expect([copy.isWithoutAnswers, editionOf(copy), withoutAnswers(copy)]).toEqual([true, editionOf(full), copy.text]);
  });

  test("it gets the editor's tick", async () => {
    for (const text of [TEXT, EXAMPLE]) expect(await findingsOf(withoutAnswers(lessonOf(text)))).toEqual([]);
  });

  test("blocks are kept or dropped wherever they stand", () => {
    const text = TEXT.replace("```goal", "### Explain\nThe secret.\n```matlab\nsecret = 1;\n```\n```goal");
    const copy = withoutAnswers(lessonOf(text));
    expect(copy).not.toMatch(/secret|diag\(A/);
    expect(seenIn(stepIn(copy))).toEqual(seenIn(stepIn(TEXT)));
  });

  test("the edition changes with what students see, and not with the answers or the line ends", () => {
    const editions = [
      EXAMPLE,
      EXAMPLE.replaceAll("\n", "\r\n"),
      EXAMPLE.replace(": 8", ": 9").replace("minutes: 3", "minutes: 4"),
      EXAMPLE.replace("<= 9", "<= 8"),
    ];
    const [first, ...others] = editions.map((text) => editionOf(lessonOf(text)));
    expect(others.map((each) => each === first)).toEqual([true, true, false]);
  });

  test("the teacher hears of a step that begins with another's solution", () => {
    expect(leaksIn(lessonOf(TEXT))).toEqual([]);
    expect(leaksIn(lessonOf(`${TEXT}\n## On\n\`\`\`matlab skeleton\n${SOLUTION}\`\`\``))).toEqual([
      "Step 2 begins with the settings that solve step 1.",
    ]);
  });
});
