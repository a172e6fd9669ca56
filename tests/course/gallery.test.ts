import { expect, test } from "vitest";
import { systemOf } from "../support/numerics.ts";
import { cg, expectSteps, expectValues, gmres, solved } from "./support.ts";

const book = (name, fields?) => ({ id: "gallery", name, ...fields });
const [cgnr, cgs] = [{ id: "cgnr" }, { id: "cgs" }];

test("the normal variates of seed 1", () => {
  expectValues(systemOf({ problem: book("nrt-r") }).A.re, [-3.28529, 0.723522]);
});

test.for([
  ["tb-35.1", 14, 7.13114e-7],
  ["tb-35.2", 66, 0.0715984],
])("GMRES on %s", ([name, steps, tenth]) => {
  const run = solved(book(name), gmres);
  expectSteps(run, steps);
  expectValues([run.residuals[10]], [tenth]);
});

test.for([
  [0.01, 3070, 5],
  [0.05, 13_240, 10],
  [0.1, 25_890, 28],
])("the random sparse matrix with τ = %d", ([tau, nonzeros, steps]) => {
  expect(systemOf({ problem: book("tb-38.1", { tau }) }).A.re.length).toBe(nonzeros);
  expectSteps(solved(book("tb-38.1", { tau }), cg), steps);
});

test("at τ = 0.2 it is indefinite", () => {
  expect(solved(book("tb-38.1", { tau: 0.2 }), cg).status).toBe("indefinite-matrix");
});

test.for([
  ["tb-40.1", cg, undefined, 51],
  ["tb-40.1", cg, { id: "jacobi" }, 19],
  ["grcar", gmres, undefined, 80],
  ["grcar", cgnr, undefined, 30],
])("%s by %j with %j", ([name, solver, preconditioner, steps]) => {
  expectSteps(solved(book(name), solver, preconditioner), steps);
});

test.for([
  [1, 42, 42],
  [0.9, 88, 48],
  [0.8, 65, 35],
])("Strakoš's spectrum with ρ = %d", ([rho, rounded, exact]) => {
  expectSteps(solved(book("strakos", { rho }), cg), rounded, rho < 1);
  expectSteps(solved(book("strakos", { rho }), { ...cg, reorthogonalise: true }), exact);
});

test.for([
  ["nrt-i", 1, 1, 1],
  ["nrt-r", "~54", 40, "~100"],
  ["nrt-c", 1, 40, "40 or more"],
  ["nrt-b1", "~160", 2, 2],
  ["nrt-b-pm1", "~160", 2, "breakdown"],
  ["nrt-d", 146, 41, 21],
  ["nrt-s", 1, 2, "breakdown"],
  ["nrt-b-kappa", 2, 42, 23],
])("CGNR, GMRES and CGS on %s", ([name, ...counts]) => {
  [cgnr, gmres, cgs].forEach((solver, i) => {
    const [run, count] = [solved(book(name), solver, undefined, { tolerance: 1e-10 }), String(counts[i])];
    if (count === "breakdown") expect(run.status).toBe(count);
    else if (count.endsWith("more")) expect(run.status !== "converged" || run.iterations >= 40).toBe(true);
    else expectSteps(run, Number(count.replace("~", "")), count.startsWith("~"));
  });
});

test("blocks need an even size", () => {
  expect(() => solved(book("nrt-s", { size: 7 }), gmres)).toThrow("problem.size: this matrix is made of blocks of two");
});
