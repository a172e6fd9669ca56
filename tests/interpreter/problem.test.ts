import { expect, test } from "vitest";
import { InputError } from "../../src/numerics/errors.ts";
import { slidersOf } from "../../src/numerics/core/code/sliders.ts";
import { runExperiment } from "../support/run.ts";
import { own } from "../support/scripts.ts";

const LAPLACIAN = `m = 5; % slider 2 50
T = @(n) spdiags(ones(n, 1)*[-1 2 -1], -1:1, n, n);
A = kron(speye(30), T(m)) + kron(T(30), speye(m));
b = A*ones(30*m, 1);  grid = [m 30];`;

test("a matrix by spdiags and kron is Saad's, with its b and its grid", () => {
  const runs = [{ solver: { id: "cg" } }, { solver: { id: "cg" }, preconditioner: { id: "fast-poisson" } }];
  const { problem, runs: ended } = runExperiment({
    problem: own(LAPLACIAN, { m: 40 }),
    rhs: { id: "supplied" },
    stop: { tolerance: 1e-5 },
    runs,
  });
  expect(problem).toMatchObject({ rows: 1200, nonzeros: 5860, frobeniusNorm: expect.closeTo(154.467, 3) });
  expect(ended.map(({ iterations }) => iterations)).toEqual([65, 1]);
});

test.for([
  [
    "A = [2 1i; 0 4]; b = [2 + 1i; 4];",
    "gmres",
    [
      [1, 0],
      [1, 0],
    ],
  ],
  ["A = sparse([2 1; 0 4]); b = [4; 8];", "gmres", [1, 2]],
  ["A = [1 0; 1 1; 1 2]; b = [6; 0; 0];", "cgls", [5, -3]],
  [
    "A = 1i\\eye(2); b = 1i\\[1; 2];",
    "gmres",
    [
      [1, 0],
      [2, 0],
    ],
  ],
  ["clear all; close all; clc\nA = 4; b = 2;", "cg", [0.5]],
])("%s", ([code, id, x]) => {
  const { runs } = runExperiment(
    { problem: own(code), rhs: { id: "supplied" }, runs: [{ solver: { id } }] },
    { solution: true },
  );
  expect(runs[0].solution.flat()).toEqual(x.flat().map((entry) => expect.closeTo(entry, 10)));
});

test.for([
  ["B = 1;", /must leave its matrix in a variable A/],
  ["\nA = ones(2, 3);", /line 2: A must be square.*2 × 3/],
  ["A = eye(2);\nA(1) = Inf;", /line 2: A has Inf in it/],
  ["A = eye(2);\nb = 1:3;", /line 2: b must be a column of 2, and it is a row of 3/],
  ["A = eye(4);\ngrid = [3 2];", /line 2: grid has 6 points, and A has 4 columns/],
  ["disp(7)\n\nA = eye(2;", /line 3: /],
  ["disp(7)\nerror('no')", /line 2: no\nIt had printed:\n7/],
])("%s is bad input", ([code, words]) => {
  const running = () => runExperiment({ problem: own(code), runs: [] });
  expect(running).toThrow(InputError);
  expect(running).toThrow(words);
});

test.for([
  ["omega = 1.2;  % slider 0 2", 1.2, [0, 2], false],
  ["omega = 1; % slider 0 2", 1, [0, 2], true],
  ["omega = 1.0; % slider 0 2", 1, [0, 2], false],
  ["  omega=-2/3 # Slider: -1, .5 the damping\r", -2 / 3, [-1, 0.5], false],
  ["omega = 1e-3; %slider 1e-6 1", 1e-3, [1e-6, 1], false],
])("the slider %s", ([line, value, slider, integer]) => {
  expect(slidersOf(`x = 1;\n${String(line)}`)).toEqual([{ name: "omega", value, range: { slider, integer }, line: 2 }]);
});
