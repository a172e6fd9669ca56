import { abs, conj, div, im, isFiniteScalar, type Complex, type Scalar } from "../linalg/complex.ts";
import type { Backend, RecurrenceStep } from "../linalg/kernels/kernels.ts";
import { finishStep, type Operator } from "../linalg/operator.ts";
import type { LinearMap, Space, Vector } from "../linalg/space.ts";
import { diagonalMatrix } from "../linalg/sparse/csr.ts";
import type { Values } from "../linalg/values.ts";
import { noWork } from "../linalg/work.ts";
import { Workspace } from "../linalg/workspace.ts";
import type { Task } from "../task.ts";
import { polesByDivision, rationalMap, type Rational } from "./rational.ts";

/** p(A)v is the last z of: z = first·v, then z ← a·A z + b·z + c·z₋ + d·v for each step. */
export interface Recurrence {
  readonly form: "recurrence";
  readonly first: Scalar;
  readonly steps: readonly RecurrenceStep<Scalar>[];
}

/** A root of R. A paired one stands for its conjugate too, and the two are applied together in real arithmetic. */
export interface Root extends Complex {
  readonly paired: boolean;
}

/** R(λ) = Π (1 − λ/θ), applied in this order. */
export interface Product {
  readonly form: "roots";
  readonly roots: readonly Root[];
}

/** The preconditioner p, whose residual polynomial is R(λ) = 1 − λ p(λ). Never monomial coefficients: they cancel. */
export type Polynomial = Recurrence | Product | Rational;

/** The degree of p, and so the products with A that one application takes. */
export function degreeOf(p: Polynomial): number {
  if (p.form === "rational") return p.degree;
  return p.form === "recurrence" ? p.steps.length : p.roots.reduce((sum, root) => sum + (root.paired ? 2 : 1), -1);
}

function coefficientsOf(p: Polynomial): Scalar[] {
  if (p.form === "rational") return [p.shift];
  if (p.form === "recurrence") return [p.first, ...p.steps.flatMap(({ a, b, c, d }) => [a, b, c, d])];
  return p.roots.map((root) => div(1, root.paired ? abs(root) : root));
}

export function isComplexPolynomial(p: Polynomial): boolean {
  return coefficientsOf(p).some((z) => im(z) !== 0);
}

export function isFinitePolynomial(p: Polynomial): boolean {
  return coefficientsOf(p).every(isFiniteScalar);
}

/** The polynomial with the conjugate coefficients. */
export function conjugated(p: Polynomial): Polynomial {
  if (p.form === "rational") return p;
  if (p.form === "roots") return { ...p, roots: p.roots.map((root) => ({ ...root, im: -root.im })) };
  return {
    ...p,
    first: conj(p.first),
    steps: p.steps.map(({ a, b, c, d }) => ({ a: conj(a), b: conj(b), c: conj(c), d: conj(d) })),
  };
}

/** v ↦ p(M⁻¹A)M⁻¹v, or p(A)v without a base. It takes no inner product. A rational p it can apply only to sample points. */
export function polynomialMap(p: Polynomial, space: Space, A: Operator, base?: LinearMap): LinearMap {
  if (p.form === "rational") return rationalMap(polesByDivision(p, space, A), p.degree, space);
  const scratch = space.vector();
  if (!base) {
    const pipeline = p.form === "recurrence" ? A.pipeline(p.first, p.steps) : undefined;
    if (pipeline) return (v, out) => pipeline(v, out, scratch);
    return evaluation(p, space, scratch, function* (step, x, v, out) {
      A.recur(step, x, v, out);
      yield;
    });
  }
  const product = space.vector();
  function* both(x: Vector, out: Vector): Task {
    A.apply(x, product);
    yield* base!(product, out);
  }
  return sandwiched(p, space, { left: base, both }, scratch);
}

