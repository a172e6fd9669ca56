import type { Task } from "../task.ts";
import { complex, im, neg, re, type Complex, type Scalar } from "./complex.ts";
import type { Kernels, Part, Vector } from "./kernels/kernels.ts";
import { Meter, type Ledger } from "./meter.ts";
import { largestPart, normOf, unitNear, type Values } from "./values.ts";

export type { Vector };

/** A sum of squares outside this range may have lost digits to overflow or underflow. */
const SAFE_SQUARES = [1e-280, 1e280];

/** Calls `action` on the real parts of some vectors, and again on their imaginary parts if they have any. */
export function eachPart(x: Vector, y: Vector, z: Vector, action: (x: Part, y: Part, z: Part) => void): void {
  action(x.re, y.re, z.re);
  if (x.im) action(x.im, y.im!, z.im!);
}

/** The real parts, then the imaginary ones. */
export function allPartsOf(vectors: readonly Vector[]): Part[] {
  const parts = vectors.map((v) => v.re);
  for (const v of vectors) if (v.im) parts.push(v.im);
  return parts;
}

/** out = (some fixed matrix)·v, for distinct v and out. */
export type LinearMap = (v: Vector, out: Vector) => Task;

/** The vectors of one run, real or complex, and everything a solver may do with them. */
export class Space extends Meter {
  private readonly owned: Part[] = [];
  private readonly others: Space[] = [];
  private counted = 0;
  private bytes = 0;
  private spare?: Vector;

  /** `length` is that of its system. A vector may be given another. */
  constructor(
    readonly kernels: Kernels,
    readonly length: number,
    readonly isComplex: boolean,
    ledger: Ledger,
    /** What one of its vectors counts as among those stored: less than one for a box or a coarse level. */
    private readonly weight = 1,
  ) {
    super(ledger);
  }

  get bytesPerVector(): number {
    return this.length * (this.isComplex ? 16 : 8);
  }

  /** A vector of zeros, which lives until `free`. */
  vector(length = this.length): Vector {
    return this.stored(this.allocate(length));
  }

  /** The same, for what is no part of the algorithm: it does not count as stored. */
  scratch(length = this.length): Vector {
    return this.allocate(length);
  }

  /** A vector that may hold anything, for a caller who writes all of it first. That saves a pass over memory. */
  blank(length = this.length): Vector {
    return this.stored(this.allocate(length, true));
  }

  vectors(count: number, length = this.length): Vector[] {
    return Array.from({ length: count }, () => this.vector(length));
  }

  vectorOf(values: Values): Vector {
    const x = this.blank(values.re.length);
    this.write(values, x);
    return x;
  }

  /** Some consecutive entries of x, which it shares with x. */
  slice({ re, im }: Vector, from: number, length: number): Vector {
    return { re: this.kernels.slice(re, from, length), im: im && this.kernels.slice(im, from, length) };
  }

  /** The space of another system in the same run. It shares this one's counters and its tape, and is freed with it. */
  beside(length: number): Space {
    this.others.push(
      new Space(this.kernels, length, this.isComplex, this.ledger, (this.weight * length) / this.length),
    );
    return this.others[this.others.length - 1];
  }

  /** Lends an inner solve a space whose vectors go when it ends. `solve` returns its number of steps. */
  *nested(solve: (space: Space) => Task<number>): Task {
    const space = new Space(this.kernels, this.length, this.isComplex, this.ledger, this.weight);
    try {
      yield* this.deeper(solve(space));
    } finally {
      space.free();
    }
  }

  free(): void {
    for (const other of this.others.splice(0)) other.free();
    this.ledger.stored -= this.counted;
    this.ledger.bytes -= this.bytes;
    this.counted = this.bytes = 0;
    for (const part of this.owned.splice(0)) this.kernels.free(part);
  }

  write(values: Values, x: Vector): void {
    this.kernels.view(x.re).set(values.re);
    if (!x.im) return;
    if (values.im) this.kernels.view(x.im).set(values.im);
    else this.kernels.view(x.im).fill(0);
  }

