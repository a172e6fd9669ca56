import { expect, test } from "vitest";
import { withProgress } from "../../src/cli/progress.ts";

/** What a sweep writes whose points take a second each, in 40 pauses. */
function written(points, columns, end = () => "done") {
  let pauses = 0;
  const texts = [];
  function* point() {
    for (let i = 0; i < 40; i++) {
      pauses++;
      yield;
    }
  }
  function work({ watch, finish }) {
    watch.beginSweep(points, points);
    for (let i = 0; i < points; i++) watch.endPoint(finish(point()));
    return end();
  }
  try {
    withProgress(work, { clock: () => pauses / 40, write: (text) => texts.push(text), columns: () => columns });
  } catch (error) {
    texts.push(error.message);
  }
  return texts;
}

test("quick work writes nothing", () => {
  expect([written(1, 80), written(1)]).toEqual([[], []]);
});

test("a log gets plain lines, ever more rarely", () => {
  const lines = written(600);
  expect(lines[0]).toBe("[0:02] perhaps 10 min left - point 2 of 600\n");
  expect(lines.map((line) => line.slice(0, 6))).toEqual(["[0:02]", "[0:06]", "[0:18]", "[0:54]", "[2:42]", "[8:06]"]);
});

test.each([80, 20])("a terminal of %i columns gets one line, which is gone before an error is told", (columns) => {
  const texts = written(30, columns, () => {
    throw new Error("Bad.");
  });
  expect(texts.pop()).toBe("Bad.");
  let row = "";
  const rows = texts
    .join("")
    .split("\r")
    .map((text) => (row = text + row.slice(text.length)).trimEnd());
  expect(rows[1]).toBe("[0:02] perhaps 30 s left - point 2 of 30".slice(0, columns - 1).trimEnd());
  expect(rows.at(-1)).toBe("");
  expect(rows.every((text) => text.length < columns && !text.includes("\n"))).toBe(true);
});
