import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { formatHandIn, handInOf } from "../../src/lessons/homework/hand-in.ts";
import { readLesson } from "../../src/lessons/read.ts";
import { audit } from "./audit.ts";
import { expect, slider, solved, test, type } from "./support.ts";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const TEXT = `${read("../lessons/homework/example.md")}
## A question

### Predict
Is it quick?
- [ ] Yes
- [x] No

### Explain
The secret.
`;
const { lesson } = readLesson(TEXT);
const LINK = `./#lesson-file=${deflateRawSync(TEXT).toString("base64url")}`;
const codeFor = (step) => `while true, x = x + ${step}; report(x); end`;
const [RIGHT, NARROW] = ["(b - A*x)./diag(A)", "(b - A*x)/4"].map(codeFor);
const handIn = (name, code) =>
  formatHandIn(handInOf(lesson, name, (i) => (i === 0 ? { work: { "runs.1.solver.code": code } } : { answer: 0 })));

const button = (page, name) => page.getByRole("button", { name, exact: true });
const link = (page, name) => page.getByRole("link", { name, exact: true });
const editor = (page) => page.getByRole("textbox", { name: "Solver's code" });
const verdict = (page) => page.locator(".goals").getByRole("status");
const rows = (page) => page.getByRole("table", { name: "Marks" }).locator("tbody tr");
const progress = (page) => page.evaluate(() => localStorage.getItem("krylov-lab.progress"));

async function write(page, code) {
  await editor(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(code);
}

async function run(page, code) {
  await write(page, code);
  await page.keyboard.press("ControlOrMeta+Enter");
}

async function saved(page, name) {
  const saving = page.waitForEvent("download");
  await button(page, name).click();
  return readFileSync(await (await saving).path(), "utf8");
}

function drop(page, files) {
  return page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of entries) dataTransfer.items.add(new File([content], name));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, Object.entries(files));
}

test("a student is told where the run parts, sees that problem, and mends the code there", async ({ page }) => {
  await page.goto(LINK);
  await expect(verdict(page)).toContainText("parts from the reference at step 1");
  await run(page, NARROW);
  await expect(verdict(page)).toContainText("On “Uneven diagonal”: The run parts from the reference at step 1");
  await audit(page, "a challenge with further problems");
  await button(page, "Not met Uneven diagonal").click();
  await expect(page.getByRole("list", { name: "Goals" })).toContainText("parts at step 1");
  await run(page, RIGHT);
  await expect(verdict(page)).toHaveText("✓ Challenge solved.");
  await page.reload();
  await expect(button(page, "Met First problem")).toHaveAttribute("aria-pressed", "true");
  await expect(editor(page)).toHaveText(RIGHT);
});

test("wrong code outlasts other steps, a reload, the solution and Reset", async ({ page }) => {
  await page.goto(LINK);
  await run(page, "x = (;");
  await link(page, "Next").click();
  await page.reload();
  await link(page, "Back").click();
  await expect(editor(page)).toContainText("x = (;");
  await button(page, "Show a solution").click();
  await expect(verdict(page)).toContainText("That is one solution");
  await button(page, "Back to mine").click();
  await expect(editor(page)).toContainText("x = (;");
  await button(page, "Show a solution").click();
  await page.reload();
  await expect(editor(page)).toContainText("x = (;");
  await button(page, "Reset").click();
  await expect(editor(page)).toContainText("0.1*");
  await button(page, "Undo").click();
  await page.reload();
  await expect(editor(page)).toContainText("x = (;");
  await expect(link(page, "1. Write Jacobi's method")).toBeVisible();
});

test("a slider's work is kept too, beside progress that the release has stored", async ({ page }) => {
  await page.goto("./#lessons");
  const lessons = { "start-here": { "1 Guess, then improve": { answer: 1, isExplained: true, isDone: true } } };
  await page.evaluate(
    (text) => localStorage.setItem("krylov-lab.progress", text),
    JSON.stringify({ version: 1, lessons }),
  );
  await page.goto("./#lesson=start-here&step=6");
  await page.reload();
  await type(page, "Degree", "3");
  await link(page, "1. Guess, then improve, done").click();
  await link(page, "6. Your turn").click();
  await expect(slider(page, "Degree")).toHaveValue("3");
});

