import type { Task } from "../task.ts";
import { im, re, type Scalar } from "./complex.ts";
import type { MatrixKernel, RecurrenceStep } from "./kernels/kernels.ts";
import { eachPart, allPartsOf, Space, type Vector } from "./space.ts";

/** A matrix in the kernels' memory, square or not: its real part, and its imaginary part if it has one. */
export interface LoadedMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly re: MatrixKernel;
  readonly im: MatrixKernel | undefined;
  readonly nonzeros: number;
  /** The products with the problem's A that one with this stands for: two for AᴴA, and none for a box or a coarse level. */
  readonly products: number;
  /** It is loaded on first use. */
  readonly adjoint: () => Task<LoadedMatrix>;
}

/** y = A x, uncounted. */
export function applyLoaded(matrix: LoadedMatrix, x: Vector, y: Vector): void {
  eachPart(x, y, y, (from, to) => matrix.re.apply(from, to));
  addImaginaryPart(matrix, 1, x, y);
}

/** y = A x or y += A x on each line of a grid, for a real rectangular A, uncounted. A line's nodes lie `stride` apart. */
export function applyAlongAxis(matrix: LoadedMatrix, stride: number, x: Vector, y: Vector, isAdded = false): void {
  eachPart(x, y, y, (from, to) => matrix.re.applyAlongAxis(stride, from, to, isAdded));
}

/** y += a·i·Im(A) x. */
function addImaginaryPart(matrix: LoadedMatrix, a: number, x: Vector, y: Vector): void {
  matrix.im?.recur({ a: -a, b: 0, c: 1, d: 0 }, x.im!, y.re, y.re);
  matrix.im?.recur({ a, b: 0, c: 1, d: 0 }, x.re, y.im!, y.im!);
}

function realStep({ a, b, c, d }: RecurrenceStep<Scalar>): RecurrenceStep | undefined {
  if (im(a) !== 0 || im(b) !== 0 || im(c) !== 0 || im(d) !== 0) return undefined;
  return { a: re(a), b: re(b), c: re(c), d: re(d) };
}

/** A matrix in a run. Each product counts as work of the run's space. */
export class Operator {
  private product?: Vector;
  private readonly products: Vector[] = [];
  private mirror?: Operator;

  constructor(
    private readonly space: Space,
    private readonly matrix: LoadedMatrix,
  ) {}

  /** The real part, whose products are not counted. */
  get real(): MatrixKernel {
    return this.matrix.re;
  }

  /** Aᴴ, whose products count as A's do. */
  *adjoint(): Task<Operator> {
    return (this.mirror ??= new Operator(this.space, yield* this.matrix.adjoint()));
  }

  /** y = A x. */
  apply(x: Vector, y: Vector): void {
    this.count(1);
    applyLoaded(this.matrix, x, y);
  }

  /** ys[c] = A xs[c] for every c, in one pass over A. */
  applyBlock(xs: readonly Vector[], ys: readonly Vector[]): void {
    const { space, matrix, products } = this;
    this.count(xs.length, 1);
    matrix.re.applyBlock(allPartsOf(xs), allPartsOf(ys));
    if (!matrix.im) return;
    while (products.length < xs.length) products.push(space.scratch(matrix.rows));
    matrix.im.applyBlock(allPartsOf(xs), allPartsOf(products.slice(0, xs.length)));
    ys.forEach((y, c) => {
      space.kernels.axpby(-1, products[c].im!, 1, y.re, y.re);
      space.kernels.axpby(1, products[c].re, 1, y.im!, y.im!);
    });
  }

  /** y = A x; returns the real part of xᴴy. */
  applyDot(x: Vector, y: Vector): number {
    if (this.space.isComplex) {
      this.apply(x, y);
      return this.space.realDot(x, y);
    }
    this.count(1);
    return this.space.reduced(this.matrix.re.applyDot(x.re, y.re), x);
  }

  /** r = b − A x. */
  residual(b: Vector, x: Vector, r: Vector): void {
    this.recur({ a: -1, b: 0, c: 0, d: 1 }, x, b, r);
  }

  /** out = a·A x + b·x + c·out + d·v: one pass when the coefficients are real. */
  recur(step: RecurrenceStep<Scalar>, x: Vector, v: Vector, out: Vector): void {
    const real = realStep(step);
    if (real) {
      this.countStep(real, out);
      eachPart(x, v, out, (xPart, vPart, outPart) => this.matrix.re.recur(real, xPart, vPart, outPart));
      addImaginaryPart(this.matrix, real.a, x, out);
    } else {
      this.apply(x, (this.product ??= this.space.scratch()));
      finishStep(this.space, step, this.product, x, v, out);
    }
  }

  /** A whole recurrence in one pass over the matrix, if its storage and the coefficients allow it. */
  pipeline(
    first: Scalar,
    steps: readonly RecurrenceStep<Scalar>[],
  ): ((v: Vector, out: Vector, scratch: Vector) => Task) | undefined {
    const { space, matrix } = this;
    const real = steps.map(realStep).filter((step) => step !== undefined);
    const run = matrix.re.pipeline?.bind(matrix.re);
    if (!run || matrix.im || im(first) !== 0 || real.length < steps.length) return undefined;
    const count = (out: Vector): void => {
      space.countFlops(1, out);
      real.forEach((step, j) => this.countStep(j === 0 ? { ...step, c: 0 } : step, out));
    };
    return function* (v, out, scratch) {
      count(out);
      yield* run(re(first), real, v.re, out.re, scratch.re);
      if (space.isComplex) yield* run(re(first), real, v.im!, out.im!, scratch.im!);
    };
  }

  /** Counts products that were taken by other means. */
  count(products: number, passes = products): void {
    const { work, isComplex } = this.space;
    work.matvecs += products * this.matrix.products;
    work.passes += passes * this.matrix.products;
    work.flops += 2 * products * this.matrix.nonzeros * (isComplex ? 2 : 1) * (this.matrix.im ? 2 : 1);
  }

  private countStep({ b, c, d }: RecurrenceStep, out: Vector): void {
    this.count(1);
    this.space.countFlops(2 * (Number(b !== 0) + Number(c !== 0) + Number(d !== 0)), out);
  }
}

/** out = a·product + b·x + c·out + d·v, for a product that is already formed. */
export function finishStep(
  space: Space,
  { a, b, c, d }: RecurrenceStep<Scalar>,
  product: Vector,
  x: Vector,
  v: Vector,
  out: Vector,
): void {
  if (re(c) === 0 && im(c) === 0) space.zero(out);
  else space.scale(c, out);
  space.combine([a, b, d], [product, x, v], out);
}