  /** A window on x, good until the next allocation. */
  view(x: Vector): Values {
    return { re: this.kernels.view(x.re), im: x.im && this.kernels.view(x.im) };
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
    this.countFlops(this.flopsWith(alpha) - 1, x);
    this.multiply(alpha, x, out);
  }

  /** out = x̄. */
  conjugate(x: Vector, out: Vector): void {
    this.copy(x, out);
    if (out.im) this.kernels.scale(-1, out.im, out.im);
  }

  /** y = αx + βy. */
  axpby(alpha: Scalar, x: Vector, beta: Scalar, y: Vector): void {
    this.countFlops(Math.max(this.flopsWith(alpha), this.flopsWith(beta)), x);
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
    this.countFlops(coefficients.length * this.flopsWith(coefficients[0]), w);
    this.accumulate(coefficients, basis, w);
  }

  /** w −= Σ coefficients[j]·basis[j]; returns ‖w‖. */
  subtract(coefficients: readonly Scalar[], basis: readonly Vector[], w: Vector): number {
    this.countFlops(coefficients.length * this.flopsWith(coefficients[0]), w);
    return this.reducedNorm(this.accumulate(coefficients.map(neg), basis, w), w);
  }

  /** x += αp and r −= αq, in one pass; returns ‖r‖. */
  step(alpha: Scalar, p: Vector, q: Vector, x: Vector, r: Vector): number {
    if (im(alpha) !== 0) {
      this.axpy(alpha, p, x);
      return this.subtract([alpha], [q], r);
    }
    this.countFlops(2 * this.flopsWith(alpha), x);
    let squares = this.kernels.step(re(alpha), p.re, q.re, x.re, r.re);
    if (this.isComplex) squares += this.kernels.step(re(alpha), p.im!, q.im!, x.im!, r.im!);
    return this.reducedNorm(squares, r);
  }

  /** xᴴy. */
  dot(x: Vector, y: Vector): Complex {
    return this.dots([x], y)[0];
  }

  /** The real part of xᴴy, which is all of it for a Hermitian form such as rᴴM⁻¹r. */
  realDot(x: Vector, y: Vector): number {
    return this.reduced(this.plainDot(x, y), x);
  }

  /** Several real parts in one reduction. */
  realDots(pairs: readonly (readonly [Vector, Vector])[]): number[] {
    this.countDots(pairs.length, pairs[0][0]);
    return pairs.map(([x, y]) => this.taped(this.plainDot(x, y)));
  }

  /** basis[j]ᴴw for every j, in one reduction. */
  dots(basis: readonly Vector[], w: Vector): Complex[] {
    const parts = allPartsOf(basis);
    return this.reducedDots(w, this.kernels.dots(parts, w.re), w.im && this.kernels.dots(parts, w.im));
  }

  norm(x: Vector): number {
    return this.reducedNorm(this.plainDot(x, x), x);
  }

  /** Counts and tapes one inner product with x that has been computed already. */
  reduced(value: number, x: Vector): number {
    this.countDots(1, x);
    return this.taped(value);
  }

  /** The same for ‖x‖, from its sum of squares. */
  reducedNorm(squares: number, x: Vector): number {
    return this.reduced(this.root(squares, x), x);
  }

  /** The same for `dots`, from the sums of each part of w with all the parts of the basis. */
  reducedDots(w: Vector, withRe: Float64Array, withIm?: Float64Array): Complex[] {
    const k = withIm ? withRe.length / 2 : withRe.length;
    this.countDots(k, w);
    if (withIm) this.countFlops(2 * k, w);
    const dots: Complex[] = [];
    for (let j = 0; j < k; j++) {
      const real = this.taped(withIm ? withRe[j] + withIm[k + j] : withRe[j]);
      dots.push(complex(real, this.taped(withIm ? withIm[j] - withRe[k + j] : 0)));
    }
    return dots;
  }

  /** Counts some additions and multiplications for each real number in x. */
  countFlops(perEntry: number, x: Vector): void {
    this.work.flops += perEntry * x.re.length * (this.isComplex ? 2 : 1);
  }

