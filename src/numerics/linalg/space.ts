import type { Task } from "../task.ts";
import { complex, im, neg, re, type Complex, type Scalar } from "./complex.ts";
import type { Address, Kernels, Vector } from "./kernels/kernels.ts";
import type { Tape } from "./tape.ts";
import { largestPart, normOf, unitNear, type Values } from "./values.ts";
import { addWork, COUNTERS, noWork, type InnerWork, type Work } from "./work.ts";

export type { Vector };

/** A sum of squares outside this range may have lost digits to overflow or underflow. */
const SAFE_SQUARES = [1e-280, 1e280];

/** Calls `action` on the real parts of some vectors, and again on their imaginary parts if they have any. */
export function eachPart(x: Vector, y: Vector, z: Vector, action: (x: Address, y: Address, z: Address) => void): void {
  action(x.re, y.re, z.re);
  if (x.im !== undefined) action(x.im, y.im!, z.im!);
}

/** The real parts, then the imaginary ones. */
export function partsOf(vectors: readonly Vector[]): Address[] {
  const parts = vectors.map((v) => v.re);
  for (const v of vectors) if (v.im !== undefined) parts.push(v.im);
  return parts;
}

/** What a run's space shares with those of its inner solves. */
interface Ledger {
  readonly work: Work;
  readonly inner: InnerWork[];
  tape?: Tape;
  stored: number;
  depth: number;
  isAside: boolean;
}

/**
 * The vectors of one run, real or complex, and everything a solver may do with them. It counts the work, and passes
 * each scalar that it returns through the tape, so that the run can be replayed.
 */
export class Space {
  private readonly owned: Address[] = [];
  private readonly others: Space[] = [];
  private counted = 0;
  private spare?: Vector;

  constructor(
    readonly kernels: Kernels,
    readonly isComplex: boolean,
    private readonly ledger: Ledger = { work: noWork(), inner: [], stored: 0, depth: 0, isAside: false },
  ) {}

  get work(): Work {
    return this.ledger.work;
  }

  /** The part of the work that inner solves have done, by their depth. */
  get innerWork(): readonly InnerWork[] {
    return this.ledger.inner;
  }

  get tape(): Tape | undefined {
    return this.ledger.tape;
  }

  set tape(tape: Tape | undefined) {
    this.ledger.tape = tape;
  }

  get length(): number {
    return this.kernels.length;
  }

  get bytesPerVector(): number {
    return this.length * (this.isComplex ? 16 : 8);
  }

  /** A vector of zeros, which lives until `free`. */
  vector(): Vector {
    this.counted++;
    this.work.vectors = Math.max(this.work.vectors, ++this.ledger.stored);
    return this.scratch();
  }

  /** The same, for what is no part of the algorithm: it does not count as stored. */
  scratch(): Vector {
    return { re: this.allocate(), im: this.isComplex ? this.allocate() : undefined };
  }

  vectors(count: number): Vector[] {
    return Array.from({ length: count }, () => this.vector());
  }

  vectorOf(values: Values): Vector {
    const x = this.vector();
    this.write(values, x);
    return x;
  }

  /** A space for vectors of another length, which shares this one's counters and its tape, and is freed with it. */
  beside(kernels: Kernels): Space {
    this.others.push(new Space(kernels, this.isComplex, this.ledger));
    return this.others[this.others.length - 1];
  }

  free(): void {
    for (const other of this.others.splice(0)) other.free();
    this.ledger.stored -= this.counted;
    this.counted = 0;
    for (const address of this.owned.splice(0)) this.kernels.free(address);
  }

  write(values: Values, x: Vector): void {
    this.kernels.view(x.re).set(values.re);
    if (x.im === undefined) return;
    if (values.im) this.kernels.view(x.im).set(values.im);
    else this.kernels.view(x.im).fill(0);
  }

  /** A window on x, good until the next allocation. */
  view(x: Vector): Values {
    return { re: this.kernels.view(x.re), im: x.im === undefined ? undefined : this.kernels.view(x.im) };
  }

  read(x: Vector): Values {
    const window = this.view(x);
    return { re: window.re.slice(), im: window.im?.slice() };
  }

  zero(x: Vector): void {
    eachPart(x, x, x, (part) => this.kernels.view(part).fill(0));
  }

  /** out = x. */
  copy(x: Vector, out: Vector): void {
    if (x !== out) this.multiply(1, x, out);
  }

