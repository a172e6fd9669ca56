import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Kernels } from "../../../src/numerics/linalg/kernels/kernels.ts";
import { randomArray, stream } from "../../../src/numerics/linalg/random.ts";
import { diagonalMatrix, type Csr } from "../../../src/numerics/linalg/sparse/csr.ts";
import { finish } from "../../../src/numerics/task.ts";
import { backends } from "../../support/backends.ts";

type Entries = (i: number) => [column: number, value: number][];
type Action = (kernels: Kernels, vector: (length?: number) => Part, next: () => number) => ArrayLike<number> | void;

const seeds = fc.integer({ min: 1, max: 2 ** 31 - 2 });
const lengths = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 253, max: 260 }), fc.constant(515));
const grids = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 3 });
const distanceSets = fc.uniqueArray(fc.integer({ min: -12, max: 12 }), { maxLength: 10, size: "max" });
const check = <T>(property: fc.IProperty<T>) => fc.assert(property, { seed: 1983, numRuns: 100 });

function matrixOf(n: number, entries: Entries, grid?: number[]): Csr {
  const rows = Array.from({ length: n }, (_, i) =>
    [...new Map(entries(i))].filter(([j]) => j >= 0 && j < n).sort(([j], [k]) => j - k),
  );
  const rowStart = new Int32Array(n + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.length));
  const flat = rows.flat();
  return {
    rows: n,
    cols: n,
    rowStart,
    column: Int32Array.from(flat, ([j]) => j),
    re: Float64Array.from(flat, ([, a]) => a),
    grid,
  };
}

function stencilMatrix(grid: number[], coefficients: ArrayLike<number>): Csr {
  const entries: Entries = (i) => {
    const row: ReturnType<Entries> = [[i, coefficients[0]]];
    let stride = 1;
    grid.forEach((size, axis) => {
      const position = Math.floor(i / stride) % size;
      if (position > 0) row.push([i - stride, coefficients[2 * axis + 1]]);
      if (position < size - 1) row.push([i + stride, coefficients[2 * axis + 2]]);
      stride *= size;
    });
    return row;
  };
  return matrixOf(
    grid.reduce((a, b) => a * b),
    entries,
    grid,
  );
}

const banded = (n: number, distances: number[], value: (i: number, j: number) => number) =>
  matrixOf(n, (i) => distances.map((d) => [i + d, value(i, i + d)]));

/** Up to eleven entries a row, some of them stored zeros, in the columns that `pick` makes of a number in [0, 1). */
const scattered = (n: number, next: () => number, pick: (i: number, u: number) => number) =>
  matrixOf(n, (i) =>
    Array.from({ length: Math.floor(6 * (next() + 1)) }, () => [
      pick(i, (next() + 1) / 2),
      next() < -0.8 ? 0 : next() / 12,
    ]),
  );

const identity = (n: number) => diagonalMatrix({ re: new Float64Array(n).fill(1) });
const storageOf = (matrix: Csr) => finish(backends.wasm().loadMatrix(matrix)).storage;

/** Runs an action on both backends, and compares what it returns and every vector. NaN lies between the vectors. */
function expectAgreement(matrix: Csr, seed: number, action: Action): void {
  const [actual, expected] = [backends.wasm, backends.reference].map((backend) => {
    const kernels = backend();
    const next = stream(seed);
    const vectors: Part[] = [];
    const vector = (length = matrix.rows) => {
      kernels.view(kernels.allocate(length)).fill(NaN);
      const x = kernels.allocate(length);
      kernels.view(x).set(randomArray(length, next));
      return vectors[vectors.push(x) - 1];
    };
    return [action(kernels, vector, next) ?? [], ...vectors.map((x) => kernels.view(x))].map((list) =>
      Array.from(list),
    );
  });
  expected.forEach((list, k) => {
    // The orders of summation differ: allow a few roundings for each term of a sum.
    const bound =
      8 * Number.EPSILON * (k === 0 ? matrix.rows + 8 : 16) * list.reduce((m, a) => Math.max(m, Math.abs(a)), 1);
    expect(actual[k].length).toBe(list.length);
    expect(list.findIndex((value, i) => !(Math.abs(actual[k][i] - value) <= bound))).toBe(-1);
  });
}

