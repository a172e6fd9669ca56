// Geurts, van Buuren and Lu, Application of polynomial preconditioners to conservation laws.
import { describe, expect, test } from "vitest";
import { bounds } from "../../src/experiment/registries/bounds.ts";
import { multiply } from "../../src/numerics/linalg/sparse/csr.ts";
import { valuesFromJson } from "../../src/numerics/linalg/values.ts";
import { timesPoints } from "../../src/numerics/polynomials/polynomial.ts";
import { finish } from "../../src/numerics/task.ts";
import {
  designOf,
  eigenvaluesOf,
  evenly,
  expectNear,
  range,
  solveOne,
  stepsOf,
  valuesAt,
} from "../support/numerics.ts";
import { airfoil, airfoilOf, burgers, explicitSteps, polynomial, shownOf } from "./geurts.ts";

const plain = { id: "richardson", omega: 1 };
const jacobi = { id: "jacobi" };
const stop = { tolerance: 1e-8 };
const ring = (share) => ({ problem: { id: "ring", share }, rhs: { id: "first-unit" }, stop });
const chain = (size, diagonal) => ({
  problem: { id: "toeplitz", size, alpha: 1, diagonal },
  rhs: { id: "ones" },
  stop,
});

function largestOn(design, points) {
  const { re, im } = timesPoints(valuesAt(design, points), valuesFromJson(points));
  return Math.max(...re.map((part, i) => Math.hypot(1 - part, im?.[i] ?? 0)));
}

describe("the polynomials for ρ = 0.9", () => {
  const designs = ["C1", "C3", "C6"].map((name) => designOf(polynomial(name), ring(0)));
  const circle = evenly(0, 2 * Math.PI, 401).map((t) => [1 + 0.9 * Math.cos(t), 0.9 * Math.sin(t)]);

  test("on the real axis they keep the bound (19)", () => {
    const ripples = [0.6806723, 0.3015027, 0.0759019];
    expectNear(
      designs.map((design) => largestOn(design, evenly(0.1, 1.9, 401))),
      ripples,
      { absolute: 1e-6 },
    );
    expectNear(
      designs.map(({ guarantee }) => guarantee.factor),
      ripples,
      { absolute: 1e-6 },
    );
  });

  test("on the circle they break the bound (16), and Neumann's keeps it", () => {
    expectNear(
      designs.map((design) => largestOn(design, circle)),
      [2.0420168, 5.1255457, 18.140558],
      { absolute: 1e-5 },
    );
    const neumann = designOf(polynomial("N3"), ring(1));
    expectNear([largestOn(neumann, circle), neumann.guarantee.factor], [0.9 ** 4, 0.9 ** 4], { absolute: 1e-12 });
  });

  test("matched to the foci they keep the bound (A5)", () => {
    const factors = [0, 0.3, 0.4, 0.5, 1].map(
      (share) =>
        designOf({ id: "chebyshev-ellipse", degree: 3, ellipse: { centre: 1, semiAxes: [0.9, 0.9 * share] } }).guarantee
          .factor,
    );
    expectNear(factors, [0.302, 0.384, 0.431, 0.479, 0.656], { absolute: 5e-4 });
  });

  test("a bound is drawn only where it holds", () => {
    const boundOf = (share, name) =>
      bounds.find("own-polynomial").curve({
        guarantee: { ...designOf(polynomial(name), ring(share)).guarantee, eigenvalues: eigenvaluesOf(ring(share)) },
      });
    expectNear([boundOf(0, "C3")(2), boundOf(1, "N3")(1)], [0.3015027 ** 2, 0.9 ** 4], { absolute: 1e-6 });
    expect(boundOf(0.3, "C3")).toMatch(/promises nothing/);
  });
});

test("one step of the heat equation", () => {
  const steps = ["N0", "N1", "N3", "N6", "C0", "C1", "C3", "C6"].map((name) =>
    stepsOf(chain(99, 20 / 9), plain, polynomial(name, jacobi)),
  );
  expectNear(steps, [174, 87, 44, 25, 174, 48, 16, 8], { absolute: 1 });
});

test("the ring", () => {
  expectNear(
    [0, 0.3, 0.4].map((share) => stepsOf(ring(share), plain, polynomial("C3"))),
    [15, 28, 59],
    { absolute: 1 },
  );
  expect(solveOne(ring(0.5), plain, polynomial("C3")).status).toBe("diverged");
  expectNear(
    [0, 0.5].map((share) => stepsOf(ring(share), plain, polynomial("N3"))),
    [41, 41],
    { absolute: 1 },
  );
});

test("a splitting whose column norm reaches 1 is refused", () => {
  expect(solveOne({ problem: { id: "poisson", grid: [5, 5] } }, plain, polynomial("C3", jacobi)).message).toMatch(
    /must be below 1/,
  );
});

