import { expect, test } from "vitest";
import { panelOf, seriesOf } from "./support.ts";

const solutionOf = (problem, fields) =>
  panelOf("solution", {
    problem: { id: "poisson", ...problem },
    runs: [{ solver: { id: "cg" }, preconditioner: { id: "schwarz", ...fields } }],
  });
const endsOf = (values) => [Math.min(...values), Math.max(...values)];

test("the Solution panel draws the cuts of Schwarz, and goes round the nodes of one box", () => {
  const content = solutionOf({ grid: [13, 9] }, { across: 3, up: 2, overlap: 1 });
  const [borders, box] = ["borders", "one box"].map((name) => seriesOf(content, name));
  expect([borders.x, borders.y].map((each) => each.filter(Number.isInteger))).toEqual([
    [5, 5, 9, 9],
    [5, 5],
  ]);
  expect([endsOf(box.x), endsOf(box.y)]).toEqual([
    [3.5, 10.5],
    [3.5, 9.5],
  ]);
});

test("a rod gets the parts of both axes", () => {
  const { x } = seriesOf(solutionOf({ grid: [9] }, { across: 2, up: 2 }), "borders");
  expect(x.filter(Number.isInteger)).toEqual([3, 3, 5, 5, 7, 7]);
});

test("in another ordering the parts are no boxes, and none is drawn", () => {
  expect(solutionOf({ grid: [9, 9], ordering: "cuthill-mckee" }, {}).caption).not.toMatch(/box/);
});
