import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatCsv } from "../../../src/experiment/csv.ts";
import { COURSE } from "../../../src/lessons/chapters.ts";
import { courseLesson } from "../../../src/lessons/course.ts";
import { markClass } from "../../../src/lessons/homework/marking.ts";
import { markInWords, tableOf } from "../../../src/lessons/homework/table.ts";
import { withoutAnswers } from "../../../src/lessons/homework/without-answers.ts";
import { workIn } from "../../../src/lessons/work.ts";
import { EXAMPLE, stepsOf } from "../support.ts";
import { fileOf, forged, handIn, lessonOf, mark, newMarker } from "./support.ts";

const TEXT = readFileSync(new URL("example.md", import.meta.url), "utf8");
const [degrees, jacobi] = [EXAMPLE, TEXT].map(lessonOf);
const degree = (value) => ({ work: { "runs.0.preconditioner.degree": value } });
const code = (step) => ({ work: { "runs.1.solver.code": `while true\n  x = x + ${step};\n  report(x);\nend` } });
const RIGHT = code("diag(diag(A)) \\ (b - A*x)");
const wordsOf = ({ steps }) => steps?.map(markInWords);
const GOOD = handIn(degrees, "Student A", { answer: 1 }, degree(8));

test("a hand-in has the name, the answers and each challenge's experiment", () => {
  expect(JSON.parse(GOOD)).toMatchObject({
    handIn: 1,
    name: "Student A",
    lesson: "What a degree buys",
    steps: [
      { title: "Raise the degree", answer: "About a quarter" },
      { title: "Go further", experiment: { version: 1, runs: [{ preconditioner: { degree: 8 } }] } },
    ],
  });
});

test("a class gets a row for each file and a column for each step", async () => {
  const texts = [GOOD, handIn(degrees, "=1+1", { answer: 0 }, degree(0)), handIn(degrees, 'C, "D"', { answer: null })];
  // Plain CG takes 65 steps on Saad's problem.
  expect(formatCsv(tableOf(degrees, await mark(degrees, texts))).split("\n")).toEqual([
    "file,name,1. Raise the degree,2. Go further,solved,right,message,reasons",
    "0.json,Student A,right,solved,1,1,,",
    `1.json,'=1+1,wrong,not solved,0,0,,"Step 2: Iterations: 65, and the goal is at most 9."`,
    '2.json,"C, ""D""",not answered,not tried,0,0,,',
    "",
  ]);
});

test.each(COURSE)(
  "in %s, the stored answers get full marks from the copy without them, and a bare start none",
  async (id) => {
    const full = courseLesson(id);
    const copy = lessonOf(withoutAnswers(full));
    const answers = stepsOf(full).map((step) => ({
      answer: step.prediction?.choices.findIndex(({ isRight }) => isRight),
      work: step.goals && workIn(step, step.move.experiment).changes,
    }));
    const [best, idle] = await mark(full, [
      handIn(copy, "A", ...answers),
      handIn(copy, "B", ...answers.map(() => ({ work: {} }))),
    ]);
    const expected = (prediction, challenge) =>
      stepsOf(full).map((step) => [step.prediction && prediction, step.goals && challenge].filter(Boolean).join(" + "));
    expect([wordsOf(best), best.messages]).toEqual([expected("right", "solved"), []]);
    expect(wordsOf(idle)).toEqual(expected("not answered", "not solved"));
  },
);

test("code for one matrix fails on the next, and the problems after that are not run", async () => {
  const jobs = [];
  const [{ steps }] = await mark(jacobi, [handIn(jacobi, "A", code("(b - A*x)/4"))], newMarker(jobs));
  expect(steps[0].reasons).toEqual([
    expect.stringMatching(/^On “Uneven diagonal”: The run parts from the reference at step 1: /),
  ]);
  expect(jobs.map(({ source }) => source.problem.id)).toEqual([
    "poisson",
    "poisson",
    "variable-diffusion",
    "variable-diffusion",
  ]);
});

test("each reference is solved once for the whole class", async () => {
  const jobs = [];
  const texts = [1, 2, 3, 4].map((i) => handIn(jacobi, `${i}`, code(`(b - A*x) ./ full(diag(A)) + 0*${i}`)));
  expect((await mark(jacobi, texts, newMarker(jobs))).flatMap(wordsOf)).toEqual(Array(4).fill("solved"));
  expect(jobs.filter(({ run }) => run.solver.id !== "own")).toHaveLength(3);
});

