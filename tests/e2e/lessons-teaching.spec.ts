import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { centreOf, expect, iterations, openLab, panel, SAAD, slider, test, type } from "./support.ts";

const EXAMPLE = readFileSync(new URL("../lessons/example.md", import.meta.url), "utf8");
const lineOf = (text) => EXAMPLE.slice(0, EXAMPLE.indexOf(text)).split("\n").length;
const button = (page, name) => page.getByRole("button", { name, exact: true });
const linkOf = (text) => `./#lesson-file=${deflateRawSync(text).toString("base64url")}`;
const fileOf = (text) => ({ name: "week 3.md", mimeType: "text/markdown", buffer: Buffer.from(text) });

async function openLessonFile(page, text) {
  await page.goto("./#lessons");
  const choosing = page.waitForEvent("filechooser");
  await button(page, "Open a lesson file…").click();
  await (await choosing).setFiles(fileOf(text));
}

test("a teacher's file opens from the lab, and its HTML stays text", async ({ page }) => {
  const html = `<img src="picture.png" onerror="document.title = 'ran'"><script>document.title = 'ran'</script>`;
  const text = EXAMPLE.replace(
    "With a constant",
    () => `${html}\n\n[Notes](https://example.org/) $\\href{picture.png}{x}$`,
  )
    .replace("## Raise the degree", "## <i>Raise</i>")
    .replace("About a quarter", "<b>A quarter</b>");
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await openLab(page);
  await button(page, "Open…").click();
  await page.locator("input[type=file]").setInputFiles(fileOf(text));
  const article = page.getByRole("article", { name: "<i>Raise</i>" });
  await expect(article).toContainText(html);
  await expect(button(page, "<b>A quarter</b>")).toBeVisible();
  await expect(article.locator("img, script, b, i")).toHaveCount(0);
  await expect(article.locator("a")).toHaveAttribute("href", "https://example.org/");
  expect(await iterations(page)).toEqual([65]);
  await expect(page).toHaveTitle("<i>Raise</i> · What a degree buys");
  expect(requests.filter((url) => /picture\.png|example\.org/.test(url))).toEqual([]);
});

test("a lesson can be dropped on the page, and a matrix dropped on a lesson goes to the lab", async ({ page }) => {
  const drop = (name, text) =>
    page.evaluate(
      ([fileName, content]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([content], fileName));
        dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
      },
      [name, text],
    );
  await openLab(page);
  await drop("lesson.txt", EXAMPLE);
  await expect(page.getByRole("article", { name: "Raise the degree" })).toBeVisible();
  await drop("small.csv", "2,1\n1,2\n");
  await expect(page.getByText("n = 2 · 4 nonzeros")).toBeVisible();
  await expect(page.getByRole("article")).toHaveCount(0);
});

test("mistakes are listed by line, and can be mended in place", async ({ page }) => {
  await openLessonFile(page, EXAMPLE.replace('"poisson"', '"poison"').replace("### Hint", "### Tip"));
  const mistakes = page.getByRole("list", { name: "Mistakes" }).getByRole("listitem");
  await expect(mistakes).toHaveText([
    new RegExp(`^Line ${lineOf('"poisson"')}: .*Did you mean “poisson”`),
    new RegExp(`^Line ${lineOf("### Hint")}: `),
  ]);
  await expect(button(page, "Play")).toBeDisabled();
  await button(page, `Line ${lineOf("### Hint")}`).click();
  await page.keyboard.type("### Hint");
  await expect(mistakes).toHaveCount(1);

  const source = page.getByRole("textbox", { name: "Lesson file" });
  await source.fill(EXAMPLE.replace("= 16", "= 17"));
  await expect(mistakes).toHaveText([`Line ${lineOf("= 16")}: “fast” is given as 17, but the lab finds 16.`]);
  await source.fill(EXAMPLE);
  await page.reload();
  await expect(page.getByText("✓ 2 steps. Every figure and solution holds.")).toBeVisible();
});

