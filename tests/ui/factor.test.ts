import { expect, test } from "vitest";
import { columnOf, panelOf, stateOf, TestLab } from "./support.ts";

const gmres = (preconditioner) => [{ solver: { id: "gmres" }, preconditioner }];
const poisson = (...grid) => ({ id: "poisson", grid });

/** A row of text for each row of cells: "." is empty, "a" has the plain colour and "+" the other. */
function drawn({ figure }, side) {
  const { width, cells } = figure.frames[side].marks.find(({ kind }) => kind === "picture").raster;
  const signs = Array.from(cells, (cell) => ({ 0: "a", 1: "+", NaN: "." })[cell]);
  return Array.from({ length: width }, (_, i) => signs.slice(i * width, (i + 1) * width).join("")).reverse();
}

test.each([
  { id: "ic", level: 1 },
  { id: "chebyshev", base: { id: "ilu", level: 1 } },
])("level 1 joins the two later neighbours of a node: %j", (preconditioner) => {
  const content = panelOf("factor", { problem: poisson(3, 2), runs: gmres(preconditioner) });
  expect(drawn(content, 0)).toEqual(["aa.a..", "aaa.a.", ".aa..a", "a..aa.", ".a.aaa", "..a.aa"]);
  expect(drawn(content, 1)).toEqual(["aa.a..", "aaa+a.", ".aa.+a", "a+.aa.", ".a+aaa", "..a.aa"]);
  expect(content.caption).toMatch(/^I(C|LU)\(1\) keeps 24 entries \(fill 1.2\): 4 new.$/);
});

test("both pictures are in the order of the factorisation", () => {
  const content = panelOf("factor", { problem: poisson(4), runs: gmres({ id: "ic", level: 1, reorder: "red-black" }) });
  expect(drawn(content, 0)).toEqual(["a.a.", ".aaa", "aaa.", ".a.a"]);
  expect(drawn(content, 1)).toEqual(["a.a.", ".aaa", "aaa+", ".a+a"]);
});

const rows = [
  [0, 2, 0, 1],
  [3, 1, 0, 0],
  [0, 8, 1, 0],
  [1, 0, 5, 0],
];

test("exchanged columns are drawn so, and dropped entries are counted", async () => {
  const content = panelOf("factor", {
    problem: { id: "matrix", rows },
    runs: gmres({ id: "ilut", dropTolerance: 0.2, pivot: 0.5 }),
  });
  // The columns 2, 1, 4, 3.
  expect(drawn(content, 0)).toEqual(["a.a.", "aa..", "a..a", ".a.a"]);
  expect(drawn(content, 1)).toEqual(["a.a.", "aa..", "a.+.", "...a"]);
  expect(content.caption).toBe("ILUT keeps 7 entries (fill 0.875): 1 new, 2 of A's dropped.");
  const parts = columnOf(await content.table(new TestLab().fetch), "part");
  expect(["upper", "lower", "matrix"].map((part) => parts.filter((each) => each === part).length)).toEqual([1, 2, 8]);
});

test("a refusal shows A with the zeros of its diagonal, and the reason", () => {
  const content = panelOf("factor", { problem: { id: "matrix", rows }, runs: gmres({ id: "ilu" }) });
  expect(drawn(content, 0)).toEqual(["+a.a", "aa..", ".aa.", "a.a+"]);
  expect(content.figure.description).toContain("2 diagonal zeros");
  expect(content.caption).toContain("row 1");
});

test("a close-up has a cell for each entry, and the caption still counts the whole", () => {
  const runs = gmres({ id: "ic", level: 1 });
  const content = panelOf("factor", { problem: poisson(32, 32), runs, view: { factor: { rows: "last" } } });
  expect(drawn(content, 1).at(-2)).toBe(`${".".repeat(66)}a+${".".repeat(29)}aaa`);
  expect(content.caption).toBe("IC(1) keeps 6,914 entries (fill 1.39): 1,922 new.");
});

test("it does not wait for the solve", () => {
  const [lab, state] = [
    new TestLab(),
    stateOf({ problem: poisson(8, 8), runs: gmres({ id: "fsai" }), view: { panels: ["factor"] } }),
  ];
  for (let round = 0; round < 3; round++) {
    lab.look(state);
    lab.work("problem", "spectrum", "design", "factor");
  }
  const { scene, contents, current } = lab.look(state);
  expect([scene.runs[0].solved, current]).toEqual([undefined, ["factor"]]);
  expect(contents.factor.caption).toContain("(fill 1): none new");
});

test("a run without factors is told which have them", () => {
  expect(panelOf("factor", { problem: poisson(8, 8), runs: gmres() }).message).toContain("ILUT");
});