test.each([
  ["a mistake of syntax", "x = (;", /line 1/],
  ["NaN", "report(x*NaN)", /NaN|finite/],
  ["a vector of the wrong size", "report([1; 2])", /30/],
  ["code that ends early", "report(b/4); report(b/4 + (b - A*b/4)/4)", /ends at step 2, and the reference at 44/],
  ["the exact solution", "report(A\\b)", /at step 1/],
])("%s is not solved, and the next student is marked", async (_, text, reason) => {
  const rows = await mark(jacobi, [
    handIn(jacobi, "A", { work: { "runs.1.solver.code": text } }),
    handIn(jacobi, "B", RIGHT),
  ]);
  expect(rows.flatMap(wordsOf)).toEqual(["not solved", "solved"]);
  expect(rows[0].steps[0].reasons[0]).toMatch(reason);
});

describe("only what the step offers is taken", () => {
  const wrong = code("0.2*(b - A*x)").work;
  test.each([
    ["another reference", { "runs.0.solver": { id: "own", code: wrong["runs.1.solver.code"] }, ...wrong }],
    ["the lab's own method", { "runs.1.solver": { id: "jacobi-iteration" } }],
    ["a loose tolerance", { "stop.tolerance": 0.999 }],
    ["another problem", { problem: { id: "diagonal", eigenvalues: [10] } }],
    ["a preconditioner", { "runs.1.preconditioner": { id: "jacobi" }, ...code("precondition(b - A*x)").work }],
    ["fewer runs", { runs: [{ solver: { id: "cg" } }] }],
    ["more controls", { "view.controls": null, "view.hidden": null, "runs.1.solver": { id: "jacobi-iteration" } }],
  ])("%s earns nothing", async (_, changes) => {
    const [{ steps }] = await mark(jacobi, [forged(jacobi, 0, changes)]);
    expect(steps[0].challenge).toBe("not solved");
    expect(steps[0].reasons[1]).toMatch(/^Left out, since the step does not offer it/);
  });

  test("a reference is fixed even where its controls are shown", async () => {
    const open = lessonOf(
      TEXT.replace('["solver.code"], "hidden": ["runs"]', '["solver.code", "solver.omega", "runs"]').replace(
        '"id": "jacobi-iteration"',
        '"id": "richardson", "omega": 0.2',
      ),
    );
    const [, own] = open.stepAt(0).step.experiment.runs;
    const changes = [{ "runs.0.solver.omega": 0.1 }, { runs: [own, own] }, { runs: [own, own, own] }, { runs: [own] }];
    const rows = await mark(
      open,
      changes.map((each) => forged(open, 0, each)),
    );
    expect(rows.flatMap(wordsOf)).toEqual(Array(4).fill("not solved"));
  });

  test("a menu gives a method, and not any settings of it", async () => {
    const menu = lessonOf(EXAMPLE.replace('["preconditioner.degree"]', '["preconditioner.id"]'));
    const picks = [{ id: "multigrid" }, { id: "chebyshev", degree: 40 }, { id: "own", code: "M = A;" }];
    const rows = await mark(
      menu,
      picks.map((spec) => forged(menu, 1, { "runs.0.preconditioner": spec })),
    );
    expect(rows.map(({ steps }) => steps[1].challenge)).toEqual(["solved", "not solved", "not solved"]);
  });

  test("a stored verdict is not read", async () => {
    const json = JSON.parse(handIn(degrees, "A", { answer: 0 }, degree(1)));
    for (const step of json.steps) Object.assign(step, { isDone: true, challenge: "solved", prediction: "right" });
    expect(wordsOf((await mark(degrees, [JSON.stringify(json)]))[0])).toEqual(["wrong", "not solved"]);
  });
});