test("from the copy without answers to the marks", async ({ page, browser, baseURL }) => {
  await page.goto(LINK);
  await solved(page);
  await link(page, "Lessons").click();
  await link(page, "Hand out a copy without them, and mark a class").click();
  await page.getByRole("combobox", { name: "Lesson" }).selectOption("Week 3: Jacobi");
  const copy = await saved(page, "Save without answers");
  expect(copy).not.toMatch(/secret|\[x\]|diag\(A\)/);

  const student = await (await browser.newContext({ baseURL, serviceWorkers: "block" })).newPage();
  await student.goto("./");
  await solved(student);
  await drop(student, { "week3.md": copy });
  await write(student, RIGHT);
  await expect(button(student, "Show a solution")).toHaveCount(0);
  await link(student, "Next").click();
  await button(student, "Yes").click();
  await button(student, "Change my answer").press("Enter");
  await button(student, "No").press("Enter");
  await expect(student.getByRole("group", { name: "Why" })).toHaveCount(0);
  await button(student, "Hand in").click();
  await expect(student.getByRole("dialog")).toContainText("You have edited the code of step 1");
  await button(student, "Close").click();
  await link(student, "Back").click();
  await editor(student).press("ControlOrMeta+Enter");
  await button(student, "Hand in").click();
  await expect(student.getByRole("dialog").getByRole("listitem")).toHaveText([/methodsolved$/, /questionanswered$/]);
  await audit(student, "handing in", "[role=dialog]");
  await student.getByLabel("Your name").fill("<i>Zoë</i>");
  const own = await saved(student, "Save the file");
  await student.context().close();

  await link(page, "Lab").click();
  const before = await progress(page);
  await drop(page, { "a.json": own, "b.json": handIn("=B", NARROW), "c.json": own.slice(0, 150), "d.png": "?" });
  await expect(page.getByText("Marked 4 files.")).toBeVisible();
  await expect(rows(page)).toHaveText([
    /^<i>Zoë<\/i>a.jsonsolvedright11$/,
    /not solvedwrong00.*Uneven/,
    /damaged/,
    /no hand-in/,
  ]);
  expect((await saved(page, "Download CSV")).split("\n").slice(1, 3)).toEqual([
    "a.json,<i>Zoë</i>,solved,right,1,1,,",
    expect.stringMatching(/^b.json,'=B,not solved,wrong,0,0,,"?Step 1: On “Uneven diagonal”/),
  ]);

  await audit(page, "the marks");
  await link(page, "not solved").click();
  await expect(editor(page)).toHaveText(NARROW);
  await audit(page, "a student's screen");
  await run(page, RIGHT);
  await expect(verdict(page)).toHaveText("✓ Challenge solved.");
  await link(page, "Next").click();
  await expect(page.getByText("You said: Yes")).toBeVisible();
  await link(page, "All marks").first().click();
  await link(page, "not solved").click();
  await expect(editor(page)).toHaveText(NARROW);
  expect(await progress(page)).toBe(before);
  await page.reload();
  await expect(button(page, "Choose files…")).toBeVisible();
});

test("marking asks for a lesson that it lacks, stops, and goes on past endless code", async ({ page }) => {
  test.slow();
  await page.goto("./#marks");
  await expect(button(page, "Choose files…")).toBeVisible();
  await drop(page, { "a.json": handIn("A", "while true, end"), "b.json": handIn("B", RIGHT) });
  await expect(page.getByRole("alert")).toContainText("“Week 3: Jacobi”, and this browser does not have that lesson");
  await drop(page, { "week3.md": TEXT });
  await expect(page.getByText("Marked 1 of 2 files…")).toBeVisible();
  await button(page, "Stop").click();
  expect(await saved(page, "Download CSV")).toContain("a.json,,,,,,The marking was stopped");
  await button(page, "Go on").click();
  await expect(rows(page)).toHaveText([/not solved.*10 seconds/, /jsonsolved/], { timeout: 30_000 });
});

test("a lesson among the hand-ins serves only while the browser has none", async ({ page }) => {
  await page.goto("./#marks");
  await expect(button(page, "Choose files…")).toBeVisible();
  await drop(page, { "notes.md": "# Notes", "week3.md": TEXT, "a.json": handIn("A", NARROW) });
  await expect(rows(page)).toHaveText([/^Aa.jsonnot solved/, /^notes.mdThis is no hand-in/]);
  await drop(page, { "easy.md": TEXT.replace(/Uneven.*\n/, ""), "b.json": handIn("B", NARROW) });
  await expect(page.getByText("To use “easy.md”, drop it by itself.")).toBeVisible();
  await expect(rows(page)).toHaveText([/not solved/, /^Bb.jsonnot solved/, /no hand-in/, /no hand-in/]);
});