test("a challenge cannot be passed by changing what it does not offer", async ({ page }) => {
  const sweep = `"view.panels": ["sweep"], "view.sweep.x": { "path": "runs.0.preconditioner.interval.0", "from": 0, "to": 1 }`;
  await openLessonFile(page, EXAMPLE.replace(/(Go further\s+```experiment\s+\{)/, `$1 ${sweep},`));
  await page.getByRole("link", { name: "Next" }).click();
  await expect(page.getByText("Run 1 is best at a = ")).toBeVisible();
  await expect(button(page, "Adopt the best")).toHaveCount(0);
  await page.getByRole("combobox", { name: "Against", exact: true }).selectOption({ label: "Degree" });
  await button(page, "Adopt the best").click();
  await expect(page.getByText("✓ Challenge solved.")).toBeVisible();
});

test("a lesson built in the lab travels as a link and as a file", async ({ page, context, browser, baseURL }) => {
  async function addStep(title, control, lesson) {
    await button(page, "Add to a lesson").click();
    if (lesson) await page.getByLabel("Title of the lesson").fill(lesson);
    await page.getByLabel("Title of the step").fill(title);
    await page.getByLabel("Text", { exact: true }).fill("Watch $\\kappa$.");
    await page.getByRole("checkbox", { name: control, exact: true }).check();
    await button(page, "Add the step").click();
    await expect(page.getByRole("dialog")).toHaveCount(0);
  }
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await openLab(page, SAAD);
  await addStep("Degree four", "Degree", "Week 3");
  await type(page, "Degree", "9");
  await addStep("Degree nine", "Grid");
  await button(page, "Edit or share it").click();
  await expect(page.getByText("✓ 2 steps.")).toBeVisible();
  await button(page, "Copy link").click();
  await expect(page.getByText("Copied.")).toBeVisible();
  await expect(page.getByText("which phones and other computers cannot reach")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const downloading = page.waitForEvent("download");
  await button(page, "Download").click();
  const download = await downloading;
  expect(download.suggestedFilename()).toBe("week-3.md");

  const student = await browser.newPage({ baseURL, serviceWorkers: "block" });
  await student.goto(`${link}&step=2`);
  expect(await iterations(student)).toEqual([65, 8, 16]);
  await expect(student.getByRole("article").locator(".katex")).toHaveCount(1);
  await expect(student.getByRole("slider")).toHaveCount(1);
  await openLessonFile(student, readFileSync(await download.path(), "utf8"));
  await expect(slider(student, "Degree")).toBeVisible();
  expect(await iterations(student)).toEqual([65, 15, 16]);
  await student.close();
});

test("a draft of a step outlasts its dialog and a reload", async ({ page }) => {
  await openLab(page, SAAD);
  await button(page, "Add to a lesson").click();
  await page.getByLabel("Text", { exact: true }).fill("Half a thought");
  await page.getByRole("checkbox", { name: "Degree", exact: true }).check();
  await page.keyboard.press("Escape");
  await page.reload();
  await button(page, "Add to a lesson").click();
  await expect(page.getByLabel("Text", { exact: true })).toHaveValue("Half a thought");
  await expect(page.getByRole("checkbox", { name: "Degree", exact: true })).toBeChecked();
});

test("a lesson that comes by a link is listed, and one of 20,000 steps shows a few", async ({ page }) => {
  await page.goto(`${linkOf(`${EXAMPLE}${"## More\nLook.\n".repeat(19_998)}`)}&step=10000`);
  expect(await iterations(page)).toEqual([16]);
  await expect(page.getByRole("navigation", { name: "Steps" }).getByRole("link")).toHaveCount(30);
  await page.getByRole("link", { name: "Lessons", exact: true }).click();
  await expect(button(page, "What a degree buys")).toHaveCount(1);
});

test("the second half of a double click on a choice moves nothing", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  // There are so many choices that the slider must appear beneath one.
  const choices = Array.from({ length: 8 }, (_, i) => `- [ ] Choice ${i}`).join("\n");
  await page.goto(linkOf(EXAMPLE.replace("- [ ] About half as many", choices)));
  await button(page, "Choice 0").press("Enter");
  const { x, y: middle } = await centreOf(page.getByRole("article").locator(".track"));
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await expect(button(page, "Skip the question")).toBeVisible();
  const isOnChoice = await page.evaluate((at) => document.elementFromPoint(...at).matches(".choice"), [x, middle]);
  const y = isOnChoice ? middle : middle + 6;
  // Both clicks carry their times, so that a slow machine makes the same double click.
  const [devTools, timestamp] = [await page.context().newCDPSession(page), Date.now() / 1000];
  async function click(clickCount, after) {
    for (const type of ["mousePressed", "mouseReleased"])
      await devTools.send("Input.dispatchMouseEvent", {
        type,
        x,
        y,
        button: "left",
        clickCount,
        timestamp: timestamp + after,
      });
  }
  await click(1, 0);
  await expect(slider(page, "Degree")).toBeVisible();
  await click(2, 0.15);
  await expect(slider(page, "Degree")).toHaveValue("0");
  await click(1, 1);
  await expect(slider(page, "Degree")).not.toHaveValue("0");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("the plots turn to the one that a step or a move brings, and else to the first", async ({ page }) => {
    const block = (name, panels) => `\`\`\`${name}\n${JSON.stringify({ "view.panels": panels })}\n\`\`\`\n`;
    const [two, three] = [
      ["convergence", "spectrum"],
      ["convergence", "spectrum", "solution"],
    ];
    const steps = `## New\n${block("experiment", two)}## Same\n### Try\nAdd one.\n${block("move", three)}`;
    const expectShown = (name) => expect(panel(page, name)).toBeInViewport({ ratio: 0.9 });
    await page.goto(`${linkOf(EXAMPLE + steps)}&step=2`);
    await page.getByRole("link", { name: "Next" }).tap();
    await expectShown("Spectrum");
    await page.getByRole("link", { name: "Next" }).tap();
    await expectShown("Convergence");
    await button(page, "Show me").tap();
    await expectShown("Solution");
  });
});
