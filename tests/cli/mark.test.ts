import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { buildIfNeeded, root } from "../../scripts/shell.js";
import { courseLesson } from "../../src/lessons/course.ts";
import { withoutAnswers } from "../../src/lessons/homework/without-answers.ts";
import { workIn } from "../../src/lessons/work.ts";
import { forged, handIn, lessonOf } from "../lessons/homework/support.ts";
import { EXAMPLE, stepsOf } from "../lessons/support.ts";

const folder = mkdtempSync(join(tmpdir(), "krylov-lab-"));
const TEXT = readFileSync(new URL("../lessons/homework/example.md", import.meta.url), "utf8");
const lesson = lessonOf(TEXT);
const write = (name, content) => writeFileSync(join(folder, name), content);
const withCode = (name, code) => handIn(lesson, name, { work: { "runs.1.solver.code": code } });
const RIGHT = lesson.stepAt(0).step.move.changes["runs.1.solver.code"];
const mark = (...words) =>
  spawnSync(process.execPath, [join(root, "dist/cli/main.js"), "mark", ...words], { cwd: folder, encoding: "utf8" });

beforeAll(() => {
  buildIfNeeded();
  write("week3.md", TEXT);
  write("copy.md", withoutAnswers(lesson));
  write("faulty.md", TEXT.replace("follows", "chases"));
  write("good.json", withCode("A", RIGHT));
}, 120_000);

afterAll(() => rmSync(folder, { recursive: true }));

test("endless code and bad files each get a row, with progress beside the CSV", { timeout: 90_000 }, () => {
  mkdirSync(join(folder, "class/late"), { recursive: true });
  write("class/1.json", withCode("Endless", "while true, end"));
  write("class/2.json", withCode("@SUM(1)\u001b[2J", "error('=1+1%c', 27)"));
  write("class/3.pdf", "%PDF");
  write("class/.hidden", "");
  write("class/late/4.json", withCode("Loud", `for i = 1:1e4, disp(i), end\n${String(RIGHT)}`));
  const { status, stdout, stderr } = mark("week3.md", "class", "gone.json", "good.json");
  expect(stdout.replaceAll("\\", "/").split("\n")).toEqual([
    "file,name,1. Write Jacobi's method,solved,right,message,reasons",
    expect.stringMatching(/^class\/1.json,Endless,not solved,0,0,,.*10 seconds/),
    expect.stringMatching(/^class\/2.json,'@SUM\(1\) \[2J,not solved,0,0,,"?Step 1: /),
    expect.stringMatching(/^class\/3.pdf,,,,,"This is no hand-in/),
    "class/late/4.json,Loud,solved,1,0,,",
    "gone.json,,,,,Cannot read gone.json: there is no such file.,",
    "good.json,A,solved,1,0,,",
    "",
  ]);
  expect(stdout).not.toContain("\u001b");
  expect(stderr).toMatch(/hand-in \d of 6/);
  expect(status).toBe(0);
});

test("a lesson of the course is named by its id, and --out takes the CSV", () => {
  const course = courseLesson("write-two-grids");
  const progress = stepsOf(course).map((step) => ({ answer: 0, work: workIn(step, step.move.experiment).changes }));
  write("course.json", handIn(course, "Zoë", ...progress));
  expect(mark("write-two-grids", "course.json", "--out", "marks.csv")).toMatchObject({ status: 0, stdout: "" });
  expect(readFileSync(join(folder, "marks.csv"), "utf8")).toContain("course.json,Zoë,right,solved,1,1,,\n");
});

test("goals on the spectrum and on the field of values are marked too", () => {
  const goals = ["kappa <= 20", "tau >= 0", "tauEstimate >= 0"].map((goal) => `runs.0.${goal}`).join("\n");
  const text = EXAMPLE.replace("runs.0.iterations <= 9", goals)
    .replace("[40, 30]", "[20, 15]")
    .replace('"cg"', '"gmres"');
  write("spectral.md", text);
  // At degree 0, κ is that of Poisson's matrix, 130.
  for (const degree of [0, 8])
    write(
      `${degree}.json`,
      handIn(lessonOf(text), `${degree}`, {}, { work: { "runs.0.preconditioner.degree": degree } }),
    );
  expect(mark("spectral.md", "0.json", "8.json").stdout).toMatch(/,not solved,.*κ: 130\.\d+.*\n.*,solved,/);
});

test("a hand-in cannot name a file of the teacher's", () => {
  const open = TEXT.replace('["solver.code"]', '["solver.code", "problem"]');
  write("open.md", open);
  write("A.csv", "10\n");
  write("naming.json", forged(lessonOf(open), 0, { problem: { id: "file", path: "A.csv" } }));
  expect(mark("open.md", "naming.json").stdout).toMatch(/not solved.*The file “A.csv” is not/);
});

test.each([
  [["write-gc", "good.json"], /neither a file nor a lesson of the course. Did you mean “write-cg”/],
  [["gone.md", "good.json"], /Cannot read gone.md/],
  [["faulty.md", "good.json"], /faulty.md, line \d+: A goal looks like/],
  [["copy.md", "good.json"], /copy without answers/],
  [["good.json", "week3.md"], /A lesson begins with/],
  [["week3.md", "good.json", "--out", "good.json"], /would overwrite/],
  [["week3.md"], /missing required argument/],
])("mark %j is bad input", (words, message) => {
  expect(mark(...words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
