import { audit } from "./audit.ts";
import { centreOf, dragBy, expect, iterations, openLab, panel, SAAD, slider, solved, test, type } from "./support.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const link = (page, name) => page.getByRole("link", { name, exact: true });
const part = (page, name) => page.getByRole("group", { name, exact: true });
const verdict = (page) => part(page, "Controls").getByRole("status");

async function openStep(page, id, step) {
  await page.goto(`./#lesson=${id}&step=${step}`);
  await expect(page.locator("[aria-current=step]")).toHaveText(String(step));
  await solved(page);
}

test("the first screen loads no lesson, Markdown or KaTeX", async ({ page }) => {
  const urls = new Set();
  page.on("request", (request) => /\.(js|css)$/.test(request.url()) && urls.add(request.url()));
  const loaded = async () => {
    const bodies = [...urls].map(async (url) => (await page.request.get(url)).text());
    const text = (await Promise.all(bodies)).join();
    return ["### Predict", "bullet_list_open", "KaTeX parse error"].map((mark) => text.includes(mark));
  };
  await openLab(page);
  expect(await loaded()).toEqual([false, false, false]);
  await link(page, "Lessons").click();
  await expect(page.getByRole("heading", { name: /A course on/ })).toBeVisible();
  expect(await loaded()).toEqual([true, true, true]);
});

test("a prediction comes before the control, and the explanation after the move", async ({ page }) => {
  await openStep(page, "best-interval", 1);
  await expect(page.getByRole("slider")).toHaveCount(0);
  await page.getByRole("button", { name: /gets worse, and CG slower/ }).press("Enter");
  await expect(part(page, "Try")).toBeFocused();
  await expect(part(page, "Controls").getByRole("slider")).toHaveCount(1);
  await type(page, "a", "0.05");
  expect(await iterations(page)).toEqual([27, 18]);
  await expect(part(page, "Why")).toHaveCount(0);
  await type(page, "a", "0.2");
  expect(await iterations(page)).toEqual([27, 15]);
  await expect(part(page, "Why")).toContainText(/Not quite.*CG faster.*fall to 15/);
  await button(page, "Reset").click();
  expect(await iterations(page)).toEqual([27, 27]);
});

test("a challenge is checked, and progress outlasts the page", async ({ page }) => {
  await openStep(page, "start-here", 5);
  await button(page, "They rise a little").click();
  await button(page, "Show me").click();
  await link(page, "Next").click();
  await type(page, "Degree", "9");
  await solved(page);
  await expect(page.getByRole("list", { name: "Goals" }).getByRole("listitem")).toHaveText([/✓.*now 9$/, /○.*now 90$/]);
  await expect(verdict(page)).toBeEmpty();
  await slider(page, "Degree").press("ArrowLeft");
  await expect(verdict(page)).toHaveText("✓ Challenge solved.");

  await page.reload();
  await expect(link(page, "6. Your turn, done")).toBeVisible();
  await link(page, "Back").click();
  await expect(part(page, "Why")).toContainText("As you predicted");
  await link(page, "Lessons").click();
  await expect(page.getByText("2 of 6 steps done")).toBeVisible();
  await page.getByRole("button", { name: /^Start afresh/ }).click();
  await expect(page.getByText("steps done")).toHaveCount(0);
  await button(page, "Undo").click();
  await expect(page.getByText("2 of 6 steps done")).toBeVisible();
});

test("a slider stops on the value that the text names, and a grid keeps its shape", async ({ page }) => {
  await openStep(page, "start-here", 3);
  await button(page, "Skip the question").press("Enter");
  const field = page.getByRole("textbox", { name: "Grid, typed" });
  for (let i = 0; i < 3; i++) await slider(page, "Grid").press("ArrowRight");
  for (let i = 0; i < 4; i++) await slider(page, "Grid").press("PageUp");
  await expect(field).toHaveValue("80 × 60");

  await openStep(page, "field-of-values", 1);
  await button(page, "Skip the question").press("Enter");
  // The track is logarithmic, from 4 to 1024.
  const track = part(page, "Controls").locator(".track");
  const { width } = await track.boundingBox();
  await track.click({ position: { x: (width * Math.log(127 / 4)) / Math.log(256) + 2, y: 1 }, force: true });
  await expect(field).toHaveValue("127×127");
});

test("a solution that was shown does not count", async ({ page }) => {
  await openStep(page, "start-here", 6);
  await button(page, "Show a solution").click();
  await expect(verdict(page)).toContainText("one solution");
  await expect(link(page, "6. Your turn")).toBeVisible();
});

test("roots dragged onto the clusters solve their challenge", async ({ page }) => {
  await openStep(page, "solver-is-a-polynomial", 8);
  const root = (i) => slider(page, `Root ${i}`);
  const unit = ((await centreOf(root(3))).x - (await centreOf(root(1))).x) / (7.5 - 2.5);
  for (const [i, by] of [
    [3, 8.8 - 7.5],
    [2, 6.6 - 4.5],
    [1, 1.1 - 2.5],
  ]) {
    await dragBy(page, root(i), by * unit);
    await solved(page);
  }
  await expect(verdict(page)).toHaveText("✓ Challenge solved.");
});

