import { audit } from "./audit.ts";
import { fileOf, openFiles } from "./files.ts";
import {
  column,
  dragBy,
  expect,
  experimentInAddress,
  iterations,
  openLab,
  panel,
  pick,
  SAAD,
  slider,
  solved,
  test,
  type,
} from "./support.ts";

const editor = (page) => page.getByRole("region", { name: "Code", exact: true });
const text = (page) => editor(page).getByRole("textbox");
const status = (page) => editor(page).getByRole("status");
const button = (page, name) => page.getByRole("button", { name, exact: true });
const sentence = (page) => page.locator(".explanation");

const own = (code) => ({ id: "own", code });
/** With omega = 1/2 it solves 2x = b in one step, and with 1/4 it halves the residual in each. */
const RICHARDSON = "omega = 0.25; % slider 0 1\nwhile true\n  x = x + omega*(b - A*x);\n  report(x);\nend";
const SMALL = {
  problem: { id: "diagonal", eigenvalues: [2, 2, 2] },
  runs: [{ solver: { id: "cg" } }, { solver: own(RICHARDSON) }],
  view: { run: 1 },
};

async function write(page, code) {
  await text(page).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(code);
}

async function run(page, code) {
  await write(page, code);
  await page.keyboard.press("Control+Enter");
}

async function fromMenu(page, name) {
  await button(page, "Examples").click();
  await page.getByRole("menuitem", { name }).click();
}

test("a student's CG lies over the lab's, with code, curve and polynomial in sight", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  await openLab(page, SAAD);
  expect(fetched.filter((url) => /Editor/.test(url))).toEqual([]);
  await pick(page, "Solver", "Your code");
  await expect(text(page)).toContainText("report(x)");
  expect(fetched.some((url) => /Editor/.test(url))).toBe(true);
  await button(page, "Compare with the lab's CG").click();
  await expect(sentence(page)).toContainText("It follows run 4 at every step.");
  expect(await iterations(page)).toEqual([65, 15, 16, 15]);
  for (const part of [editor(page), panel(page, "Convergence"), panel(page, "Residual polynomial"), sentence(page)])
    await expect(part).toBeInViewport({ ratio: 0.99 });
  await expect(page.getByRole("radio", { name: "Whole solve at step 6" })).toBeAttached();

  await button(page, "Close the editor").click();
  await expect(editor(page)).toBeHidden();
  await expect(button(page, "Edit the solver's code")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(editor(page)).toBeFocused();
});

test("a mistake is marked on its line, and not on text that has been edited since", async ({ page }) => {
  await openLab(page, SMALL);
  await run(page, "disp('<b>so far</b>')\nerror('<i>wrong</i>')\nreport(x)");
  await expect(editor(page).locator(".mistaken")).toHaveText("error('<i>wrong</i>')");
  await expect(editor(page).locator(".mistake-words")).toContainText("<i>wrong</i>");
  await expect(editor(page).getByRole("group", { name: "Printed" })).toHaveText("<b>so far</b>");
  await expect(page.locator("main").locator("b, i")).toHaveCount(0);
  await audit(page, "a mistake");

  await page.keyboard.type(";");
  await expect(status(page)).toHaveText("Edited, not run yet.");
  await expect(editor(page).locator(".mistaken")).toHaveCount(0);
  await expect(editor(page).getByRole("group", { name: "Printed before your edit" })).toBeVisible();
  await page.emulateMedia({ colorScheme: "dark" });
  await page.reload();
  await solved(page);
  await expect(status(page)).toHaveText("Edited, not run yet.");
  await audit(page, "edited, in the dark");
  await button(page, "Revert").click();
  await expect(editor(page).locator(".mistaken")).toHaveCount(1);

  await text(page).focus();
  await page.keyboard.press("Tab");
  await expect(text(page)).not.toBeFocused();
});

test("an endless loop can be stopped and run again, and bad code costs the other run nothing", async ({ page }) => {
  await openLab(page, SMALL);
  await run(page, "while true\nend");
  const stop = editor(page).getByRole("button", { name: "Stop" });
  await stop.click();
  await expect(status(page)).toHaveText("Stopped.");
  await button(page, "Run").click();
  await expect(stop).toBeVisible();
  await run(page, "z = zeros(1e5);");
  await expect(status(page)).toContainText("memory limit");
  await run(page, "for k = 1:1e4\n  disp('again and again')\nend\nreport(b/2)");
  await expect(editor(page).getByRole("group", { name: "Printed" })).toContainText("cut after 20,000 characters");
  expect(await iterations(page)).toEqual([1, 1]);
});

test("a constant is a slider, and the number in its line wins when that changes", async ({ page }) => {
  await openLab(page, SMALL);
  // 2⁻²⁰ is the first power below the tolerance.
  expect(await iterations(page)).toEqual([1, 20]);
  await type(page, "omega", "0.5");
  expect(await iterations(page)).toEqual([1, 1]);
  await expect(editor(page).locator("[data-now]")).toHaveAttribute("data-now", "now 0.5");
  await run(page, `% a comment\n${RICHARDSON}`);
  expect((await experimentInAddress(page)).runs[1].solver.values).toEqual({ omega: 0.5 });
  await run(page, RICHARDSON.replace("0.25", "0.375"));
  await expect(slider(page, "omega")).toHaveValue("0.375");
  expect(await iterations(page)).toEqual([1, 10]);
  await dragBy(page, slider(page, "omega"), 10);
  await run(page, "report(b/2)");
  await expect(slider(page, "omega")).toHaveCount(0);
  expect(await iterations(page)).toEqual([1, 1]);
});

