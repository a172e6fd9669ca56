import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { Frame } from "../../src/ui/figure/figure.ts";
import { ghostOf, idle } from "../../src/ui/figure/ghost.ts";
import { addKey } from "../../src/ui/figure/key.ts";
import { boxOfLabel, heading } from "../../src/ui/figure/labels.ts";
import { columnsOf, equalAspect, fitted, inset, rowsOf } from "../../src/ui/figure/layout.ts";
import { line, rug, thinDots, thinLine } from "../../src/ui/figure/marks.ts";
import { runsOf } from "../../src/ui/figure/text.ts";
import { hull, Scale } from "../../src/ui/figure/scale.ts";
import { ticksOf } from "../../src/ui/figure/ticks.ts";
import { SIZE } from "./support.ts";

const BOX = { left: 0, top: 0, right: 400, bottom: 200 };
const unitFrame = (box = BOX) => new Frame(box, { range: [0, 1], title: "x" }, { range: [0, 1] });

describe("a scale", () => {
  test.each([
    ["linear", [2, 6], 3, 25],
    ["log", [1e-8, 1], 1e-2, 75],
    [{ near: 1 }, [-Math.sinh(2), Math.sinh(2)], Math.sinh(-1), 25],
  ])("of the kind %j puts a value where its formula does, and finds it again", (kind, range, value, position) => {
    const scale = new Scale(range, [0, 100], kind);
    expect(scale.positionOf(value)).toBeCloseTo(position, 10);
    expect(scale.valueAt(position)).toBeCloseTo(value, 12);
  });

  test("keeps zero on a log axis, and infinity, at coordinates that a renderer can take", () => {
    const scale = new Scale([1e-8, 1], [0, 1000], "log");
    expect([0, Infinity].map((value) => scale.positionOf(value))).toEqual([-2e4, 2e4]);
  });

  test("gives a drag no more digits than a pixel tells apart", () => {
    // A pixel is 0.02, so the value 2.468 has two decimals.
    expect(new Scale([0, 8], [0, 400]).roundedAt(123.4, 1)).toBe(2.47);
  });

  test.each([
    [[3, NaN, -1, Infinity], 0.25, [-2, 4]],
    [[4, 4], 0, [2, 6]],
    [[0], 0, [0, 1]],
    [[], 0, [0, 1]],
  ])("the hull of %j with the margin %d is %j", (numbers, margin, range) => {
    expect(hull(numbers, margin)).toEqual(range);
  });
});

