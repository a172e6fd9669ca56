import { expect, test } from "vitest";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { whyNoPolynomial } from "../../src/experiment/diagnosis/polynomial.ts";
import { lookUp } from "../../src/experiment/run-spec.ts";
import { finish } from "../../src/numerics/task.ts";
import { testHandlers } from "../support/handlers.ts";
import { CG, GMRES, own, RICHARDSON } from "../support/scripts.ts";

const handlers = testHandlers();
const POISSON = { id: "poisson", grid: [12, 10] };

/** A run, and its polynomial as the panel asks for it. */
function solved(spec, step, problem = POISSON) {
  const {
    runs: [run],
    stop,
    ...setting
  } = readExperiment({ version: 1, problem, runs: [spec], stop: { maxIterations: 200 } });
  const source = { problem: setting.problem, rhs: setting.rhs, x0: setting.x0, files: {} };
  const outcome = finish(handlers.solve({ source, stop, run, curves: [] }, () => {}));
  const { recording, history } = outcome;
  const subject = recording ? { recording, step } : { source, run, residuals: history.residuals, step };
  return {
    run,
    outcome,
    subject,
    curve: (breaks = [0, 8]) => finish(handlers.curve({ subject, breaks, degree: step })),
  };
}

const residualsOf = ({ points, values }) => [...points].map((lambda, i) => 1 - lambda * values.re[i]);

test("three steps of Richardson leave (1 − 0.2λ)³", () => {
  const curve = solved({ solver: own(RICHARDSON) }, 3).curve();
  expect(residualsOf(curve)).toEqual([...curve.points].map((lambda) => expect.closeTo((1 - 0.2 * lambda) ** 3, 12)));
});

test.for([
  ["cg", CG, POISSON, undefined, [0, 8]],
  ["cg", CG, POISSON, { id: "chebyshev", degree: 2, base: { id: "ic" } }, [0, 1.2]],
  ["gmres", GMRES, { id: "helmholtz", grid: [6, 6], wavenumber: 5, walls: "absorbing" }, undefined, [0, 8]],
])("it is that of the lab's own %s", ([id, code, problem, preconditioner, breaks]) => {
  const [theirs, mine] = [{ id }, own(code)].map((solver) =>
    solved({ solver, preconditioner }, 3, problem).curve(breaks),
  );
  expect(residualsOf(mine)).toEqual(residualsOf(theirs).map((value) => expect.closeTo(value, 8)));
});

test("in the plane, a real run has the contours of the lab's own", () => {
  const plane = { x: [-1, 9], y: [-3, 3], levels: [2, 0] };
  const [theirs, mine] = [{ id: "gmres" }, own(GMRES)].map((solver) =>
    finish(handlers.contours({ ...plane, subject: solved({ solver }, 6).subject })),
  );
  const rounded = (contours) =>
    JSON.stringify(contours, (_, value) => (typeof value === "number" ? Math.round(1e4 * value) : value));
  expect(rounded(mine)).toBe(rounded(theirs));
  expect(rounded(mine).length).toBeGreaterThan(1000);
});

test("points at which it overflows do not spoil the others", () => {
  // An infinite entry would make the norm infinite, and the step NaN.
  const curve = solved({ solver: own(RICHARDSON.replace("omega*", "(omega + 0*norm(x))*")) }, 150).curve([0, 1e4]);
  const R = residualsOf(curve);
  expect(R[1]).toBeCloseTo((1 - 0.2 * curve.points[1]) ** 150, 12);
  expect(Math.abs(R.at(-1))).toBe(Infinity);
});

test.for([
  ["d = diag(A); while true, x = x + (b - A*x)./d; report(x); end", /reads entries of A/],
  ["while true, x = x + (b - A*x)/A(1, 1); report(x); end", /reads entries of A/],
])("none is drawn for %s", ([code, words]) => {
  const { run, outcome } = solved({ solver: own(code) }, 3);
  expect(whyNoPolynomial(lookUp(run), { isNormal: true }, outcome)).toMatch(words);
});

test("none is drawn if the second run takes other steps", () => {
  const { curve } = solved({ solver: own(RICHARDSON.replace("omega*", "20/length(b)*")) }, 3);
  expect(curve).toThrow(/took other steps/);
});
