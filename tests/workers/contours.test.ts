import { expect, test } from "vitest";
import { finish } from "../../src/numerics/task.ts";
import { testHandlers } from "../support/handlers.ts";

test("a rational preconditioner has |R| = 1 on the circle of radius α around its pole", () => {
  const subject = { polynomial: { form: "rational", shift: 0.5, ratio: 1, degree: 2 } };
  const [{ x, y }] = finish(testHandlers().contours({ subject, x: [-2, 2], y: [-2, 2], levels: [0] }));
  const inView = [...x.keys()].filter((i) => Math.abs(x[i]) < 2 && Math.abs(y[i]) < 2);
  expect(inView.length).toBeGreaterThan(20);
  for (const i of inView) expect(Math.hypot(x[i] + 0.5, y[i])).toBeCloseTo(0.5, 2);
});
