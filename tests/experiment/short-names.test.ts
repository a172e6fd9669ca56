import { expect, test } from "vitest";
import { lookUp } from "../../src/experiment/run-spec.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { shortNames } from "../../src/experiment/short-names.ts";

const run = (solver, preconditioner, label) => lookUp(readRun({ solver: { id: solver }, preconditioner, label }));
const chebyshev = (degree, more) => ({ id: "chebyshev", degree, ...more });

test.each([
  [
    "what all polynomials share is left out",
    [run("cg"), run("cg", chebyshev(4)), run("cg", { id: "least-squares", degree: 4 })],
    ["CG alone", "Chebyshev", "Least squares"],
    "CG · degree 4",
  ],
  [
    "degrees that differ are named",
    [run("cg", chebyshev(9)), run("cg", { id: "least-squares", degree: 4 })],
    ["Chebyshev, degree 9", "Least squares, degree 4"],
    "CG",
  ],
  ["one family", [run("cg", chebyshev(2)), run("cg", chebyshev(3))], ["degree 2", "degree 3"], "CG · Chebyshev"],
  [
    "beside a plain run the family stays",
    [run("cg"), run("cg", chebyshev(2)), run("cg", chebyshev(3))],
    ["CG alone", "Chebyshev, degree 2", "Chebyshev, degree 3"],
    "CG",
  ],
  ["one preconditioner", [run("cg", { id: "ic" }), run("minres", { id: "ic" })], ["CG", "MINRES"], "IC(0)"],
  ["nothing shared", [run("cg", { id: "ic" }), run("gmres")], ["CG · IC(0)", "GMRES"], ""],
  ["a lone run", [run("cg", chebyshev(4))], ["Chebyshev, degree 4"], "CG"],
  ["a label of the user's", [run("cg", { id: "ic" }, "Mine, on top"), run("cg")], ["Mine, on top", "CG"], "CG"],
  [
    "runs that differ in nothing that a label says",
    [run("cg", chebyshev(4)), run("cg", chebyshev(4, { interval: [1, 2] }))],
    ["Run 1, Chebyshev", "Run 2, Chebyshev"],
    "CG · Chebyshev, degree 4",
  ],
  [
    "a labelled run shares no setting that it lacks",
    [run("cg", chebyshev(9), "Mine"), run("cg", chebyshev(4)), run("cg", { id: "neumann", degree: 4 })],
    ["Mine", "Chebyshev, degree 4", "Neumann, degree 4"],
    "CG",
  ],
])("%s", (_, runs, names, shared) => {
  const found = shortNames(runs);
  expect(found.names.map(([fullest]) => fullest)).toEqual(names);
  expect(found.shared).toBe(shared);
});

test("a shorter name is offered only if it still tells the run apart", () => {
  const { names } = shortNames([run("cg", chebyshev(2)), run("cg", chebyshev(3)), run("cg", { id: "neumann" })]);
  expect(names.map((wordings) => wordings.at(-1))).toEqual(["Chebyshev, degree 2", "Chebyshev, degree 3", "Neumann"]);
});
