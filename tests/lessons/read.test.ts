import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { allPieces, textOf } from "../../src/lessons/markdown.ts";
import { QUANTITIES } from "../../src/lessons/quantities.ts";
import { readLesson } from "../../src/lessons/read.ts";
import { newLessonText, withStep } from "../../src/lessons/write.ts";
import { EXAMPLE, lineOf, stepsOf } from "./support.ts";

const withOpening = (text) => EXAMPLE.replace("With a constant $p$, CG takes {{plain}} iterations.", () => text);

test("the manual shows the tested example, and every quantity", () => {
  const manual = readFileSync(new URL("../../docs/teaching.md", import.meta.url), "utf8");
  expect(manual).toContain(EXAMPLE);
  for (const name of Object.keys(QUANTITIES)) expect(manual).toContain(`\`${name}\``);
});

test("a lesson is read into steps, with its figures filled in", () => {
  const { lesson } = readLesson(EXAMPLE);
  const [first, second] = stepsOf(lesson);
  expect(lesson).toMatchObject({ title: "What a degree buys", minutes: 3 });
  expect(textOf(first.opening)).toBe("With a constant p, CG takes 65 iterations.");
  expect(first.prediction.choices.map(({ text, isRight }) => [textOf(text), isRight])).toEqual([
    ["About half as many", false],
    ["About a quarter", true],
  ]);
  expect(second.experiment).toEqual(first.move.experiment);
  expect(second.goals).toMatchObject([{ run: 0, quantity: "iterations", relation: "<=", limit: 9 }]);
});