  /** out = αx. */
  scale(alpha: Scalar, x: Vector, out: Vector = x): void {
    this.countFlops(this.flopsWith(alpha) - 1);
    this.multiply(alpha, x, out);
  }

  /** out = x̄. */
  conjugate(x: Vector, out: Vector): void {
    this.copy(x, out);
    if (out.im !== undefined) this.kernels.scale(-1, out.im, out.im);
  }

  /** y = αx + βy. */
  axpby(alpha: Scalar, x: Vector, beta: Scalar, y: Vector): void {
    this.countFlops(Math.max(this.flopsWith(alpha), this.flopsWith(beta)));
    if (im(alpha) === 0 && im(beta) === 0) {
      return eachPart(x, y, y, (from, to) => this.kernels.axpby(re(alpha), from, re(beta), to, to));
    }
    if (re(beta) !== 1 || im(beta) !== 0) this.multiply(beta, y, y);
    this.accumulate([alpha], [x], y);
  }

  /** y += αx. */
  axpy(alpha: Scalar, x: Vector, y: Vector): void {
    this.axpby(alpha, x, 1, y);
  }

  /** y = x + βy. */
  xpby(x: Vector, beta: Scalar, y: Vector): void {
    this.axpby(1, x, beta, y);
  }

  /** w += Σ coefficients[j]·basis[j]. */
  combine(coefficients: readonly Scalar[], basis: readonly Vector[], w: Vector): void {
    this.countFlops(coefficients.length * this.flopsWith(coefficients[0]));
    this.accumulate(coefficients, basis, w);
  }

  /** w −= Σ coefficients[j]·basis[j]; returns ‖w‖. */
  subtract(coefficients: readonly Scalar[], basis: readonly Vector[], w: Vector): number {
    this.countFlops(coefficients.length * this.flopsWith(coefficients[0]));
    return this.reduced(this.root(this.accumulate(coefficients.map(neg), basis, w), w));
  }

  /** x += αp and r −= αq, in one pass; returns ‖r‖. */
  step(alpha: Scalar, p: Vector, q: Vector, x: Vector, r: Vector): number {
    if (im(alpha) !== 0) {
      this.axpy(alpha, p, x);
      return this.subtract([alpha], [q], r);
    }
    this.countFlops(2 * this.flopsWith(alpha));
    let squares = this.kernels.step(re(alpha), p.re, q.re, x.re, r.re);
    if (this.isComplex) squares += this.kernels.step(re(alpha), p.im!, q.im!, x.im!, r.im!);
    return this.reduced(this.root(squares, r));
  }

  /** xᴴy. */
  dot(x: Vector, y: Vector): Complex {
    return this.dots([x], y)[0];
  }

  /** The real part of xᴴy, which is all of it for a Hermitian form such as rᴴM⁻¹r. */
  realDot(x: Vector, y: Vector): number {
    return this.reduced(this.plainDot(x, y));
  }

  /** Several real parts in one reduction. */
  realDots(pairs: readonly (readonly [Vector, Vector])[]): number[] {
    this.count(pairs.length);
    return pairs.map(([x, y]) => this.taped(this.plainDot(x, y)));
  }

  /** basis[j]ᴴw for every j, in one reduction. */
  dots(basis: readonly Vector[], w: Vector): Complex[] {
    this.count(basis.length);
    if (this.isComplex) this.countFlops(2 * basis.length);
    const parts = partsOf(basis);
    const withRe = this.kernels.dots(parts, w.re);
    const withIm = w.im === undefined ? undefined : this.kernels.dots(parts, w.im);
    const k = basis.length;
    return basis.map((_, j) =>
      complex(
        this.taped(withIm ? withRe[j] + withIm[k + j] : withRe[j]),
        this.taped(withIm ? withIm[j] - withRe[k + j] : 0),
      ),
    );
  }

  /** Counts as one reduction some inner products of which none needs the result of another. */
  together<T>(products: () => T): T {
    const { reductions } = this.work;
    const results = products();
    this.work.reductions = reductions + 1;
    return results;
  }

  norm(x: Vector): number {
    return this.reduced(this.root(this.plainDot(x, x), x));
  }

  /** Counts and tapes one inner product that a fused kernel has computed. */
  reduced(value: number): number {
    this.count(1);
    return this.taped(value);
  }

  /** Counts some additions and multiplications for each real number in a vector. */
  countFlops(perEntry: number): void {
    this.ledger.work.flops += perEntry * this.length * (this.isComplex ? 2 : 1);
  }