  /** Counts as stored vectors what has been held elsewhere, as in the interpreter. */
  countStored(bytes: number): void {
    const { ledger, work } = this;
    work.vectors = Math.max(work.vectors, Math.floor(bytes / this.bytesPerVector));
    ledger.mostBytes = Math.max(ledger.mostBytes, bytes);
  }

  /** Counts a solve with a preconditioner that multiplies by this many stored numbers. */
  countSolve(entries: number, isComplex = false, solves = 1): void {
    this.work.solves += solves;
    this.work.flops += 2 * entries * (this.isComplex ? 2 : 1) * (isComplex ? 2 : 1);
  }

  /** Those of y += αx. They go by the type of α, so that rounding cannot change the count. */
  private flopsWith(alpha: Scalar): number {
    return this.isComplex && typeof alpha !== "number" ? 4 : 2;
  }

  private multiply(alpha: Scalar, x: Vector, out: Vector): void {
    const { kernels } = this;
    if (im(alpha) === 0) return eachPart(x, out, out, (from, to) => kernels.scale(re(alpha), from, to));
    const held = this.spareLike(x).re;
    kernels.axpby(re(alpha), x.re, -im(alpha), x.im!, held);
    kernels.axpby(re(alpha), x.im!, im(alpha), x.re, out.im!);
    kernels.scale(1, held, out.re);
  }

  private allocate(length: number, isBlank?: boolean): Vector {
    const part = (): Part => this.owned[this.owned.push(this.kernels.allocate(length, isBlank)) - 1];
    return { re: part(), im: this.isComplex ? part() : undefined };
  }

  private stored(x: Vector): Vector {
    const { ledger } = this;
    const bytes = x.re.length * (this.isComplex ? 16 : 8);
    this.counted += this.weight;
    this.bytes += bytes;
    ledger.stored += this.weight;
    ledger.bytes += bytes;
    this.work.vectors = Math.max(this.work.vectors, Math.round(ledger.stored));
    if (!ledger.isAside) ledger.mostBytes = Math.max(ledger.mostBytes, ledger.bytes);
    return x;
  }

  private spareLike(x: Vector): Vector {
    const { length } = x.re;
    if (!this.spare || this.spare.re.length < length) this.spare = this.scratch(length);
    return this.slice(this.spare, 0, length);
  }

  private countDots(count: number, x: Vector): void {
    this.work.innerProducts += count;
    this.work.reductions++;
    this.countFlops(2 * count, x);
  }

  private plainDot(x: Vector, y: Vector): number {
    return this.kernels.dot(x.re, y.re) + (this.isComplex ? this.kernels.dot(x.im!, y.im!) : 0);
  }

  private root(squares: number, x: Vector): number {
    if (!(squares < SAFE_SQUARES[0] || squares > SAFE_SQUARES[1])) return Math.sqrt(squares);
    const largest = largestPart(this.view(x));
    if (!(largest > 0 && largest < Infinity)) return normOf(this.view(x));
    // A power of two and the same kernel leave the norm the digits that it has in ordinary units.
    const [unit, scaled] = [unitNear(largest), this.spareLike(x)];
    this.multiply(1 / unit, x, scaled);
    return unit * Math.sqrt(this.plainDot(scaled, scaled));
  }

  private accumulate(coefficients: readonly Scalar[], basis: readonly Vector[], w: Vector): number {
    const k = coefficients.length;
    const parts = allPartsOf(basis.slice(0, k));
    const forRe = new Float64Array(parts.length);
    for (let j = 0; j < k; j++) forRe[j] = re(coefficients[j]);
    if (!w.im) return this.kernels.accumulate(forRe, parts, w.re);
    const forIm = new Float64Array(parts.length);
    for (let j = 0; j < k; j++) {
      forIm[j] = im(coefficients[j]);
      forRe[k + j] = -forIm[j];
      forIm[k + j] = forRe[j];
    }
    return this.kernels.accumulate(forRe, parts, w.re) + this.kernels.accumulate(forIm, parts, w.im);
  }
}