describe("ticks", () => {
  const labels = (range, kind, isWhole) =>
    ticksOf(new Scale(range, [0, 300], kind), 60, isWhole).map(({ label }) => label);

  test("are round, with a true minus sign, and whole where steps are counted", () => {
    expect(labels([-1, 1.5], "linear")).toEqual(["−1", "−0.5", "0", "0.5", "1", "1.5"]);
    expect(labels([0, 2.5], "linear", true)).toEqual(["0", "1", "2"]);
  });

  test("on a log axis are powers of ten, or 1, 2 and 5 within a decade or two", () => {
    expect(labels([1e-8, 2], "log")).toEqual(["10⁻⁸", "10⁻⁶", "10⁻⁴", "10⁻²", "1"]);
    expect(labels([0.9, 30], "log")).toEqual(["1", "2", "5", "10", "20"]);
  });

  test("lie within any range, and say their own values", () => {
    const kinds = fc.constantFrom("linear", "log", { near: 1e-3 });
    const power = (min, max) => fc.integer({ min: 10 * min, max: 10 * max }).map((tenths) => 10 ** (tenths / 10));
    const read = (label) => Number(label.normalize("NFKC").replaceAll("−", "-").replaceAll(",", ""));
    const valueOf = (label) => read(label.replace(/10(?=[⁻⁰¹²³⁴-⁹])/, "1e"));
    const property = fc.property(kinds, power(-9, 6), power(0.1, 8), (kind, low, ratio) => {
      const ticks = ticksOf(new Scale([low, low * ratio], [0, 300], kind), 60);
      expect(ticks.length).toBeGreaterThan(0);
      for (const { value, label } of ticks) {
        expect(value / low).toBeGreaterThan(1 - 1e-12);
        expect(value / low / ratio).toBeLessThan(1 + 1e-12);
        expect(valueOf(label) / value).toBeCloseTo(1, 9);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("layout", () => {
  test("rows and columns tile a box", () => {
    expect(rowsOf(BOX, [3, 1]).flatMap(({ top, bottom }) => [top, bottom])).toEqual([0, 150, 150, 200]);
    expect(columnsOf(BOX, 3).flatMap(({ left, right }) => [left, right])).toEqual([0, 133, 133, 267, 267, 400]);
  });

  test("margins never turn a box inside out", () => {
    expect(inset(BOX, { left: 300, right: 300 })).toEqual({ ...BOX, left: 300, right: 308 });
  });

  test("a circle is round, and a square picture square", () => {
    expect(equalAspect(BOX, [0, 2], [-1, 1]).flat()).toEqual([-1, 3, -1, 1]);
    expect(fitted(BOX, 7, 7)).toEqual({ left: 100, top: 0, right: 300, bottom: 200 });
  });
});

describe("marks", () => {
  test("a thinned line keeps every spike, in both directions", () => {
    const x = Array.from({ length: 20_000 }, (_, i) => i / 20_000);
    const y = x.map((_, i) => ({ 7001: 1, 7002: 0, 13_333: 0.9 })[i] ?? 0.5);
    const thin = thinLine(unitFrame(), { x, y });
    expect(thin.x.length).toBeLessThanOrEqual(4 * 400);
    expect(thin.y.filter((value) => value !== 0.5)).toEqual([1, 0, 0.9]);
  });

  test("thinned dots are those in view that do not cover another", () => {
    const points = { x: [0.5, 0.5001, 0.6, 2, NaN], y: [0.5, 0.5, 0.5, 0.5, 0.5] };
    expect(thinDots(unitFrame(), points)).toEqual({ x: [points.x[0], points.x[2]], y: [points.y[0], points.y[2]] });
  });

  test("a rug has one tick for each pixel with a value", () => {
    const ticks = rug(unitFrame(), Float64Array.of(0.25, 0.2501, 0.75, 3), "ink").flatMap(({ x }) => x);
    expect([...new Set(ticks.filter(Number.isFinite))].map((x) => Math.floor(400 * x))).toEqual([100, 300]);
  });

  test("a heading gives up its title's end, and never its figure", () => {
    const [title, figure] = heading(unitFrame({ ...BOX, right: 140 }), {
      titles: ["Chebyshev of degree 12"],
      colour: "ink",
      figure: "κ = 12",
    });
    expect(title.text).toMatch(/^Chebyshev.{0,4}…$/);
    expect(figure.text).toBe("κ = 12");
  });

  test("raised and lowered characters become small ordinary ones", () => {
    expect(runsOf("M⁻¹rₖ")).toEqual([
      { text: "M" },
      { text: "−1", shift: "sup" },
      { text: "r" },
      { text: "k", shift: "sub" },
    ]);
  });
});

test.each([
  ["falls", [0.5, 0]],
  ["stays high", [0.95, 0.95]],
])("a key keeps clear of a curve that %s", (_, [from, to]) => {
  const frame = unitFrame();
  const x = Array.from({ length: 101 }, (_, i) => i / 100);
  frame.add(
    line(
      x,
      x.map((t) => from + t * (to - from)),
      { colour: "ink", name: "curve" },
    ),
  );
  addKey(frame, [{ text: "entry", sample: (across, level) => line(across, [level, level], { colour: "ink" }) }]);
  const { left, right, top, bottom } = boxOfLabel(frame.labels.find(({ text }) => text === "entry"));
  const heights = [left, right].map((across) => 200 * (1 - from - (across / 400) * (to - from)));
  expect(Math.min(...heights) > bottom || Math.max(...heights) < top).toBe(true);
});

test("a ghost has a figure's shapes and axes, none of its words, and handles that move nothing", () => {
  const [frame, move] = [unitFrame(), vi.fn()];
  frame.add(line([0, 1], [1, 0], { colour: "ink" }));
  frame.labels.push({ text: "86 steps", x: 0, y: 0, colour: "ink", anchor: "left" });
  frame.handles.push({ id: "a", move, remove: move });
  const { frames, description } = ghostOf({ size: SIZE, frames: [frame], description: "86 steps" }, idle);
  expect(frames).toMatchObject([{ marks: frame.marks, geometry: frame.geometry, labels: [{ text: "x" }] }]);
  expect(description).not.toContain("86");
  frames[0].handles[0].move(1, 1);
  frames[0].handles[0].remove?.();
  expect(move).not.toHaveBeenCalled();
});
