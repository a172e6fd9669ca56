// Seeded random walks through the menus, Undo and reloads. At each rest the table must be what the library makes of the address.
import { runAsync } from "../../dist/library/index.js";
import { expect, experimentInAddress, openLab, table, test, type } from "./support.ts";

const SEEDS = process.env.WALK_SEEDS?.split(",").map(Number) ?? [1, 2, 3];
const STEPS = 24;

const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });

/** Park and Miller's generator. It draws one of a list. */
function drawing(seed) {
  let state = (seed * 2654435761) % 2147483647;
  return (list) => list[Math.floor(((state = (16807 * state) % 2147483647) / 2147483647) * list.length)];
}

/** Each returns what it did, or nothing if the screen does not offer it. */
function movesOn(page, draw) {
  const oneOf = async (locator) => draw(await locator.all());
  async function fromMenu(name) {
    const opener = button(page, new RegExp(`${name}$`)).first();
    if (!(await opener.isVisible())) return undefined;
    await opener.click();
    const options = page.getByRole("listbox").getByRole("option");
    await options.first().waitFor();
    const more = button(page, /^Show \d+ more$/);
    if (draw([true, false]) && (await more.isVisible())) await more.click();
    // A file needs the system's dialog.
    const option = await oneOf(options.filter({ hasNotText: /^Matrix file/ }));
    const chosen = await option.locator("[slot=label]").textContent();
    await option.click();
    return `${name}: ${chosen}`;
  }
  async function press(name) {
    const target = await oneOf(button(page, name).and(page.locator(":enabled")));
    await target?.click();
    return target && String(name);
  }
  async function fromSelect() {
    const select = await oneOf(page.locator(".side select:visible"));
    if (!select) return undefined;
    const label = draw((await select.locator("option").allTextContents()).filter((text) => text !== "File"));
    await select.selectOption({ label });
    return `select ${label}`;
  }
  async function anotherPanel() {
    if ((await page.locator(".panel").count()) > 4) return undefined;
    await button(page, "+ Panel").click();
    await page.getByRole("menuitem").first().waitFor();
    // A sweep takes forty solves.
    const item = await oneOf(page.getByRole("menuitem").filter({ hasNotText: /^Sweep/ }));
    const title = await item.locator("[slot=label]").textContent();
    await item.click();
    return `panel ${title}`;
  }
  async function typed(name, values) {
    if ((await page.getByRole("textbox", { name: `${name}, typed`, exact: true }).count()) !== 1) return undefined;
    const value = draw(values);
    await type(page, name, value);
    return `${name} = ${value}`;
  }
  async function reload(elsewhere) {
    if (elsewhere) await page.getByRole("link", { name: elsewhere, exact: true }).click();
    await page.reload();
    if (elsewhere) await page.getByRole("link", { name: "Lab", exact: true }).click();
    return `reload on ${elsewhere ?? "Lab"}`;
  }
  const menus = ["Equation", "Equation", "Solver", "Preconditioner", "Preconditioner"];
  return [
    ...menus.map((name) => () => fromMenu(name)),
    ...["Undo", "Undo", "Redo", "+ Compare", /^Run \d$/, /^Remove run/, "Use runs that suit it"].map(
      (name) => () => press(name),
    ),
    fromSelect,
    anotherPanel,
    () => typed("Degree", ["0", "3", "12"]),
    () => typed("Grid", ["7", "12", "15"]),
    () => reload(draw([undefined, "Methods", "Lessons"])),
  ];
}

const STATUSES = { Converged: "converged", "Step limit": "limit" };

/** A count's cell gives the outer and the inner part. */
const partsOf = (cell) => (cell.replaceAll(",", "").match(/\d+/g) ?? ["0"]).map(Number);

async function rowsOnPage(page) {
  const rows = await table(page)
    .locator("tbody tr")
    .evaluateAll((all) => all.map(({ cells }) => [...cells].map((cell) => cell.textContent)));
  return rows.map(([label, verdict, steps, products]) => {
    const status = verdict.replace(/^[✓✗] /, "");
    return {
      label,
      status: STATUSES[status] ?? status.toLowerCase().replace(" ", "-"),
      iterations: partsOf(steps)[0],
      matvecs: partsOf(products).reduce((sum, part) => sum + part),
    };
  });
}

/** An experiment that cannot be built has no rows, and the page gives the reason. */
async function rowsOf(experiment) {
  try {
    const { problem, runs } = await runAsync(experiment);
    const endsByCount = (status) => problem.kind === "deblurring" && ["limit", "stagnated"].includes(status);
    return runs.map(({ label, status, iterations, work }) => ({
      label,
      status: endsByCount(status) ? "done" : status,
      iterations,
      matvecs: work.matvecs,
    }));
  } catch (error) {
    if (error.name !== "InputError") throw error;
    return [];
  }
}

for (const seed of SEEDS) {
  test(`walk ${seed}`, async ({ page }) => {
    test.setTimeout(400_000);
    const draw = drawing(seed);
    const [moves, story, known] = [movesOn(page, draw), [], new Map()];
    await openLab(page);
    while (story.length < STEPS) {
      const before = await experimentInAddress(page);
      const done = await draw(moves)();
      if (!done) continue;
      story.push(done);
      await expect(table(page), story.join("\n")).toHaveAttribute("aria-busy", "false", { timeout: 120_000 });
      // After a burst of changes the address follows a moment later.
      await expect(async () => {
        const experiment = await experimentInAddress(page);
        const key = JSON.stringify({ ...experiment, view: undefined });
        if (!known.has(key)) known.set(key, await rowsOf(experiment));
        expect(await rowsOnPage(page), story.join("\n")).toEqual(known.get(key));
      }).toPass({ timeout: 120_000 });
      if (done.startsWith("reload")) expect(await experimentInAddress(page), story.join("\n")).toEqual(before);
      await expect(page.locator(".ghost"), story.join("\n")).toHaveCount(0);
      await expect(page.getByText(/This panel failed|could not be computed/), story.join("\n")).toHaveCount(0);
    }
  });
}