test("progress of a later version is left as it is", async ({ page }) => {
  const later = '{"version":2,"courses":[]}';
  await page.goto("./#lessons");
  await page.evaluate((text) => localStorage.setItem("krylov-lab.progress", text), later);
  await page.reload();
  await openStep(page, "start-here", 5);
  await button(page, "Skip the question").click();
  await expect(slider(page, "Degree")).toBeVisible();
  expect(await page.evaluate(() => localStorage.getItem("krylov-lab.progress"))).toBe(later);
});

test("every step has a link, and a wrong one is explained", async ({ page }) => {
  await openStep(page, "helmholtz", 3);
  await link(page, "Next").click();
  await expect(page).toHaveURL(/#lesson=helmholtz&step=4$/);
  await expect(page.getByRole("heading", { name: "Ignore them" })).toBeFocused();
  await page.goBack();
  await expect(page.getByRole("heading", { name: "The obvious fix" })).toBeVisible();
  await page.goto("./#lesson=helmholtz&step=99");
  await expect(page.getByRole("heading", { name: "Ignore or fold?" })).toBeVisible();
  await page.goto("./#lesson=helmholz");
  await expect(page.getByRole("alert")).toContainText("There is no lesson");
  await page.goto("./#lesson-file=AAAA");
  await expect(page.getByRole("alert")).toContainText("damaged");
});

test("a lesson leaves the user's experiment and its history alone, until it is opened in the lab", async ({ page }) => {
  await openLab(page, SAAD);
  await type(page, "Degree", "9");
  expect(await iterations(page)).toEqual([65, 8, 16]);
  await link(page, "Lessons").click();
  await page.getByRole("link", { name: /^\d+\. The best interval/ }).click();
  await button(page, "Skip the question").click();
  await type(page, "a", "0.05");
  await link(page, "Lab").click();
  await button(page, "Undo").waitFor();
  expect(await iterations(page)).toEqual([65, 8, 16]);
  await button(page, "Undo").click();
  expect(await iterations(page)).toEqual([65, 15, 16]);

  await page.goBack();
  await type(page, "a", "1");
  await button(page, "Open in the lab").click();
  await expect(page).toHaveURL(/#x=/);
  await expect(slider(page, "Degree")).toBeVisible();
  await expect.poll(() => iterations(page)).toEqual([27, 18]);
  await button(page, "Undo").click();
  expect(await iterations(page)).toEqual([65, 15, 16]);
});

test("in a presentation the keys move between steps, but a slider keeps its arrows", async ({ page }) => {
  await openStep(page, "start-here", 5);
  await button(page, "Present").click();
  await expect(button(page, "Leave")).toBeVisible();
  for (const [key, step] of [
    ["ArrowLeft", 4],
    ["PageDown", 5],
    ["ArrowRight", 6],
    ["PageDown", 6],
  ]) {
    await page.keyboard.press(key);
    await expect(page.locator("[aria-current=step]")).toHaveText(String(step));
  }
  await slider(page, "Degree").press("ArrowRight");
  await slider(page, "Degree").press("ArrowLeft");
  await expect(page).toHaveURL(/step=6$/);
  await slider(page, "Degree").press("PageUp");
  await expect(page).toHaveURL(/step=5$/);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("the task, its slider and the plot are on the screen together", async ({ page }) => {
    await openStep(page, "best-interval", 1);
    await page.getByRole("button", { name: /gets better/ }).tap();
    for (const each of [part(page, "Try"), slider(page, "a"), panel(page, "Residual polynomial")])
      await expect(each).toBeInViewport({ ratio: 0.99 });
    const [plot, task, controls] = await Promise.all(
      [panel(page, "Residual polynomial"), part(page, "Try"), part(page, "Controls")].map((each) => each.boundingBox()),
    );
    expect(task.y).toBeGreaterThanOrEqual(plot.y + plot.height);
    expect(controls.y + 1).toBeGreaterThanOrEqual(task.y + task.height);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing in the ${colorScheme} theme`, async ({ page }) => {
    const expectClean = () => audit(page, page.url());
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await openStep(page, "best-interval", 4);
    await expectClean();
    await button(page, "A low one").click();
    await button(page, "Show me").click();
    await solved(page);
    await expectClean();
    await openStep(page, "best-interval", 6);
    await button(page, "Show a solution").click();
    await expect(verdict(page)).not.toBeEmpty();
    await expectClean();
    await link(page, "Lessons").click();
    await expect(page.locator(".lesson-card").first()).toBeVisible();
    await expectClean();
    await button(page, "Edit a copy of lesson 1").click();
    await page.getByRole("textbox", { name: "Lesson file" }).fill("Not a lesson");
    await expect(page.getByRole("list", { name: "Mistakes" })).toBeVisible();
    await expectClean();
    await link(page, "Lab").click();
    await button(page, "Add to a lesson").click();
    await expect(page.getByRole("dialog")).toBeVisible();
    await expectClean();
  });
}
