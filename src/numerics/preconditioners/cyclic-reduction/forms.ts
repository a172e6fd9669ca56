import { pow } from "../../elementary/powers.ts";
import { cos, sin } from "../../elementary/trigonometry.ts";
import { Refusal } from "../../errors.ts";
import { im, re, sub, type Scalar } from "../../linalg/complex.ts";
import { Pace } from "../../linalg/dense/pace.ts";
import { scaleRange } from "../../linalg/dense/scaling.ts";
import { partsOf, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { anglesOf, fitOf, xOf } from "./fit.ts";
import { timesTridiagonal, TridiagonalSolver, type KERNELS, type Tridiagonal } from "./tridiagonal.ts";

// Three ways to solve with the matrix of a level: p_N(B) = −Π (B + 2 cos θ_j I), and p₁(B) = B.

export interface Settings {
  readonly form: "product" | "fractions" | "rational" | "plain";
  readonly poles: number;
  readonly kernel: keyof typeof KERNELS;
}

export interface Level {
  /** p_N(B)⁻¹d, or its approximation, for a block of `count` lines. It may overwrite d. */
  solve(d: Values, count: number): Task<Values>;
  /** The tridiagonal solves that a line takes. */
  readonly solvers: readonly TridiagonalSolver[];
  /** How many of those must follow each other. */
  readonly depth: number;
  /** max |f − R|, if it is not exact. */
  readonly error?: number;
  /** The multiplications for one line. */
  readonly entries: number;
}

/** Those of N = 1, 2, 4, … */
export function* levelsOf(B: Tridiagonal, count: number, settings: Settings): Task<Level[]> {
  const levels = [];
  for (let r = 0; r < count; r++) levels.push(yield* levelOf(B, pow(2, r), settings));
  return levels;
}

function levelOf(B: Tridiagonal, N: number, { form, poles, kernel }: Settings): Task<Level> {
  function* solversAt(shifts: readonly Scalar[]): Task<TridiagonalSolver[]> {
    const solvers = [];
    for (const shift of shifts) {
      solvers.push(new TridiagonalSolver(B, shift, kernel));
      yield;
    }
    if (solvers.some((solver) => solver.isBroken))
      throw new Refusal("Cyclic reduction met a zero pivot, and does not exchange rows.");
    return solvers;
  }
  if (form === "fractions") return fractions(N, solversAt);
  return form === "rational" && N > poles ? rational(N, poles, solversAt) : product(N, solversAt);
}

/** For each shift, (B − shift·I)⁻¹. */
type SolversAt = (shifts: readonly Scalar[]) => Task<TridiagonalSolver[]>;

/** In bit-reversed order. In the natural one the partial products overflow from N = 2048. */
function rootsOf(N: number): number[] {
  let order = [0];
  while (order.length < N) order = [...order.map((j) => 2 * j), ...order.map((j) => 2 * j + 1)];
  const angles = anglesOf(N);
  return order.map((j) => -2 * cos(angles[j]));
}

/** N solves in a chain. */
function* product(N: number, solversAt: SolversAt): Task<Level> {
  const solvers = yield* solversAt(rootsOf(N));
  function* solve(z: Values, count: number): Task<Values> {
    const pace = new Pace();
    if (N > 1) for (const part of partsOf(z)) scaleRange(part, -1);
    for (const solver of solvers) {
      solver.solve(z, count);
      if (pace.isDueAfter(10 * z.re.length)) yield;
    }
    return z;
  }
  return { solve, solvers, depth: N, entries: entriesOf(solvers, 0) };
}

/** N solves side by side: 1/p_N(x) = Σ (−1)^j sin θ_j / (N (x + 2 cos θ_j)), from j = 0. */
function* fractions(N: number, solversAt: SolversAt): Task<Level> {
  const angles = anglesOf(N);
  const solvers = yield* solversAt(angles.map((theta) => -2 * cos(theta)));
  function* solve(d: Values, count: number): Task<Values> {
    const [z, term, pace] = [zerosLike(d), zerosLike(d), new Pace()];
    for (const [j, solver] of solvers.entries()) {
      copy(d, term);
      solver.solve(term, count);
      addMultiple((pow(-1, j) * sin(angles[j])) / N, term, z);
      if (pace.isDueAfter(12 * d.re.length)) yield;
    }
    return z;
  }
  return { solve, solvers, depth: 1, entries: entriesOf(solvers, 1) };
}

/** t solves in a chain: R(x) = δ Π (1 + (β − α)/(x − β)), with the zeros α and the poles β of the fit. */
function* rational(N: number, t: number, solversAt: SolversAt): Task<Level> {
  const { delta, zeros, poles, error } = yield* fitOf(N, t);
  const solvers = yield* solversAt(poles.map((s) => xOf(N, s)));
  const gaps = poles.map((s, i) => sub(xOf(N, s), xOf(N, zeros[i])));
  const isComplex = [...zeros, ...poles].some((s) => s.im !== 0);
  function* solve(d: Values, count: number): Task<Values> {
    const [z, term] = [zerosLike(d, isComplex), zerosLike(d, isComplex)];
    addMultiple(delta, d, z);
    for (const [i, solver] of solvers.entries()) {
      copy(z, term);
      solver.solve(term, count);
      addMultiple(gaps[i], term, z);
      yield;
    }
    // Zeros and poles come in conjugate pairs, so a real d has a real image.
    return d.im ? z : { re: z.re };
  }
  return { solve, solvers, depth: t, entries: entriesOf(solvers, 1), error };
}

/** p_N(B)d, which only the plain reduction needs. */
export function* timesLevel(B: Tridiagonal, N: number, d: Values, count: number): Task<Values> {
  for (const root of rootsOf(N)) {
    const next = timesTridiagonal(B, d, count);
    addMultiple(-root, d, next);
    d = next;
    yield;
  }
  if (N > 1) for (const part of partsOf(d)) scaleRange(part, -1);
  return d;
}

/** Of some solves, each followed by so many updates of the line. A complex weight counts as four. */
function entriesOf(solvers: readonly TridiagonalSolver[], updates: number): number {
  return solvers.reduce(
    (sum, { entries, size, isComplex }) => sum + (entries + updates * size) * (isComplex ? 4 : 1),
    0,
  );
}

function zerosLike({ re: x, im: y }: Values, isComplex = false): Values {
  return { re: new Float64Array(x.length), im: y || isComplex ? new Float64Array(x.length) : undefined };
}

function copy(from: Values, to: Values): void {
  to.re.set(from.re);
  to.im?.set(from.im!);
}

/** y += αx. */
function addMultiple(alpha: Scalar, x: Values, y: Values): void {
  const axpy = (factor: number, from?: Float64Array, to?: Float64Array): void => {
    if (factor !== 0 && from && to) for (let i = 0; i < from.length; i++) to[i] += factor * from[i];
  };
  axpy(re(alpha), x.re, y.re);
  axpy(re(alpha), x.im, y.im);
  axpy(-im(alpha), x.im, y.re);
  axpy(im(alpha), x.re, y.im);
}