  /** Counts a solve with a preconditioner that multiplies by this many stored numbers. */
  countSolve(entries: number, isComplex = false, solves = 1): void {
    this.ledger.work.solves += solves;
    this.ledger.work.flops += 2 * entries * (this.isComplex ? 2 : 1) * (isComplex ? 2 : 1);
  }

  /** Runs a task that is no part of the algorithm, such as a check: off the tape, and counted apart. */
  *aside<T>(task: Task<T>): Task<{ value: T; work: Work }> {
    const { ledger } = this;
    const [{ tape, isAside }, before] = [ledger, { ...this.work }];
    Object.assign(ledger, { tape: undefined, isAside: true });
    try {
      const value = yield* task;
      return { value, work: addWork({ ...this.work }, before, -1) };
    } finally {
      Object.assign(ledger, { tape, isAside });
      Object.assign(this.work, before);
    }
  }

  /** Runs a task that a replay will leave out. Its work counts. */
  *untaped(task: Task): Task {
    const { tape } = this;
    this.tape = undefined;
    try {
      yield* task;
    } finally {
      this.tape = tape;
    }
  }

  /** Lends an inner solve a space whose vectors go when it ends. `solve` returns its number of steps. */
  *nested(solve: (space: Space) => Task<number>): Task {
    const { ledger, work } = this;
    const [space, before, depth] = [new Space(this.kernels, this.isComplex, ledger), { ...work }, ledger.depth++];
    try {
      const iterations = yield* solve(space);
      if (ledger.isAside) return;
      const { vectors: _, ...none } = noWork();
      const total = (ledger.inner[depth] ??= { iterations: 0, ...none });
      total.iterations += iterations;
      for (const counter of COUNTERS) if (counter !== "vectors") total[counter] += work[counter] - before[counter];
    } finally {
      ledger.depth--;
      space.free();
    }
  }

  /** Those of y += αx. They go by the type of α, so that rounding cannot change the count. */
  private flopsWith(alpha: Scalar): number {
    return this.isComplex && typeof alpha !== "number" ? 4 : 2;
  }

  private multiply(alpha: Scalar, x: Vector, out: Vector): void {
    const { kernels } = this;
    if (im(alpha) === 0) return eachPart(x, out, out, (from, to) => kernels.scale(re(alpha), from, to));
    const held = (this.spare ??= this.scratch()).re;
    kernels.axpby(re(alpha), x.re, -im(alpha), x.im!, held);
    kernels.axpby(re(alpha), x.im!, im(alpha), x.re, out.im!);
    kernels.scale(1, held, out.re);
  }

  private allocate(): Address {
    const address = this.kernels.allocate();
    this.owned.push(address);
    return address;
  }

  private count(innerProducts: number): void {
    this.work.innerProducts += innerProducts;
    this.work.reductions++;
    this.countFlops(2 * innerProducts);
  }

  private taped(value: number): number {
    return this.tape ? this.tape(value) : value;
  }

  private plainDot(x: Vector, y: Vector): number {
    return this.kernels.dot(x.re, y.re) + (this.isComplex ? this.kernels.dot(x.im!, y.im!) : 0);
  }

  private root(squares: number, x: Vector): number {
    if (!(squares < SAFE_SQUARES[0] || squares > SAFE_SQUARES[1])) return Math.sqrt(squares);
    const largest = largestPart(this.view(x));
    if (!(largest > 0 && largest < Infinity)) return normOf(this.view(x));
    // A power of two and the same kernel leave the norm the digits that it has in ordinary units.
    const [unit, scaled] = [unitNear(largest), (this.spare ??= this.scratch())];
    this.multiply(1 / unit, x, scaled);
    return unit * Math.sqrt(this.plainDot(scaled, scaled));
  }

  private accumulate(coefficients: readonly Scalar[], basis: readonly Vector[], w: Vector): number {
    const k = coefficients.length;
    const parts = partsOf(basis.slice(0, k));
    const forRe = new Float64Array(parts.length);
    for (let j = 0; j < k; j++) forRe[j] = re(coefficients[j]);
    if (w.im === undefined) return this.kernels.accumulate(forRe, parts, w.re);
    const forIm = new Float64Array(parts.length);
    for (let j = 0; j < k; j++) {
      forIm[j] = im(coefficients[j]);
      forRe[k + j] = -forIm[j];
      forIm[k + j] = forRe[j];
    }
    return this.kernels.accumulate(forRe, parts, w.re) + this.kernels.accumulate(forIm, parts, w.im);
  }
}