function expectSameProducts(matrix: Csr, seed: number): void {
  expectAgreement(matrix, seed, (kernels, vector, next) => {
    const A = finish(kernels.loadMatrix(matrix));
    const [x, v, fresh] = [vector(), vector(), vector()];
    A.apply(x, vector());
    A.applyRows(x, vector(), seed % matrix.rows, matrix.rows - (seed % 2));
    for (const count of [2, 1 + (seed % 7)]) {
      A.applyBlock(
        Array.from({ length: count }, () => vector()),
        Array.from({ length: count }, () => vector()),
      );
    }
    A.recur({ a: next(), b: next(), c: next(), d: next() }, x, v, vector());
    kernels.view(fresh).fill(NaN);
    A.recur({ a: next(), b: next(), c: 0, d: next() }, x, v, fresh);
    A.recur({ a: -1, b: 0, c: 0, d: 1 }, x, v, v);
    return [A.applyDot(x, vector())];
  });
}

describe("vector kernels agree with the reference", () => {
  test("scale, axpby, dot and step, also in place", () => {
    check(
      fc.property(lengths, seeds, (n, seed) =>
        expectAgreement(identity(n), seed, (kernels, vector, next) => {
          const [x, y, p, q] = [vector(), vector(), vector(), vector()];
          kernels.scale(next(), x, vector());
          kernels.scale(next(), x, x);
          kernels.axpby(next(), x, next(), y, vector());
          kernels.axpby(next(), x, next(), y, y);
          return [kernels.dot(x, y), kernels.step(next(), p, q, x, y), kernels.step(next(), y, q, x, y)];
        }),
      ),
    );
  });

  test("a slice shares its entries with the whole, wherever it begins", () => {
    check(
      fc.property(lengths, fc.nat(5), seeds, (n, from, seed) =>
        expectAgreement(identity(n), seed, (kernels, vector, next) => {
          const slice = kernels.slice(vector(n + 5), from, n);
          kernels.axpby(next(), vector(), next(), slice, slice);
          return [kernels.dot(slice, vector())];
        }),
      ),
    );
  });

  test("dots and accumulate, for any size of basis", () => {
    const agree = (n: number, count: number, seed: number) =>
      expectAgreement(identity(n), seed, (kernels, vector, next) => {
        const [basis, w] = [Array.from({ length: count }, () => vector()), vector()];
        return [...kernels.dots(basis, w), kernels.accumulate(randomArray(count, next), basis, w)];
      });
    check(fc.property(lengths, fc.oneof(fc.nat(25), fc.constant(70)), seeds, agree));
    // Around the ends of the blocks in which the kernels work.
    for (const n of [8191, 8192, 8193, 8194, 16_387]) agree(n, 6, n);
  });
});

