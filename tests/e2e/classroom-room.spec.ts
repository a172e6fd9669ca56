import {
  addPanel,
  centreOf,
  expect,
  experimentInAddress,
  openLab,
  panel,
  pixelsOf,
  SAAD,
  slider,
  solved,
  table,
  test,
} from "./support.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const typeSize = (page) => page.evaluate(() => parseFloat(getComputedStyle(document.documentElement).fontSize));
const PANELS = ["Convergence", "Residual polynomial", "Spectrum"];

for (const viewport of [
  { width: 1280, height: 720 },
  { width: 1920, height: 1080 },
]) {
  test(`a presentation fits ${viewport.width} × ${viewport.height}, in large type`, async ({ page }) => {
    await page.setViewportSize(viewport);
    await openLab(page, SAAD);
    await button(page, "Present").click();
    await expect.poll(() => typeSize(page)).toBeGreaterThanOrEqual(viewport.height / 42);
    await solved(page);
    expect(await page.evaluate(() => document.fullscreenElement !== null)).toBe(true);
    for (const part of [...PANELS.map((name) => panel(page, name)), slider(page, "Step"), slider(page, "Degree")])
      await expect(part).toBeInViewport({ ratio: 0.99 });
    await expect(button(page, "Play Degree")).toHaveCSS("opacity", "1");
  });
}

test("a lecturer chooses the controls, steps with a clicker, and leaves with Escape", async ({ page }) => {
  await openLab(page, SAAD);
  await button(page, "Present").click();
  await expect(button(page, "Leave")).toBeVisible();
  await expect(slider(page, "Grid")).toHaveCount(0);
  await page.keyboard.press("ArrowRight");
  await expect(slider(page, "Step")).toHaveValue("7");
  // The slider that was last used keeps the focus, and must not take the clicker's keys.
  await slider(page, "Degree").focus();
  for (const key of ["PageDown", "PageDown", "PageUp", "ArrowRight"]) await page.keyboard.press(key);
  await expect(slider(page, "Step")).toHaveValue("8");
  await expect(slider(page, "Degree")).toHaveValue("5");

  await button(page, "Controls").click();
  await page.getByRole("checkbox", { name: "Grid" }).check();
  await page.getByRole("checkbox", { name: "Degree" }).uncheck();
  await page.keyboard.press("Escape");
  await expect(slider(page, "Grid")).toBeAttached();
  await expect(slider(page, "Degree")).toHaveCount(0);
  await expect(button(page, "Leave")).toBeVisible();

  await page.keyboard.press("Escape");
  await expect(button(page, "Present")).toBeFocused();
  await expect(slider(page, "Degree")).toHaveValue("5");
  expect(await typeSize(page)).toBe(13);
  expect((await experimentInAddress(page)).view).toEqual({ step: 8 });
});

test("in a lesson the clicker turns the lesson's steps", async ({ page }) => {
  await page.goto("./#lesson=start-here");
  await button(page, "Present").click();
  await expect(button(page, "Leave")).toBeVisible();
  await expect(page.locator(".plot").first()).toBeVisible();
  await page.keyboard.press("PageDown");
  await expect(page).toHaveURL(/step=2$/);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  async function fingerOn(page) {
    const session = await page.context().newCDPSession(page);
    return (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }

  test("a finger that scrolls across a slider leaves it alone, and a tap moves it", async ({ page }) => {
    await openLab(page, SAAD);
    const [degree, touch] = [slider(page, "Degree"), await fingerOn(page)];
    const { x, y } = await centreOf(degree);
    await touch("touchStart", { x, y });
    for (let i = 1; i <= 6; i++) await touch("touchMove", { x: x + i, y: y - 8 * i });
    await expect.poll(() => page.getByRole("main").evaluate((main) => main.scrollTop)).toBeGreaterThan(10);
    await touch("touchMove", { x: x + 6, y });
    await touch("touchCancel");
    await expect(degree).toHaveValue("4");
    await page.touchscreen.tap(x, (await centreOf(degree)).y);
    await expect(degree).not.toHaveValue("4");
  });

  test("no field has type so small that Safari would zoom, and a new panel comes into view", async ({ page }) => {
    await openLab(page, { ...SAAD, problem: { id: "matrix", rows: [[2]] } });
    await addPanel(page, "Sweep");
    await expect(panel(page, "Sweep")).toBeInViewport({ ratio: 1 });
    await button(page, "Menu").tap();
    await page.getByRole("menuitem", { name: "Open…" }).tap();
    const sizes = await page
      .locator("input, select, textarea")
      .evaluateAll((fields) => fields.map((field) => parseFloat(getComputedStyle(field).fontSize)));
    expect(Math.min(...sizes)).toBe(16);
  });

  test("a finger drags a slider, with the plot that it moves in sight", async ({ page }) => {
    await openLab(page, SAAD);
    const [plot, degree] = [panel(page, "Convergence"), slider(page, "Degree")];
    for (const part of [plot, degree, button(page, "Share")]) await expect(part).toBeInViewport({ ratio: 1 });
    await expect(button(page, "Play Degree")).toHaveCSS("opacity", "1");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

    const touch = await fingerOn(page);
    const { x, y } = await centreOf(degree);
    await touch("touchStart", { x, y });
    await touch("touchMove", { x: x - 20, y });
    await expect(degree).not.toHaveValue("4");
    await solved(page);
    const [first, before] = [Number(await degree.inputValue()), await pixelsOf(plot)];
    for (let i = 2; i <= 5; i++) await touch("touchMove", { x: x - 25 * i, y: y + 2 * i });
    await expect.poll(() => pixelsOf(plot)).not.toBe(before);
    await touch("touchEnd");
    const last = Number(await degree.inputValue());
    expect(last).toBeLessThan(first);
    await expect(table(page)).toContainText(`Chebyshev, degree ${last}`);

    await slider(page, "Grid").scrollIntoViewIfNeeded();
    await expect(plot).toBeInViewport({ ratio: 1 });
    await button(page, "Menu").tap();
    await page.getByRole("menuitem", { name: "Undo" }).tap();
    await expect(degree).toHaveValue("4");
  });
});
