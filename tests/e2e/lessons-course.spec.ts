import { readdirSync, readFileSync } from "node:fs";
import { differences } from "../../src/lessons/changes.ts";
import { notchesOf } from "../../src/lessons/controls.ts";
import { readLesson } from "../../src/lessons/read.ts";
import { expect, slider, test } from "./support.ts";

const FOLDER = new URL("../../src/lessons/course/", import.meta.url);
const LESSONS = readdirSync(FOLDER).map((name) => ({
  id: name.replace(".md", ""),
  ...readLesson(readFileSync(new URL(name, FOLDER), "utf8")).lesson,
}));

/** The share of a canvas that has been drawn on. */
function inkOn(canvas) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((alpha, i) => i % 4 === 3 && alpha > 0).length / (data.length / 4);
}

async function expectFullPanels(page) {
  await expect(page.locator("table[aria-label=Runs]")).toHaveAttribute("aria-busy", "false");
  const panels = await page.locator(".panel").all();
  expect(panels.length).toBeGreaterThan(0);
  for (const each of panels) {
    await expect(each.locator(".message")).toHaveCount(0);
    await expect.poll(() => each.locator(".plot > canvas").first().evaluate(inkOn)).toBeGreaterThan(0.01);
  }
  await expect(page.getByRole("alert")).toHaveCount(0);
}

test.use({ reducedMotion: "reduce" });

async function walkThrough(page, { id, titles, stepAt }) {
  await page.goto(`./#lesson=${id}`);
  for (const [i, title] of titles.entries()) {
    await test.step(`${id}: ${title}`, async () => {
      if (i > 0) await page.getByRole("link", { name: "Next", exact: true }).click();
      const text = page.getByRole("article", { name: title });
      await expect(text).toBeVisible();
      await expectFullPanels(page);
      if (await text.locator(".predictions").count()) await text.locator("button.choice").first().click();
      await expect(text.getByRole("group", { name: /^(Try|Challenge)$/ })).toBeInViewport({ ratio: 0.99 });
      const controls = text.getByRole("group", { name: "Controls" });
      // A step that names no control is worked by a panel's own tabs or slider.
      const { step } = stepAt(i);
      const own = step.experiment.view.controls?.length === 0 ? page.locator(".panel") : controls;
      const isCode = step.experiment.view.controls?.some((name) => name.endsWith(".code"));
      const control = isCode
        ? page.getByRole("textbox", { name: /'s code$/ })
        : own.locator("input, textarea, select, .picker, .buttons > button");
      await expect(control.first()).toBeInViewport();
      await controls.getByRole("button", { name: /^Show (me|a solution)$/ }).click();
      await expect(text.getByRole("group", { name: "Why" })).toBeInViewport();
      await expectFullPanels(page);
      // A notch finds its slider by the label. Another method brings numbers that need no slider.
      if (!differences(step.experiment, step.move.experiment).some((path) => path.endsWith(".id")))
        for (const label of notchesOf({ ...step, figures: [] }).keys())
          await expect(slider(page, label).first()).toBeAttached();
      await expect(controls.locator("li[data-is-met=false]")).toHaveCount(0);
      await expect(text.locator(".katex-error")).toHaveCount(0);
      await expect(text).not.toContainText(/\{\{|\$|\*\*/);
    });
  }
}

// A few lessons share one page, since loading it takes as long as a lesson does.
for (let first = 0; first < LESSONS.length; first += 4) {
  const lessons = LESSONS.slice(first, first + 4);
  const names = lessons.map(({ id }) => id).join(", ");
  test(`every step of ${names} shows its plots, its control and its explanation`, async ({ page }) => {
    test.slow();
    for (const lesson of lessons) await walkThrough(page, lesson);
  });
}

test("the Lessons page has a picture, a time and prerequisites for each lesson", async ({ page }) => {
  await page.goto("./#lessons");
  const cards = page.locator(".lesson-card");
  await expect(cards).toHaveCount(LESSONS.length);
  for (const card of await cards.all()) {
    await card.scrollIntoViewIfNeeded();
    await expect(card).toContainText(/Needs: \w.*\d+ minutes/);
    await expect(card.getByRole("img")).toHaveAttribute("aria-busy", "false");
    await expect.poll(() => card.getByRole("img").evaluate(inkOn)).toBeGreaterThan(0.01);
  }
});
