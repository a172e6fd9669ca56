// What the scripts make of multigrid. `npm run check-exports` runs them.
import { expect, test } from "vitest";
import { multigrid, poisson, SOR } from "../papers/multigrid.ts";
import { exportedWith } from "./support.ts";

const exported = (target, fields, problem?) => exportedWith(target, multigrid(fields), problem);

test("each level has its own interval", () => {
  // In 1D, PᵀAP is half of A, so Gershgorin's discs end at 4, 2 and 1.
  const { script, notes } = exported("petsc", { smoother: { id: "chebyshev", degree: 2 } }, poisson(127));
  expect(script.replace(/\s+/g, "")).toContain("polynomials=[(2,1,4),(2,0.5,2),(2,0.25,1),]");
  expect(notes).toEqual([]);
});

test.each([
  ["petsc", { coarsening: "classical" }, /PETSc's own algebraic multigrid.*BoomerAMG/, 'pc_type="hypre"'],
  ["petsc", { coarsening: "aggregation" }, /PETSc's own algebraic multigrid.*GAMG/, 'pc_type="gamg"'],
  ["petsc", { smoother: { ...SOR, backward: true } }, /on several ranks/, "pc_sor_local_backward=True), up="],
  ["petsc", { smoother: { id: "ilu" } }, /left out.*not with ILU/, "left out"],
  ["petsc", { smoother: { id: "chebyshev", base: { id: "ssor" } } }, /left out.*on top of a sweep/, "left out"],
  ["petsc", { coarse: { id: "jacobi" } }, /left out.*last level/, "left out"],
  ["scipy", {}, /left out.*PETSc/, "left out"],
  ["matlab", {}, /left out.*PETSc/, "left out"],
])("the %s script says what it does otherwise with %j", (target, fields, note, code) => {
  const { script, notes } = exported(target, fields);
  expect(notes).toEqual([expect.stringMatching(note)]);
  expect(script).toMatch(note);
  expect(script).toContain(code);
});