test("text that has not been run survives whatever the lab does", async ({ page }) => {
  await openLab(page, SMALL);
  await run(page, "report(b/2) % run");
  await solved(page);
  await page.keyboard.type(" and typed");
  const expectKept = () => expect(text(page)).toHaveText("report(b/2) % run and typed");

  await page.keyboard.press("ControlOrMeta+z");
  expect((await experimentInAddress(page)).runs[1].solver.code).toBe("report(b/2) % run");
  await expect(text(page)).not.toContainText("typed");
  await page.keyboard.press("ControlOrMeta+Shift+z");
  await expectKept();
  await button(page, "Undo").click();
  await expect(text(page)).toContainText("omega");
  await button(page, "Redo").click();
  await expectKept();

  await button(page, "Run 1").click();
  await expectKept();
  await button(page, "Run 2").click();
  await pick(page, "Solver", "GMRES");
  await expect(editor(page)).toBeHidden();
  await pick(page, "Solver", "Your code");
  await expectKept();
  await page.reload();
  await expectKept();

  await pick(page, "Equation", "Helmholtz");
  await button(page, "Use runs that suit it").click();
  await expect(column(page, "Run")).toHaveCount(4);
  await expectKept();
  await pick(page, "Equation", "Blurred scene");
  await solved(page);
  await expectKept();
  await expect(page.getByRole("complementary", { name: "Notice" })).toHaveCount(0);
  await openFiles(page, fileOf("tall.csv", "1,0\n0,1\n1,1"));
  await expect(column(page, "Run").first()).toContainText("CGLS");
  await expectKept();
});

test("an example leaves the student's text in the menu", async ({ page }) => {
  await openLab(page, SMALL);
  await write(page, "% my own\nreport(b/2)");
  await fromMenu(page, "GMRES");
  await expect(text(page)).toContainText("Arnoldi");
  await expect(page.getByRole("complementary", { name: "Notice" })).toContainText("Your earlier texts");
  await page.reload();
  await fromMenu(page, "% my own");
  await expect(text(page)).toContainText("report(b/2)");
  await expect(status(page)).toHaveText("The plots show this text.");
});

test("a problem, a solver and a preconditioner at once, with the problem's own b", async ({ page }) => {
  await openLab(page, SMALL);
  await pick(page, "Preconditioner", "Your code");
  await pick(page, "Equation", "Your code");
  await expect(editor(page).getByRole("radio", { name: "Problem" })).toBeChecked();
  await run(page, "A = diag([1 2 3]);\nb = [1; 0; 0];");
  await expect.poll(async () => (await iterations(page))[0]).toBe(3);
  await button(page, "Use your b").click();
  await expect.poll(async () => (await iterations(page))[0]).toBe(1);
  await run(page, "A = diag([1 2 3]);");
  await button(page, "Use a random b").click();
  await editor(page).getByRole("radio", { name: "Preconditioner" }).check();
  await run(page, "M = nothing;");
  await editor(page).getByRole("radio", { name: "Solver" }).check();
  await expect(text(page)).toContainText("omega");
  await expect(editor(page).getByRole("radio", { name: /Preconditioner ?, has a mistake/ })).toBeAttached();
  await audit(page, "three scripts");
});

test("an opened .m file is a script, unless it is only numbers", async ({ page }) => {
  await openLab(page, { ...SMALL, runs: SMALL.runs.slice(0, 1) });
  await openFiles(page, fileOf("mine.m", "\ufeff% from Windows\r\nreport(A\\b);\r\n"));
  await expect(text(page)).toContainText("from Windows");
  expect(await iterations(page)).toEqual([1, 1]);
  await openFiles(page, fileOf("formula.m", "n = 4;\nA = diag(1:n);"));
  await expect(text(page)).toContainText("diag(1:n)");
  expect(await iterations(page)).toEqual([4, 1]);
  await openFiles(page, fileOf("numbers.m", "A = [2 -1; -1 2];"));
  await expect.poll(async () => (await experimentInAddress(page)).problem.path).toBe("numbers.m");
});

test("in a presentation the arrows stay with the text", async ({ page }) => {
  await openLab(page, SMALL);
  await button(page, "Present").click();
  await expect(slider(page, "omega")).toBeVisible();
  await write(page, "ac");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type("b");
  await expect(text(page)).toHaveText("abc");
});

test("on a phone it comes into sight under the plots", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await openLab(page, SAAD);
  await pick(page, "Solver", "Your code");
  await expect(editor(page)).toBeInViewport({ ratio: 0.99 });
  await run(page, "report(A\\b)");
  await expect.poll(() => iterations(page)).toEqual([65, 1, 16]);
  await button(page, "Run").click();
  await expect(panel(page, "Convergence")).toBeInViewport({ ratio: 0.9 });
});