/** v ↦ M₂⁻¹ p(K) M₁⁻¹ v, from the three maps M₁⁻¹, K = M₁⁻¹AM₂⁻¹ and M₂⁻¹. Without the last, M₂ = I. */
export function sandwiched(
  p: Recurrence | Product,
  space: Space,
  { left, both, right }: { left: LinearMap; both: LinearMap; right?: LinearMap },
  scratch = space.vector(),
): LinearMap {
  const [start, image] = space.vectors(2);
  const within = right && space.vector();
  const evaluate = evaluation(p, space, scratch, function* (step, x, v, out) {
    yield* both(x, image);
    finishStep(space, step, image, x, v, out);
  });
  return function* (v, out) {
    yield* left(v, start);
    yield* evaluate(start, within ?? out);
    if (within) yield* right(within, out);
  };
}

/** out = a·B x + b·x + c·out + d·v, for the matrix B that the polynomial is in. */
type Recur = (step: RecurrenceStep<Scalar>, x: Vector, v: Vector, out: Vector) => Task;

function evaluation(p: Recurrence | Product, space: Space, scratch: Vector, recur: Recur): LinearMap {
  if (p.form === "recurrence") {
    return function* (v, out) {
      // Each step overwrites the z before last. Start so that the final one lands in `out`.
      let [z, older] = p.steps.length % 2 === 0 ? [out, scratch] : [scratch, out];
      space.scale(p.first, v, z);
      for (let j = 0; j < p.steps.length; j++) {
        yield* recur(j === 0 ? { ...p.steps[0], c: 0 } : p.steps[j], z, v, older);
        [z, older] = [older, z];
      }
    };
  }
  const [w, u] = [scratch, space.vector()];
  const divided = p.roots.some((root) => root.paired) ? space.vector() : u;
  return function* (v, out) {
    space.copy(v, w);
    space.zero(out);
    for (const [j, root] of p.roots.entries()) {
      const size = abs(root);
      // u = (2 Re θ − B) w/|θ|² for a pair, and w/θ for a single root. Then w − B u is w times their factor of R.
      space.scale(div(1, root.paired ? size : root), w, root.paired ? divided : u);
      if (root.paired) yield* recur({ a: -1 / size, b: (2 * root.re) / size, c: 0, d: 0 }, divided, divided, u);
      space.axpy(1, u, out);
      if (j < p.roots.length - 1) yield* recur({ a: -1, b: 0, c: 1, d: 0 }, u, u, w);
    }
  };
}

/** Runs `action` on A = diag(points) with a vector of ones, so that a polynomial in A leaves its values there. */
export function* onSamplePoints(
  backend: Backend,
  points: Values,
  isComplex: boolean,
  action: (space: Space, A: Operator, ones: Vector) => Task<Vector>,
): Task<Values> {
  if (points.re.length === 0) return points;
  const workspace = Workspace.open(backend);
  try {
    const matrix = yield* workspace.load(diagonalMatrix(points));
    return yield* workspace.lendFor(matrix, isComplex, noWork(), function* (space, A) {
      const ones = space.vectorOf({ re: new Float64Array(space.length).fill(1) });
      return space.read(yield* action(space, A, ones));
    });
  } finally {
    workspace.free();
  }
}

/** p at some points, by the routine that applies it in a solve. */
export function evaluatePolynomial(backend: Backend, p: Polynomial, points: Values): Task<Values> {
  return onSamplePoints(backend, points, isComplexPolynomial(p), function* (space, A, ones) {
    const values = space.vector();
    yield* polynomialMap(p, space, A)(ones, values);
    return values;
  });
}

/** λ p(λ), from p(λ). */
export function timesPoints(p: Values, points: Values): Values {
  const product = {
    re: p.re.map((value, i) => value * points.re[i]),
    im: (p.im ?? points.im) && new Float64Array(p.re.length),
  };
  if (!product.im) return product;
  for (let i = 0; i < p.re.length; i++) {
    const [pIm, pointIm] = [p.im?.[i] ?? 0, points.im?.[i] ?? 0];
    product.re[i] -= pIm * pointIm;
    product.im[i] = p.re[i] * pointIm + pIm * points.re[i];
  }
  return product;
}

/** λ p(λ): where the preconditioner takes these eigenvalues. */
export function* imageUnder(backend: Backend, p: Polynomial, points: Values): Task<Values> {
  return timesPoints(yield* evaluatePolynomial(backend, p, points), points);
}
