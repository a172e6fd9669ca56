import { describe, expect, test, vi } from "vitest";
import { ArnoldiAhead } from "../../../src/numerics/linalg/krylov/arnoldi-ahead.ts";
import { Arnoldi } from "../../../src/numerics/linalg/krylov/arnoldi.ts";
import { euclidean, ORTHOGONALISATIONS } from "../../../src/numerics/linalg/krylov/gram-schmidt.ts";
import { ledgerOf } from "../../../src/numerics/linalg/meter.ts";
import { Operator } from "../../../src/numerics/linalg/operator.ts";
import { randomArray, stream } from "../../../src/numerics/linalg/random.ts";
import { Space } from "../../../src/numerics/linalg/space.ts";
import { buildCsr } from "../../../src/numerics/linalg/sparse/builder.ts";
import { recordInto } from "../../../src/numerics/linalg/tape.ts";
import { noWork } from "../../../src/numerics/linalg/work.ts";
import { Workspace } from "../../../src/numerics/linalg/workspace.ts";
import { finish } from "../../../src/numerics/task.ts";
import { assemble } from "../../../src/numerics/toolkit/grids/grid.ts";
import { backends } from "../../support/backends.ts";
import { expectNear, range, solveOne } from "../../support/numerics.ts";

const [GRID, STEPS] = [[13, 21], 16];

/** Their heavy diagonals make Gram–Schmidt run twice from the middle of a cycle on. */
const MATRICES = {
  stencil: () => assemble(GRID, { centre: () => 20, neighbour: (_, axis, side) => side / (2 + axis) - 1 }),
  diagonals: () => assemble(GRID, { centre: ([i]) => 20 + i / 9, neighbour: ([, j], _, side) => (side * j) / 30 - 1 }),
  csr: (next = stream(1)) =>
    buildCsr({ rows: 273, cols: 273 }, (row, i) => {
      row.add(i, 20);
      for (let k = 0; k < 9; k++) row.add(Math.abs(Math.min(272, i + Math.round(40 * next()))), next());
    }),
};

/** A cycle that is cut short, and then a whole one. */
function cyclesOf(backend, matrix, processOf) {
  const kernels = backend();
  const loaded = finish(new Workspace(kernels).load(matrix, 1));
  const space = new Space(kernels, matrix.rows, false, ledgerOf(noWork()));
  const [A, scalars, next] = [new Operator(space, loaded), [], stream(7)];
  const [arnoldi, r] = [processOf(space, A), space.vector()];
  const plainProducts = vi.spyOn(A, "apply");
  space.tape = recordInto(scalars);
  const work = [3, STEPS].flatMap((steps) => {
    space.write({ re: randomArray(matrix.rows, next) }, r);
    finish(arnoldi.start(r));
    return range(steps, () => {
      finish(
        arnoldi.step(function* (v, w) {
          A.apply(v, w);
        }),
      );
      return { ...space.work };
    });
  });
  const V = arnoldi.V.slice(0, STEPS).flatMap((v) => [...space.read(v).re]);
  return { scalars, work, V, plainProducts: plainProducts.mock.calls.length };
}

const plainly = (space) => new Arnoldi(space, euclidean(space, ORTHOGONALISATIONS.auto));

describe.each(Object.keys(MATRICES))("looking ahead on a matrix stored as %s", (storage) => {
  test.each([
    ["wasm", 7, 1],
    ["wasm", 64, 1],
    ["wasm", 1000, 1],
    ["reference", 50, 1],
    ["wasm", 64, 1e200],
    ["wasm", 64, 1e-200],
  ])("gives the plain basis, scalars and counts: %s, strips of %d, units of %d", (backend, strip, unit) => {
    const given = finish(MATRICES[storage]());
    const matrix = { ...given, re: given.re.map((entry) => unit * entry) };
    const plain = cyclesOf(backends.reference, matrix, plainly);
    const ahead = cyclesOf(backends[backend], matrix, (space, A) => new ArnoldiAhead(space, A, STEPS, strip));
    expect(plain.work.at(-1).reductions).toBeGreaterThan(2 * (3 + STEPS + 1) + 6);
    expect(ahead.work).toEqual(plain.work);
    expect(ahead.plainProducts).toBe(unit === 1 ? 2 : 3 + STEPS);
    // Each may lose 1e-6 of its orthogonality, in a way of its own.
    expectNear(ahead.scalars, plain.scalars, { absolute: 20e-6 * unit, relative: 1e-6 });
    expectNear(ahead.V, plain.V, { absolute: 1e-6 });
  });
});

test("GMRES looks ahead on a large problem, and has the curve and the work of classical Gram–Schmidt", () => {
  const problem = { id: "convection-diffusion", grid: [400, 330], velocity: [100, 50] };
  const passes = vi.spyOn(ArnoldiAhead.prototype, "subtract");
  const [auto, classical] = ["auto", "classical"].map((orthogonalisation) =>
    solveOne({ problem, stop: { tolerance: 0, maxIterations: 15 } }, { id: "gmres", restart: 6, orthogonalisation }),
  );
  expect(passes.mock.calls.length).toBeGreaterThanOrEqual(15);
  expectNear(auto.residuals, classical.residuals, { relative: 1e-11 });
  expectNear(auto.trueResidual, auto.residuals[15], { relative: 1e-11 });
  expect(auto.work).toEqual(classical.work);
});