describe("SSOR", () => {
  const setting = chain(30, 2.2);

  test("the spectrum of the paper's P, whose M lacks the factor 1/(2 − ω)", () => {
    const ends = [1, 1.3, 1.6].flatMap((omega) => {
      const { re } = eigenvaluesOf(setting, { id: "ssor", omega });
      return [re.at(-1), re[0]].map((lambda) => 1 - lambda / (2 - omega));
    });
    expectNear(ends, [0, 0.6836, -0.4286, 0.2832, -1.5, -0.0239], { absolute: 1e-4 });
  });

  test("the factored form gives the same iterates without a product with A", () => {
    const [factored, ordinary] = [true, false].map((isFactored) =>
      solveOne(setting, plain, {
        id: "chebyshev",
        degree: 3,
        interval: [0.3, 1],
        base: { id: "ssor", omega: 1.3, factored: isFactored },
      }),
    );
    expectNear(factored.residuals, ordinary.residuals, { absolute: 1e-14 });
    expect([factored.work.matvecs, factored.work.solves]).toEqual([factored.iterations, 4 * factored.iterations]);
  });

  test("the column norm of a Gauss–Seidel sweep, against the inverse written out", () => {
    // M⁻¹ has the entries d^−(i−j+1) from the diagonal down, and N is the upper shift.
    const largest = range(29, (i) => 2.2 ** -(i + 1)).reduce((sum, entry) => sum + entry);
    const { interval } = designOf(polynomial("C1", { id: "sor" }), setting).region;
    expectNear(interval, [1 - largest, 1 + largest], { absolute: 1e-12 });
  });
});

/** The rod's temperatures, if so much is left of each mode of the first error. The mode's eigenvalue is S times `share`. */
function heatAfter(n, leftOf) {
  const steady = range(n, (i) => 1 - (i + 1) / (n + 1));
  const mode = (j, i) => Math.sqrt(2 / (n + 1)) * Math.sin(((j + 1) * (i + 1) * Math.PI) / (n + 1));
  const left = range(
    n,
    (j) =>
      leftOf(1 - Math.cos(((j + 1) * Math.PI) / (n + 1))) *
      steady.reduce((sum, entry, i) => sum + entry * mode(j, i), 0),
  );
  return steady.map((entry, i) => left.reduce((sum, size, j) => sum - size * mode(j, i), entry));
}

describe("in time", () => {
  test("with exact solves, BDF2 follows each mode of the heat equation", () => {
    const [n, S, steps] = [5, 3, 4];
    const { solution, inner } = solveOne(
      { problem: { id: "heat", points: n, stiffness: S }, stop: { maxIterations: steps } },
      "bdf2",
      { id: "ilu" },
      { solution: true },
    );
    const expected = heatAfter(n, (share) => {
      const mu = S * share;
      let [older, now] = [1, 1 / (1 + mu)];
      for (let k = 1; k < steps; k++) [older, now] = [now, (2 * now - older / 2) / (1.5 + mu)];
      return now;
    });
    expectNear(solution, expected, { absolute: 1e-13 });
    expect(inner[0].iterations).toBe(steps);
  });

  test("without a preconditioner it diverges, and says what to use", () => {
    expect(solveOne({ problem: { id: "heat" } }, "bdf2")).toMatchObject({
      status: "diverged",
      message: expect.stringContaining("precondition with Jacobi"),
    });
  });

  test.each([
    [{ id: "heat" }, "bdf2"],
    [{ id: "airfoil", rings: 2 }, "pseudo-time"],
  ])("a complex preconditioner is refused for %j", (problem, solver) => {
    expect(solveOne({ problem }, solver, { id: "triangular-splitting", omegaIm: 0.2 })).toMatchObject({
      status: "refused",
      message: expect.stringContaining("make it complex"),
    });
  });

  test("the columns of Burgers' Jacobian are strictly dominant", () => {
    const radii = [0, 0.001].map(
      (viscosity) =>
        designOf(polynomial("C3", jacobi), { problem: { id: "burgers", cells: 100, viscosity } }).region.interval[1] -
        1,
    );
    expectNear(radii, [0.714, 0.742], { absolute: 0.002 });
  });

  test.each([
    [0.1, [1654, 596, 285], [145, 148], 1.1750142],
    [0, [210, 255, 164], [71, 72], 1.4637737],
  ])("Burgers' equation on 32 × 32 with ν = %d", (viscosity, newton, [fewest, most], middle) => {
    const runs = ["N3", "C3", "C6"].map((name) => burgers(32, viscosity, name));
    expectNear(
      runs.map((run) => run.newton),
      newton,
      { relative: 0.02 },
    );
    expect(runs.filter(({ iterations }) => iterations < fewest || iterations > most)).toEqual([]);
    expectNear(runs[2].middle, middle, { absolute: 1e-6 });
    expect([runs[2].measure, runs[2].work.solves]).toEqual(["rate", 7 * runs[2].newton]);
  });
});