test.each([
  ["Windows line ends and a byte order mark", `\ufeff${EXAMPLE.replaceAll("\n", "\r\n")}`],
  ["old Mac line ends", EXAMPLE.replaceAll("\n", "\r")],
  ["spaces at the ends of lines", EXAMPLE.replace(/^(#.*|---|```\w*)$/gm, "$1  ")],
  ["fences of tildes", EXAMPLE.replaceAll("```", "~~~")],
  ["a quoted title", EXAMPLE.replace("What a degree buys", '"$&"')],
])("%s change nothing", (_, text) => {
  const whole = ({ lesson, mistakes }) => ({ ...lesson, text: undefined, stepAt: stepsOf(lesson), mistakes });
  expect(whole(readLesson(text))).toEqual(whole(readLesson(EXAMPLE)));
});

describe("a mistake is reported once, on its line", () => {
  test.each([
    ["lesson: 1", "lesson: 2", /version 2\. Update the lab/],
    ["minutes: 3", "minuts: 3", /Did you mean “minutes”/],
    ["minutes: 3", "minutes: soon", /whole number/],
    ["minutes: 3", "picture: spectrum of step 3", /Name a panel and a step/],
    ['"solution-ones" },', '"solution-ones" },,', /not valid JSON/],
    ['"least-squares"', '"least-sqares"', /runs\.0\.preconditioner\.id.*“least-squares”/],
    ['"grid": [40, 30]', '"grid": [40, -30]', /problem\.grid\.1/],
    ['["preconditioner.degree"]', '["preconditioner.degre"]', /Did you mean “preconditioner.degree”/],
    ["{{fast}}", "{{fats}}", /no figure “fats”. Did you mean “fast”/],
    ["$p$", String.raw`$\frak{p$`, /cannot be typeset/],
    ["Double it.", "[Double](ftp://example.org) it.", /must begin with https/],
    ["Double it.", "![A plot](https://example.org/plot.png)", /cannot load pictures/],
    ["### Hint", "### Hnit", /Did you mean “Hint”/],
    ['degree": 8', 'degree": -8', /at least 0/],
    ['"runs.0.preconditioner.degree": 8', '"runs.3.preconditioner.degree": 8', /runs is a list of 1/],
    ['"runs.0.preconditioner.degree": 8', '"stop.tolerance.x": 8', /has no parts/],
    ["runs.0.iterations <= 9", "runs.0.iterations < 9", /A goal looks like/],
    ["runs.0.iterations <= 9", "runs.1.iterations <= 9", /no runs\.1/],
    ["runs.0.iterations moved", "runs.0.iteration moved", /Did you mean “iterations”/],
    ["fast  = 16", "fast is 16", /A figure looks like/],
    ["runs.0.iterations moved", 'runs.0.iterations { "stop.tolerence": 1 }', /Did you mean “tolerance”/],
  ])("%s → %s", (right, wrong, message) => {
    const { lesson, mistakes } = readLesson(EXAMPLE.replace(right, () => wrong));
    // A slip in the prose leaves the lesson playable.
    expect(lesson !== undefined).toBe(/^(\{\{|\$|!?\[\w)/.test(wrong));
    expect([...new Set(mistakes.map(({ line }) => line))]).toEqual([lineOf(right)]);
    expect(mistakes[0].message).toMatch(message);
  });

  test("a part that lacks something is named by its heading", () => {
    const lines = (text) => readLesson(text).mistakes.map(({ line }) => line);
    expect(lines(EXAMPLE.replace("[x]", "[ ]"))).toEqual([lineOf("### Predict")]);
    expect(lines(EXAMPLE.replace("```goal", "```gaol"))).toEqual([lineOf("### Challenge"), lineOf("```goal")]);
    expect(lines(EXAMPLE.replace("```experiment", "```json"))).toEqual([lineOf("## Raise"), lineOf("```experiment")]);
    expect(lines(`${EXAMPLE}\`\`\`figures`)).toEqual([EXAMPLE.split("\n").length]);
    expect(lines("# Notes\n")).toEqual([1]);
    expect(lines("")).toEqual([1]);
  });

  test("all come at once, in order", () => {
    const { mistakes } = readLesson(EXAMPLE.replace("### Hint", "### Tip").replace("{{plain}}", "{{plan}}"));
    expect(mistakes.map(({ line }) => line)).toEqual([lineOf("{{plain}}"), lineOf("### Hint")]);
  });
});

test("HTML and prices stay text, and a heading in a code block begins no step", () => {
  const text = '<script>alert(1)</script>\n\n<b onclick="x()">It</b> costs $5 or $10.\n\n```sh\n## comment\n```';
  const steps = stepsOf(readLesson(withOpening(text)).lesson);
  expect(steps).toHaveLength(2);
  const types = new Set(allPieces(steps[0].opening).map(({ type }) => type));
  expect(types).toEqual(new Set(["fence", "paragraph", "text"]));
});

test("Markdown leaves formulas alone", () => {
  const { opening } = readLesson(withOpening("$a_1 * b_2 * c$ and\n$$x\n+ y$$\n\n$$u\n- v$$")).lesson.stepAt(0).step;
  const formulas = allPieces(opening).filter(({ type }) => ["formula", "display"].includes(type));
  expect(formulas.map(({ text }) => text)).toEqual(["a_1 * b_2 * c", "x\n+ y", "u\n- v"]);
});

test("no damage to a file makes the reader throw, or name a line that is not there", () => {
  const pieces = ["", "\n", "```", "## ", "### Try", "{", "}", "null", "$", "$$", "{{", '"', "[", ".", "0", "> > "];
  const cut = fc.tuple(fc.nat(EXAMPLE.length), fc.nat(40), fc.constantFrom(...pieces));
  fc.assert(
    fc.property(fc.array(cut, { maxLength: 4 }), (cuts) => {
      const text = cuts.reduce(
        (each, [at, length, piece]) => each.slice(0, at) + piece + each.slice(at + length),
        EXAMPLE,
      );
      const { lesson, mistakes } = readLesson(text);
      expect(lesson !== undefined || mistakes.length > 0).toBe(true);
      for (const { line } of mistakes) expect(line >= 1 && line <= text.split("\n").length).toBe(true);
    }),
    { numRuns: 1500, seed: 1 },
  );
});

test("a built step reads back whole, with a carried file that looks like Markdown", () => {
  const experiment = readExperiment({
    version: 1,
    problem: { id: "file", path: "a.csv" },
    runs: [{ solver: { id: "gmres" }, label: "```" }],
    view: { controls: ["solver.restart"] },
    files: { "a.csv": "## A\n```\n2,1\n1,2\n" },
  });
  const step = { title: "One\nstep", prose: "Look.", experiment };
  const { lesson } = readLesson(withStep(withStep(newLessonText("Mine: a test"), step), step));
  expect(lesson.title).toBe("Mine: a test");
  expect(stepsOf(lesson).map(({ title, experiment: read }) => [title, read])).toEqual(
    Array(2).fill(["One step", experiment]),
  );
});
