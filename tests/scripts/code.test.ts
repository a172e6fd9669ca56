import { expect, test } from "vitest";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { exportAs } from "../../src/experiment/scripts/export.ts";
import { withSetting } from "../support/numerics.ts";
import { CG, own, RICHARDSON } from "../support/scripts.ts";

// `npm run check-exports` runs such scripts in Octave.
const MATRIX = own("% two by two\nA = [4 1; 1 3];\nb = [1; 2];");

function exported(target, runs, problem: object = MATRIX) {
  const experiment = readExperiment({ version: 1, problem, runs });
  const { text, notes } = withSetting({ problem }, (loaded, vectors) => exportAs(target, experiment, loaded, vectors));
  return { script: text.join(""), notes };
}

test("code stands in the MATLAB script as it was typed, but for its sliders' values", () => {
  const base = own("apply = @(r) r/4;  # Octave's comment");
  const runs = [
    { solver: own(CG), preconditioner: { id: "chebyshev", base } },
    { solver: own(RICHARDSON, { omega: 0.25 }) },
  ];
  const { script, notes } = exported("matlab", runs);
  for (const code of [MATRIX.code, CG, base.code, RICHARDSON.replace("0.2", "0.25")])
    expect(script).toContain(`\n${code}\nend\n`);
  expect(notes).toEqual([expect.stringContaining("read it first")]);
});

test("a function keeps its name unless that is taken, and the same one is written once", () => {
  const calling = (name, body) => ({ solver: own(`report(${name}(b))\nfunction y = ${name}(v)\n  y = ${body};\nend`) });
  const { script } = exported("matlab", [
    calling("half", "v/2"),
    calling("half", "v/2"),
    calling("half", "0.5*v"),
    calling("repeat", "v"),
  ]);
  expect(script.match(/^function y = \w+|^report\(\w+/gm)).toEqual([
    "report(half",
    "function y = half",
    "report(half",
    "report(half_2",
    "function y = half_2",
    "report(repeat_2",
    "function y = repeat_2",
  ]);
});

test("a run whose code cannot be read is left out, since it would spoil the script", () => {
  const { script, notes } = exported("matlab", [{ solver: own("x = 1;\nx = 2x;") }, { solver: { id: "cg" } }]);
  expect(notes[0]).toMatch(/^Run 1 is left out: The solver's code, line 2: /);
  expect(script).not.toContain("solver_1");
});

test("a problem that the lab has reordered goes in as its entries", () => {
  const { script } = exported("matlab", [{ solver: { id: "cg" } }], {
    ...MATRIX,
    ordering: "cuthill-mckee",
  });
  expect(script).toContain("E = entries();");
});

test.for(["scipy", "petsc"])("the script for %s has the matrix, and no runs with code", (target) => {
  const runs = [{ solver: own(CG) }, { solver: { id: "cg" }, preconditioner: own("M = A;") }, { solver: { id: "cg" } }];
  const { script, notes } = exported(target, runs);
  expect(notes).toEqual(
    [1, 2].map((k) => `Run ${k} is left out: only the script for MATLAB and Octave can hold code.`),
  );
  expect(script).toContain("2 2 3");
  expect(script).not.toContain("two by two");
});