describe("Runge–Kutta", () => {
  test("on Burgers' equation, 100 × 100", () => {
    expectNear([0.01, 0].map(explicitSteps), [1406, 588], { relative: 0.02 });
  });

  test("a step multiplies each mode of the heat equation by five terms of the exponential series", () => {
    const [n, steps] = [5, 3];
    const setting = { problem: { id: "heat", points: n }, stop: { maxIterations: steps } };
    const { solution, work } = solveOne(setting, { id: "runge-kutta", step: 1.2 }, undefined, { solution: true });
    const factor = (z) => 1 + z + z ** 2 / 2 + z ** 3 / 6 + z ** 4 / 24;
    expectNear(
      solution,
      heatAfter(n, (share) => factor(-1.2 * share) ** steps),
      { absolute: 1e-13 },
    );
    expect([work.evaluations, work.solves, work.matvecs]).toEqual([4 * steps + 1, 0, 0]);
  });

  test("it is stable up to 2.785 on the real axis", () => {
    // On 5 points the largest eigenvalue, times the problem's own step, is 1 + cos(π/6).
    const limit = 2.785 / (1 + Math.cos(Math.PI / 6));
    const statusAt = (step) => solveOne({ problem: { id: "heat", points: 5 } }, { id: "runge-kutta", step }).status;
    expect([0.98 * limit, 1.02 * limit].map(statusAt)).toEqual(["converged", "diverged"]);
  });
});

describe("the airfoil", () => {
  const fluxAt = ({ flow }, q) => {
    const f = new Float64Array(q.length);
    flow.flux(q, f);
    return f;
  };

  test("the first residual", () => {
    const problem = airfoilOf();
    expectNear(problem.flow.sizeOf(fluxAt(problem, problem.start.re)), 0.02816218, { absolute: 1e-7 });
  });

  test("the steps with one to four terms, the lift, the least Cp and the peak Mach number", () => {
    const runs = [0, 1, 2, 3].map((degree) => airfoil({}, degree));
    expectNear(
      runs.map((run) => run.iterations),
      [131, 84, 80, 78],
      { absolute: 3 },
    );
    expect([runs[1].measure, runs[1].work.solves]).toEqual(["density-residual", 2 * runs[1].iterations]);
    const { mach, pressure, surface, lift } = shownOf({}, runs[1].solution);
    expectNear(
      [lift, -Math.max(...surface.curves[0].y), Math.min(...pressure.raster.cells)],
      [0.188804, -0.84419, -0.84419],
      { absolute: 1e-4 },
    );
    expectNear(Math.max(...mach.raster.cells), 1.15, { absolute: 0.005 });
  });

  test("Runge–Kutta comes to the same flow, which without incidence has no lift", () => {
    const fields = { rings: 6, incidence: 0 };
    const [explicit, implicit] = [{ solver: { id: "runge-kutta" } }, 1].map((run) => airfoil(fields, run));
    expect([explicit.status, implicit.status]).toEqual(["converged", "converged"]);
    expectNear(explicit.solution, implicit.solution, { absolute: 1e-6 });
    const { surface, lift } = shownOf(fields, implicit.solution);
    expectNear([lift, ...surface.curves[0].y], [0, ...surface.curves[1].y], { absolute: 1e-6 });
  });

  test("away from the wall, the free stream's matrix is the derivative of f", () => {
    const problem = airfoilOf({ rings: 4 });
    const [q, h, inner] = [problem.start.re, 1e-6, 4 * 16];
    const direction = q.map((_, i) => Math.sin(i * i));
    const [ahead, behind] = [h, -h].map((by) =>
      fluxAt(
        problem,
        q.map((entry, i) => entry + by * direction[i]),
      ),
    );
    const { re } = finish(multiply(finish(problem.flow.jacobian(q, Infinity)), { re: direction }));
    const slopes = ahead.map((entry, i) => (entry - behind[i]) / (2 * h));
    expectNear(re.subarray(inner), slopes.subarray(inner), { absolute: 1e-6 });
  });

  test.each([
    [{ solver: { id: "runge-kutta", step: 3 } }],
    [{ solver: { id: "pseudo-time" }, preconditioner: { id: "jacobi" } }],
  ])("a step that would leave no physical state is not taken: %j", (run) => {
    const { status, message, solution, iterations } = airfoil({ rings: 8 }, run);
    expect([status, message]).toEqual([
      "diverged",
      expect.stringMatching(/a (pressure|density) of −[\d.e−]+ in the cell at/),
    ]);
    expect(solution).toEqual(airfoil({ rings: 8 }, run, iterations).solution);
    expect(shownOf({ rings: 8 }, solution).mach.raster.cells.every(Number.isFinite)).toBe(true);
  });
});
