import { beforeEach, describe, expect, test, vi } from "vitest";
import { fromStored, toStored } from "../../src/lessons/progress.ts";
import { readLesson } from "../../src/lessons/read.ts";
import { EXAMPLE } from "./support.ts";

const DONE = { isExplained: true, isDone: true };
const REORDERED = EXAMPLE.replace(/(- \[ \].*)\n(- \[x\].*)/, "$2\n$1");
const stepOf = (text, index) => readLesson(text).lesson.stepAt(index).step;
const afterEdit = (text, index, progress) =>
  fromStored(stepOf(text, index), JSON.parse(JSON.stringify(toStored(stepOf(EXAMPLE, index), progress))));

test("an answer follows its choice, and is asked for again if that has gone", () => {
  expect(afterEdit(REORDERED, 0, { answer: 1, ...DONE })).toEqual({ answer: 0, ...DONE });
  expect(afterEdit(REORDERED, 0, { answer: null }).answer).toBeNull();
  expect(afterEdit(EXAMPLE.replace("a quarter", "a fifth"), 0, { answer: 1 }).answer).toBeUndefined();
});

test.each([
  ["a tighter limit", "<= 9", "<= 8", false],
  ["a further goal", "<= 9", "<= 9\nruns.0.products <= 90", false],
  ["another problem", "[40, 30]", "[80, 60]", false],
  ["other controls", '["preconditioner.degree"]', '["preconditioner.interval"]', false],
  ["a looser limit", "<= 9", "<= 10", true],
  ["other words", "Get into", "Go down to", true],
  ["other panels", '["convergence"]', '["spectrum"]', true],
])("after %s, is a challenge still done?", (_, old, now, isDone) => {
  expect(afterEdit(EXAMPLE.replace(old, now), 1, DONE)).toEqual(isDone ? DONE : {});
});

test("a task that becomes a challenge is not done", () => {
  expect(fromStored(stepOf(EXAMPLE, 1), toStored(stepOf(EXAMPLE, 0), DONE))).toEqual({});
});

describe("in the browser's storage", () => {
  let items, isFull;
  beforeEach(() => {
    [items, isFull] = [new Map(), false];
    // No tab hears of another's change, as when it sleeps.
    vi.stubGlobal("addEventListener", () => {});
    vi.stubGlobal("localStorage", {
      getItem: (key) => items.get(key) ?? null,
      setItem(key, text) {
        if (isFull) throw new Error("Full");
        items.set(key, text);
      },
    });
  });
  async function openTab() {
    vi.resetModules();
    return {
      ...(await import("../../src/ui/lessons/shelf.ts")),
      ...(await import("../../src/ui/lessons/progress.ts")),
      ...(await import("../../src/ui/state/screen.ts")),
    };
  }
  const kept = (name) => JSON.parse(items.get(`krylov-lab.${name}`)).lessons;
  const { lesson } = readLesson(EXAMPLE);

  test("progress without a record of its step keeps its meaning, and then follows a correction", async () => {
    const steps = { "1 Raise the degree": { answer: 1, ...DONE }, "1 Go further": DONE, "1 Gone": DONE };
    items.set("krylov-lab.progress", JSON.stringify({ version: 1, lessons: { mine: steps } }));
    expect(fromStored(stepOf(EXAMPLE, 0), steps["1 Raise the degree"])).toEqual({ answer: 1, ...DONE });
    expect(fromStored(stepOf(EXAMPLE, 1), DONE)).toEqual(DONE);
    (await openTab()).anchorProgress("mine", lesson);
    const { mine } = kept("progress");
    expect(mine).toMatchObject(steps);
    expect(fromStored(stepOf(REORDERED, 0), mine["1 Raise the degree"]).answer).toBe(0);
    expect(fromStored(stepOf(EXAMPLE.replace("<= 9", "<= 8"), 1), mine["1 Go further"])).toEqual({});
  });

  test("two tabs keep each other's lessons and progress", async () => {
    const tabs = [await openTab(), await openTab()];
    tabs.forEach((tab, i) => {
      tab.addLesson(`Lesson ${i}`);
      tab.recordProgress("mine", lesson, i, DONE);
    });
    expect(Object.values(kept("lessons"))).toEqual(["Lesson 0", "Lesson 1"]);
    expect(Object.keys(kept("progress").mine)).toEqual(["1 Raise the degree", "1 Go further"]);
  });

  test("two editors of one lesson lose neither text", async () => {
    const first = await openTab();
    const id = first.addLesson("Old");
    const second = await openTab();
    first.rewriteLesson(id, "Old", "One");
    second.rewriteLesson(id, "Old", "Two");
    expect(Object.values(kept("lessons"))).toEqual(["Two", "One"]);
    expect(second.useScreen.getState().notice.text).toMatch(/kept as a copy/);
  });

  test("what could not be stored lasts, and is stored once there is room", async () => {
    const tab = await openTab();
    isFull = true;
    tab.addLesson("One");
    isFull = false;
    tab.addLesson("Two");
    expect(Object.values(kept("lessons"))).toEqual(["One", "Two"]);
  });

  test("one Undo takes back several removals", async () => {
    const tab = await openTab();
    tab.recordProgress("mine", lesson, 1, DONE);
    const id = tab.addLesson(EXAMPLE);
    const before = new Map(items);
    tab.startAfresh("mine", lesson);
    tab.removeLesson(id);
    expect([kept("lessons"), kept("progress")]).toEqual([{}, {}]);
    tab.useScreen.getState().notice.action.run();
    expect([kept("lessons"), kept("progress")]).toEqual(
      [...before.values()].map((text) => JSON.parse(text).lessons).reverse(),
    );
  });
});
