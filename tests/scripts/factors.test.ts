// What the scripts make of incomplete factors and of absolute Jacobi. `npm run check-exports` runs them.
import { expect, test } from "vitest";
import { exportedWith } from "./support.ts";

const matrix = (...rows) => ({ id: "matrix", rows });
const CROSSED = matrix([0, 2, 1], [4, 1, 0], [1, 0, 8]);
const SADDLE = matrix([2, 0, 1], [0, 2, 1], [1, 1, 0]);
const KERSHAW = matrix([3, -2, 0, 2], [-2, 3, -2, 0], [0, -2, 3, -2], [2, 0, -2, 3]);
const on = (base) => ({ id: "chebyshev", base });
const absolute = { id: "jacobi", absolute: true };

test.each([
  ["matlab", { id: "ic", omega: 1, relativeShift: 0.25 }, "'michol', 'on', 'diagcomp', 0.25"],
  ["matlab", { id: "ilu", omega: 1, shift: 0.5 }, "by_ilu(A + 0.5 * speye(n)"],
  ["matlab", on({ id: "ic", reorder: "minimum-degree" }), "arranged(A, arrangement_1()"],
  ["petsc", on({ id: "ic", level: 2 }), 'on_top(whole_factors(A, "icc", 2), chebyshev'],
  ["petsc", { id: "ilu", reorder: "red-black" }, "0, 2, 4, 6, 8, 1, 3, 5, 7,"],
  ["scipy", absolute, "v / moduli"],
  ["petsc", absolute, "v / moduli"],
  ["matlab", on(absolute), "v ./ moduli"],
])("the %s script repeats %j", (target, spec, code) => {
  const { script, notes } = exportedWith(target, spec, { id: "poisson", grid: [3, 3] });
  expect(notes).toEqual([]);
  expect(script).toContain(code);
});

test("a script gets the shift that the search has found, and the rows that the matching has", () => {
  // The last pivot of Kershaw's matrix is positive from α = 2/√3 − 1 = 0.155 on.
  expect(exportedWith("matlab", { id: "ic", relativeShift: "auto" }, KERSHAW).script).toContain("'diagcomp', 0.256");
  const { script } = exportedWith("petsc", { id: "ilu", balance: "matching" }, CROSSED);
  expect(script.replace(/\s+/g, "")).toContain("rows=np.array([1,0,2,]),columns=np.array([0,1,2,])");
});

test.each([
  ["petsc", { id: "ic", level: 2 }, [/on several ranks/], 'incomplete("icc", 2)'],
  ["petsc", { id: "ilu", reorder: "nested-dissection" }, [/own ordering/, /on several ranks/], '"ilu", 0, "nd"'],
  ["matlab", { id: "ict", reorder: "minimum-degree" }, [/own rules for dropping, and .* own ordering/], "amd("],
  ["matlab", { id: "ilut" }, [/own rules for dropping here/], "'crout', 'droptol', 0.001"],
  ["matlab", { id: "ilut", pivot: 0.1 }, [/dropping and pivoting/], "'ilutp', 'thresh', 0.1"],
  ["scipy", { id: "ilut", pivot: 0.1, balance: "matching" }, [/SuperLU's own rules/], "pivot=0.1, **ARRANGED_1"],
])("the %s script says how its %j differs", (target, spec, words, code) => {
  const { script, notes } = exportedWith(target, spec);
  expect(notes).toEqual(words.map((each) => expect.stringMatching(each)));
  for (const each of words) expect(script).toMatch(each);
  expect(script).toContain(code);
});

test.each([
  ["scipy", { id: "ic" }, "SciPy has no IC(0), unlike PETSc and MATLAB"],
  ["petsc", { id: "ilut" }, "PETSc has no ILUT, unlike MATLAB and SciPy"],
  ["matlab", { id: "fsai" }, "but not FSAI"],
  ["matlab", { id: "ilu", level: 1 }, "“Level”"],
  ["matlab", { id: "ic", omega: 0.5 }, "“Relaxation ω”"],
  ["matlab", { id: "ic", omega: 1, vector: "sine" }, "“Exact on”"],
  ["petsc", { id: "ic", omega: 1 }, "“Relaxation ω”"],
  ["scipy", { id: "ilut", fill: 3 }, "“Most per row”"],
  ["matlab", on({ id: "ict" }), "its polynomial was made for the lab's factors"],
  ["petsc", { id: "multigrid", smoother: on(absolute) }, "“Absolute values”"],
  ["matlab", { id: "ilu" }, "no zero on the diagonal", SADDLE],
])("the %s script leaves out %j", (target, spec, words, problem?) => {
  const { notes } = exportedWith(target, spec, problem);
  expect(notes).toEqual([expect.stringContaining(words)]);
  expect(notes[0]).toMatch(/^Run 1 is left out/);
});