describe("products agree with the reference", () => {
  test("constant stencils in one to three dimensions", () => {
    check(
      fc.property(grids, seeds, (grid, seed) => {
        const matrix = stencilMatrix(grid, randomArray(7, stream(seed)));
        expect(storageOf(matrix)).toBe(matrix.rows > 1 ? "stencil" : "diagonals");
        expectSameProducts(matrix, seed);
      }),
    );
  });

  test("stencils whose neighbours are all alike, or all but one", () => {
    check(
      fc.property(grids, seeds, fc.nat(6), (grid, seed, odd) => {
        const alike = Array(7).fill(-0.3).with(0, 0.9);
        expectSameProducts(stencilMatrix(grid, alike), seed);
        expectSameProducts(stencilMatrix(grid, alike.with(odd, 0.7)), seed);
      }),
    );
  });

  test("stencils with a zero coefficient, or with one entry changed", () => {
    check(
      fc.property(grids, seeds, fc.nat(6), fc.constantFrom(undefined, 0, 2), (grid, seed, zero, changed) => {
        const matrix = stencilMatrix(grid, randomArray(7, stream(seed)).with(zero, 0));
        if (changed !== undefined) matrix.re[seed % matrix.re.length] = changed;
        expectSameProducts(matrix, seed);
      }),
    );
  });

  test("a constant diagonal that runs through a wall is no stencil", () => {
    const matrix = { ...banded(16, [0, 1], (i, j) => (j > i && i % 4 === 1 ? 0 : 1)), grid: [4, 4] };
    expect(storageOf(matrix)).toBe("diagonals");
    expectSameProducts(matrix, 1);
  });

  test("banded matrices, symmetric or not", () => {
    check(
      fc.property(lengths, distanceSets, fc.boolean(), seeds, (n, distances, symmetric, seed) => {
        const matrix = symmetric
          ? banded(n, [0, ...distances.flatMap((d) => [d, -d])], (i, j) => Math.sin(i * j + i + j + 1))
          : banded(n, [0, ...distances], stream(seed));
        if (n > 24) expect(storageOf(matrix)).toBe("diagonals");
        expectSameProducts(matrix, seed);
      }),
    );
  });

  test("irregular matrices, with empty rows and stored zeros", () => {
    check(
      fc.property(lengths, seeds, (n, seed) => {
        const matrix = scattered(n, stream(seed), (_, u) => Math.floor(u * n));
        if (n > 40) expect(storageOf(matrix)).toBe("csr");
        expectSameProducts(matrix, seed);
      }),
    );
  });

  test("rectangular matrices, tall or wide", () => {
    check(
      fc.property(lengths, lengths, seeds, (rows, cols, seed) => {
        const square = scattered(Math.max(rows, cols), stream(seed), (_, u) => Math.floor(u * cols));
        const matrix = { ...square, rows, cols, rowStart: square.rowStart.subarray(0, rows + 1) };
        expectAgreement(matrix, seed, (kernels, vector, next) => {
          const A = finish(kernels.loadMatrix(matrix));
          const [x, fresh] = [vector(cols), vector()];
          kernels.view(fresh).fill(NaN);
          A.apply(x, fresh);
          A.applyBlock([x, vector(cols), vector(cols)], [vector(), vector(), vector()]);
          for (const c of [0, next()]) A.recur({ a: next(), b: 0, c, d: next() }, x, vector(), vector());
        });
      }),
    );
  });

  test("a vector of the wrong length is an error, and spoils no memory", () => {
    const kernels = backends.wasm();
    const [short, long] = [3, 5].map((length) => kernels.allocate(length));
    expect(() => kernels.scale(1, long, short)).toThrow("5 and 3 entries");
    expect(() => finish(kernels.loadMatrix(identity(5))).apply(long, short)).toThrow("5 × 5");
  });

  test("storage follows the nonzeros of the real part, not the pattern", () => {
    const walls = banded(100, [-10, -1, 0, 1, 10], (i, j) => (i === j && i % 10 === 0 ? 1 : 0));
    const matrix = { ...walls, im: walls.re.map(() => 1), grid: [10, 10] };
    expect(storageOf(matrix)).toBe("diagonals");
    expectSameProducts(matrix, 1);
    expectSameProducts(
      banded(7, [-1, 0, 1], () => 0),
      1,
    );
  });
});

