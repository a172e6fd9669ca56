// The words in a figure: where they stand, and what they say.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { addCallouts } from "../../src/ui/figure/callouts.ts";
import { Frame } from "../../src/ui/figure/figure.ts";
import { boxOfLabel, keptInside } from "../../src/ui/figure/labels.ts";
import { line } from "../../src/ui/figure/marks.ts";
import { overlap } from "../../src/ui/figure/room.ts";
import { panelOf, poissonEigenvalues, SIZE } from "./support.ts";

const textsOf = ({ figure }) => figure.frames.flatMap(({ labels }) => labels.map(({ text }) => text));
const cg = (preconditioner) => ({ solver: { id: "cg" }, preconditioner });

test("every curve is named, inside its frame, and no name covers another", () => {
  const end = fc.record({ x: fc.integer({ min: 2, max: 99 }), y: fc.constantFrom(15, 15, 17, 40, 90) });
  const sizes = fc.record({ right: fc.integer({ min: 220, max: 700 }), bottom: fc.integer({ min: 220, max: 450 }) });
  fc.assert(
    fc.property(fc.array(end, { minLength: 1, maxLength: 8 }), sizes, (ends, size) => {
      const frame = new Frame({ left: 0, top: 0, ...size }, { range: [0, 100] }, { range: [0, 100] });
      const curves = ends.map(({ x, y }) => line([0, x], [100, y], { colour: "ink", name: "curve" }));
      frame.add(...curves);
      const callouts = curves.map((curve, i) => ({ curve, names: [`Method ${i}`], brief: `${i}`, colour: "ink" }));
      addCallouts(frame, callouts);
      expect(frame.labels.map(({ text }) => text)).toEqual(
        expect.arrayContaining(callouts.map(({ names }) => names[0])),
      );
      const boxes = frame.labels.map(boxOfLabel);
      boxes.forEach((box, i) => {
        expect(
          box.left >= -1e-9 && box.top >= -1e-9 && box.right <= size.right + 1e-9 && box.bottom <= size.bottom,
        ).toBe(true);
        const inner = { ...box, top: box.top + 0.01, bottom: box.bottom - 0.01 };
        expect(boxes.slice(i + 1).filter((other) => overlap(inner, other))).toEqual([]);
      });
    }),
    { seed: 17, numRuns: 200 },
  );
});

test.each([
  ["beyond the right edge", { text: "iterations", x: 399, y: 5, anchor: "left" }],
  ["a little too long", { text: "n".repeat(46), x: 8, y: 150, anchor: "center", isUpright: true }],
  ["far too long", { text: "n".repeat(200), x: 200, y: 299, anchor: "center" }],
])("a label that is %s ends up in its figure", (_, label) => {
  const kept = keptInside(label, SIZE);
  const { left, right, top, bottom } = boxOfLabel(kept);
  expect(Math.min(left, top, SIZE.width - right, SIZE.height - bottom)).toBeGreaterThanOrEqual(-1e-9);
  expect(kept.text === label.text).toBe(label.text.length < 200);
});

describe("the end of a convergence curve", () => {
  // Saad's experiment.
  const saad = {
    problem: { id: "poisson", grid: [40, 30] },
    rhs: { id: "solution-ones" },
    stop: { tolerance: 1e-5 },
    runs: [cg(), cg({ id: "chebyshev", degree: 4, interval: [0.2, 7.984] })],
  };

  test.each([
    ["iterations", 65, 15],
    ["matvecs", 65, 75],
  ])("has its count of %s", (x, plain, polynomial) => {
    expect(textsOf(panelOf("convergence", { ...saad, view: { convergence: { x } } }))).toEqual(
      expect.arrayContaining([`CG alone: ${plain}`, `Chebyshev, degree 4: ${polynomial}`]),
    );
  });

  test("is a bare number only if the run has converged", () => {
    expect(textsOf(panelOf("convergence", { ...saad, stop: { tolerance: 1e-5, maxIterations: 20 } }))).toEqual(
      expect.arrayContaining(["CG alone: cut off at 20", "Chebyshev, degree 4: 15"]),
    );
    const rows = [
      [0, 1],
      [1, 0],
    ];
    const runs = [{ solver: { id: "gmres" } }, { solver: { id: "gmres" }, preconditioner: { id: "jacobi" } }];
    expect(textsOf(panelOf("convergence", { problem: { id: "matrix", rows }, runs }))).toContain("Jacobi: refused");
  });
});

describe("a spectrum", () => {
  const helmholtz = {
    problem: { id: "helmholtz", grid: [32, 32], wavenumber: 15 },
    runs: [{ solver: { id: "minres" } }],
  };
  const eigenvalues = poissonEigenvalues(32).flatMap((p, _, all) => all.map((q) => p + q - (15 / 33) ** 2));
  const shareOfNegatives = ({ figure: { frames } }) => {
    const [{ x, box }] = frames;
    return (x.positionOf(0) - x.positionOf(Math.min(...eigenvalues))) / (box.right - box.left);
  };

  test.each(["spectrum", "polynomial"])(
    "with a few negative eigenvalues gives them room in the %s, unless told not to",
    (id) => {
      expect(shareOfNegatives(panelOf(id, helmholtz))).toBeGreaterThan(0.2);
      expect(shareOfNegatives(panelOf(id, { ...helmholtz, view: { stretch: false } }))).toBeLessThan(0.03);
    },
  );

  test("says how many are negative, and that its axis is stretched", () => {
    const content = panelOf("spectrum", helmholtz);
    expect(textsOf(content).join()).toContain(`${eigenvalues.filter((lambda) => lambda < 0).length} negative`);
    expect(content.caption).toContain("stretched near 0");
  });

  test("that has no room for every run keeps the selected one, and says so", () => {
    const runs = [1, 2, 3, 4, 5, 6, 7, 8].map((degree) => cg({ id: "chebyshev", degree }));
    const view = { run: 7, spectrum: { as: "cumulative" } };
    const content = panelOf("spectrum", { problem: { id: "poisson", grid: [8, 8] }, runs, view });
    expect(textsOf(content)).toContain("degree 8");
    expect(content.caption).toContain(`No room for ${9 - content.figure.frames.length} more runs.`);
  });
});
