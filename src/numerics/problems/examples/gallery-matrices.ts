// The matrices of the textbook gallery. Rows and columns are counted from 0 here, and from 1 in the books.
import { log } from "../../elementary/logarithms.ts";
import { pow } from "../../elementary/powers.ts";
import { cos, sin } from "../../elementary/trigonometry.ts";
import { stream } from "../../linalg/random.ts";
import { buildCsr, type CsrBuilder } from "../../linalg/sparse/builder.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { plusAdjoint } from "../../linalg/sparse/mirror.ts";
import type { Task } from "../../task.ts";

export interface Settings {
  readonly n: number;
  readonly seed: number;
  readonly tau: number;
  readonly rho: number;
}

type Fill = (row: CsrBuilder, i: number) => void;

const square = (n: number, fill: Fill, isComplex = false): Task<Csr> => buildCsr({ rows: n, cols: n, isComplex }, fill);

/** Normal variates by Box and Muller, row by row, each times `scale`. `more` adds to a row. */
function gaussian({ n, seed }: Settings, scale: number, more?: Fill, isComplex?: boolean): Task<Csr> {
  const next = stream(seed);
  const fill: Fill = (row, i) => {
    for (let j = 0; j < n; j++) row.add(j, scale * (Math.sqrt(-2 * log((1 + next()) / 2)) * cos(Math.PI * next())));
    more?.(row, i);
  };
  return square(n, fill, isComplex);
}

/** Entries by their distance from the diagonal. */
function banded(n: number, offsets: readonly number[], entry: (i: number, offset: number) => number): Task<Csr> {
  return square(n, (row, i) => {
    for (const offset of offsets) if (i + offset >= 0 && i + offset < n) row.add(i + offset, entry(i, offset));
  });
}

/** Blocks [a b; c d] along the diagonal. */
function blocks(n: number, block: (j: number) => readonly [number, number, number, number]): Task<Csr> {
  return square(n, (row, i) => {
    const [entries, first] = [block(i >> 1).slice(2 * (i % 2)), i - (i % 2)];
    for (const k of [0, 1]) if (entries[k] !== 0) row.add(first + k, entries[k]);
  });
}

/** The κ at which GMRES takes about 2√n steps to 10⁻¹⁰, and m Chebyshev points in [1, κ]. */
function chebyshevPoints(n: number, m: number): { kappa: number; at: (j: number) => number } {
  const q = pow(10, -5 / Math.sqrt(n));
  const kappa = ((1 + q) / (1 - q)) ** 2;
  return { kappa, at: (j) => 1 + ((kappa - 1) * (1 + cos((j * Math.PI) / (m - 1)))) / 2 };
}

export const MATRICES = {
  "tb-35.1": (settings) => gaussian(settings, 0.5 / Math.sqrt(settings.n), (row, i) => row.add(i, 2)),
  "tb-35.2"(settings) {
    const angle = (i: number): number => (i * Math.PI) / (settings.n - 1);
    return gaussian(
      settings,
      0.5 / Math.sqrt(settings.n),
      (row, i) => row.add(i, 2 * sin(angle(i)), cos(angle(i))),
      true,
    );
  },
  *"tb-38.1"({ n, seed, tau }) {
    const next = stream(seed);
    const upper = yield* square(n, (row, i) => {
      row.add(i, 0.5);
      for (let j = i + 1; j < n; j++) {
        const entry = next();
        if (Math.abs(entry) <= tau) row.add(j, entry);
      }
    });
    return yield* plusAdjoint(upper);
  },
  "tb-40.1": ({ n }) => banded(n, [-100, -1, 0, 1, 100], (i, offset) => (offset === 0 ? 0.5 + Math.sqrt(i + 1) : 1)),
  grcar: ({ n }) => banded(n, [-1, 0, 1, 2, 3], (_, offset) => (offset < 0 ? -1 : 1)),
  strakos: ({ n, rho }) => banded(n, [0], (i) => 0.1 + (99.9 * pow(rho, n - 1 - i) * i) / (n - 1)),
  "nrt-i": ({ n }) => banded(n, [0], () => 1),
  "nrt-r": (settings) => gaussian(settings, 1),
  "nrt-c": ({ n }) => banded(n, [1 - n, 1], () => 1),
  "nrt-b1": ({ n }) => blocks(n, (j) => [1, j, 0, 1]),
  "nrt-b-pm1": ({ n }) => blocks(n, (j) => [1, j, 0, -1]),
  "nrt-d": ({ n }) => banded(n, [0], chebyshevPoints(n, n).at),
  "nrt-s": ({ n }) => blocks(n, () => [0, 1, -1, 0]),
  "nrt-b-kappa"({ n }) {
    const { kappa, at } = chebyshevPoints(n, n / 2);
    return blocks(n, (j) => {
      const x = at(j);
      return [x, Math.sqrt(Math.max(0, (x * x - 1) * (kappa * kappa - x * x))) / x, 0, kappa / x];
    });
  },
} satisfies Record<string, (settings: Settings) => Task<Csr>>;