describe("a bad file gets a row with a message, and the others are marked", () => {
  test.each([
    ["empty", "", /is empty/],
    ["cut short", GOOD.slice(0, 200), /damaged one. The file, line \d+/],
    ["binary", Buffer.from([0x25, 0x50, 0x44, 0x46, 0, 0xff, 0xfe]), /no hand-in/],
    ["an experiment", JSON.stringify(degrees.stepAt(0).step.experiment), /not saved by “Hand in”/],
    ["nested deep", "[".repeat(100_000), /nested too deep/],
    ["of a later version", GOOD.replace('"handIn": 1', '"handIn": 2'), /reads version 1/],
    ["with a number for a name", GOOD.replace('"Student A"', "7"), /name: must be text/],
    ["for another lesson", handIn(jacobi, "B", RIGHT), /another lesson: “Week 3: Jacobi”/],
  ])("%s", async (_, content, message) => {
    const [bad, good] = await mark(degrees, [content, GOOD]);
    expect([bad.steps, bad.messages]).toEqual([undefined, [expect.stringMatching(message)]]);
    expect([wordsOf(good), good.messages]).toEqual([["right", "solved"], []]);
  });

  test("a huge one is not read", async () => {
    const huge = { name: "film", size: 2 ** 32, read: () => expect.unreachable() };
    expect((await markClass(degrees, [huge], newMarker()))[0].messages[0]).toMatch(/at most 4 MB/);
  });

  test("a damaged experiment costs its step alone", async () => {
    const [row] = await mark(degrees, [GOOD.replace('"degree": 8', '"degree": -8')]);
    expect(wordsOf(row)).toEqual(["right", "not solved"]);
    expect(row.steps[1].reasons[0]).toMatch(/damaged. runs.0.preconditioner.degree/);
  });

  test("duplicates are both marked, and both say so", async () => {
    const rows = await mark(degrees, [GOOD, GOOD.replaceAll("\n", "\r\n"), handIn(degrees, "student  a")]);
    expect(rows.map(({ messages }) => messages)).toEqual([
      ["It is the same hand-in as “1.json”."],
      ["It is the same hand-in as “0.json”."],
      ["Its name is also on “0.json”."],
    ]);
    expect(rows.map((row) => wordsOf(row)[1])).toEqual(["solved", "solved", "not tried"]);
  });

  test("one for an older text is marked against the new one", async () => {
    const text = EXAMPLE.replace("<= 9", "<= 3")
      .replace(/(- \[ \].*)\n(- \[x\].*)/, "$2\n$1")
      .replace("## Go", "## New\n\n## Go");
    const [row] = await mark(lessonOf(text), [GOOD]);
    expect([wordsOf(row), row.messages]).toEqual([
      ["right", "", "not solved"],
      [expect.stringMatching(/another text/)],
    ]);
  });

  test("whatever takes the place of any value in it", async () => {
    const paths = (value, at = []) => [
      at,
      ...(typeof value === "object" ? Object.keys(value).flatMap((key) => paths(value[key], [...at, key])) : []),
    ];
    const marker = newMarker();
    const damage = fc.tuple(fc.constantFrom(...paths(JSON.parse(GOOD)).slice(1)), fc.jsonValue({ maxDepth: 2 }));
    await fc.assert(
      fc.asyncProperty(damage, async ([path, value]) => {
        const json = JSON.parse(GOOD);
        path.slice(0, -1).reduce((inner, key) => inner[key], json)[path.at(-1)] = value;
        const [row] = await mark(degrees, [JSON.stringify(json)], marker);
        expect(row.steps?.length === 2 || row.messages.length === 1).toBe(true);
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

test("the copy without answers marks nothing", async () => {
  await expect(mark(lessonOf(withoutAnswers(degrees)), [GOOD])).rejects.toThrow(/Mark against the full lesson/);
});

test("a lesson's own files serve, and stay out of the hand-in", async () => {
  const problem = '"problem": { "id": "file", "path": "A.csv" }, "files": { "A.csv": "4,1\\n1,3\\n" }';
  const lesson = lessonOf(TEXT.replace('"problem": { "id": "poisson", "grid": [6, 5] }', problem));
  const text = handIn(lesson, "A", RIGHT);
  expect(text).not.toContain("4,1");
  expect(wordsOf((await mark(lesson, [text]))[0])).toEqual(["solved"]);
});

test("Stop ends the marking", async () => {
  const [wanted, jobs] = [new AbortController(), []];
  const files = Array.from({ length: 20 }, (_, i) => fileOf(handIn(degrees, `${i}`, {}, degree(i)), i));
  await expect(markClass(degrees, files, newMarker(jobs, wanted.signal), () => wanted.abort())).rejects.toThrow(
    /abort/,
  );
  expect(jobs.length).toBeLessThan(4);
});