test("triangular solves agree with the reference: banded or not, real or complex", () => {
  const shapes = fc.option(fc.uniqueArray(fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 12 })), { maxLength: 6 }));
  const complexParts = fc.subarray(["lower", "diagonal", "upper", "vectors"]);
  const property = fc.property(lengths, shapes, shapes, complexParts, seeds, (n, below, above, parts, seed) => {
    const next = stream(seed);
    const complexIf = (part: string, values) =>
      parts.includes(part) ? { ...values, im: values.re.map(() => next() / 12) } : values;
    const triangle = (distances: number[] | null, sign: number) =>
      distances
        ? banded(
            n,
            distances.map((d) => sign * d),
            () => next() / 8,
          )
        : scattered(n, next, (i, u) => i + sign * (1 + Math.floor(u * u * n)));
    const factors = {
      lower: complexIf("lower", triangle(below, -1)),
      inverseDiagonal: complexIf("diagonal", { re: randomArray(n, next) }),
      upper: complexIf("upper", triangle(above, 1)),
    };
    expectAgreement(identity(n), seed, (kernels, vector) => {
      const [r, z] = [0, 1].map(() => ({ re: vector(), im: parts.length ? vector() : undefined }));
      kernels.view(z.re).fill(NaN);
      finish(kernels.loadFactors(factors)).solve(r, z);
    });
  });
  fc.assert(property, { seed: 1983, numRuns: 250 });
});

test("triangular solves on a grid, whose lines go two at a time, agree with the reference", () => {
  const reaches = fc.subarray([0, 1, 2]);
  check(
    fc.property(grids, reaches, fc.option(fc.nat(9)), seeds, ([line, lines = 1, planes = 1], further, joined, seed) => {
      const [n, next] = [line * lines * planes, stream(seed)];
      const distances = [1, line, ...further.map((k) => [line + 1, 2 * line, line * lines][k])];
      // A line may be `joined` to the one before, and then has to wait for it.
      const isCut = (i: number, j: number) =>
        Math.abs(i - j) === 1 && Math.max(i, j) % line === 0 && Math.max(i, j) / line !== joined;
      const [lower, upper] = [-1, 1].map((sign) =>
        banded(
          n,
          distances.map((d) => sign * d),
          (i, j) => (isCut(i, j) ? 0 : next() / 8),
        ),
      );
      const factors = { lower, inverseDiagonal: { re: randomArray(n, next) }, upper };
      expectAgreement(identity(n), seed, (kernels, vector) => {
        const [r, z] = [vector(), vector()];
        kernels.view(z).fill(NaN);
        finish(kernels.loadFactors(factors)).solve({ re: r }, { re: z });
      });
    }),
  );
});

test("on a diagonal problem, an entry that is not finite spoils no other", () => {
  check(
    fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), fc.constantFrom(NaN, Infinity), (n, pick, bad) => {
      const matrix = { ...identity(n), grid: [n] };
      const kernels = backends.wasm();
      const [x, y, z, w] = [0, 1, 2, 3].map(() => kernels.allocate(n));
      kernels.view(x).fill(1)[pick % n] = bad;
      const A = finish(kernels.loadMatrix(matrix));
      const empty = banded(n, [], () => 0);
      A.apply(x, y);
      A.recur({ a: 1, b: 1, c: 0, d: 1 }, y, x, z);
      finish(kernels.loadFactors({ lower: empty, inverseDiagonal: matrix, upper: empty })).solve({ re: z }, { re: w });
      kernels.accumulate(Float64Array.of(1, 1, 1, 1, 1), [x, y, z, x, y], w);
      expect([...kernels.view(w)].toSpliced(pick % n, 1)).toEqual(Array(n - 1).fill(10));
    }),
  );
});

test("loading yields, and survives memory that grows meanwhile", () => {
  const n = 70_000;
  for (const matrix of [banded(n, [-3, 0, 1], stream(1)), scattered(n, stream(1), (_, u) => Math.floor(u * n))]) {
    expectAgreement(matrix, 1, (kernels, vector) => {
      const task = kernels.loadMatrix(matrix);
      let [next, pauses] = [task.next(), 0];
      for (; !next.done; next = task.next(), pauses++) for (let k = 0; k < 4; k++) kernels.allocate(n);
      if ("heap" in kernels) expect(pauses).toBeGreaterThanOrEqual(8);
      next.value.apply(vector(), vector());
    });
  }
});
