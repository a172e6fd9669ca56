// The residual polynomial of a solver that cannot be seen into. It runs once more, on A ⊕ diag(λ) and b ⊕ ε·1. The added
// entries are too small to change any inner product, so it takes the same steps, and leaves ε·x(λ) in them.
import { Mistake, type FirstRun } from "../numerics/core/code/script.ts";
import { bindPlan } from "../numerics/core/plan.ts";
import type { Preconditioned } from "../numerics/core/system.ts";
import { Refusal } from "../numerics/errors.ts";
import { difference, largestPart, modulusAt, normOf, put, times, type Values } from "../numerics/linalg/values.ts";
import { evaluatePolynomial, timesPoints } from "../numerics/polynomials/polynomial.ts";
import type { Task } from "../numerics/task.ts";
import { blankBooks } from "./machine.ts";
import { byParts, plainMap, productsWith, type PlainMap } from "./maps.ts";
import { runSolver } from "./solver.ts";

const EPSILON = 1e-120;
/** An added entry that has grown to this share of the others would soon show in an inner product. */
const CEILING = 1e-20;
/** How closely the two runs must agree. Added entries shift the order of a sum, and so its rounding. */
const [AGREE, NOISE] = [1e-4, 1e-12];

const DIFFERS =
  "The lab finds the polynomial of your code by running it again on a slightly longer system, and there it took other steps. Does it depend on the length of b, or on random numbers?";

function joined(parts: readonly Values[]): Values {
  const length = parts.reduce((sum, { re }) => sum + re.length, 0);
  const whole = { re: new Float64Array(length), im: parts.some(({ im }) => im) ? new Float64Array(length) : undefined };
  let at = 0;
  for (const { re, im } of parts) {
    whole.re.set(re, at);
    if (im) whole.im!.set(im, at);
    at += re.length;
  }
  return whole;
}

const stretch = ({ re, im }: Values, from: number, to?: number): Values => ({
  re: re.slice(from, to),
  im: im?.slice(from, to),
});

/** x_k(λ), as a replay gives it. It is infinite where R passes about 10¹⁰⁰. */
export function* secondRun(
  { script, b, x0, residuals }: FirstRun,
  { system, plan }: Preconditioned,
  points: Values,
): Task<Values> {
  const [n, m, steps] = [b.re.length, points.re.length, residuals.length - 1];
  if (steps === 0 || m === 0) return { re: new Float64Array(m) };
  const isComplex = plan.isComplex || system.facts.isComplex || b.im !== undefined || x0.im !== undefined;
  const polynomial = plan.design?.polynomial;
  const factors = polynomial && (yield* evaluatePolynomial(system.backend, polynomial, points));
  // In a real run a complex λ is a real block of two, so that the script need not be one for complex numbers.
  const isSplit = !isComplex && points.im !== undefined;
  const pack = (head: Values, tail: Values): Values =>
    joined(isSplit ? [head, { re: tail.re }, { re: tail.im ?? new Float64Array(m) }] : [head, tail]);
  const tailOf = (v: Values): Values => (isSplit ? { re: v.re.slice(n, n + m), im: v.re.slice(n + m) } : stretch(v, n));
  const isLost = new Uint8Array(m);

  function extended(map: PlainMap, diagonal: Values | undefined): PlainMap {
    function apply(v: Values): Values {
      const [head, tail] = [map(stretch(v, 0, n)), diagonal ? timesPoints(tailOf(v), diagonal) : tailOf(v)];
      const ceiling = Math.max(CEILING * largestPart(head), EPSILON / CEILING);
      for (let i = 0; i < m; i++) if ((isLost[i] ||= Number(!(modulusAt(tail, i) <= ceiling)))) put(tail, i, 0);
      return pack(head, tail);
    }
    return isSplit ? byParts(apply) : apply;
  }

  return yield* system.lend(isComplex, function* (space, operator) {
    const products = productsWith(space, operator, true);
    const A = extended((v) => products(v, false), points);
    const residualOf = (x: Values): number => normOf(difference(b, products(x, false)));
    const first = residualOf(x0);
    const size = EPSILON * first;
    const rhs = pack(b, { re: new Float64Array(m).fill(size) });
    let [taken, last]: [number, Values?] = [0];
    function differs(): never {
      throw new Refusal(DIFFERS);
    }
    try {
      runSolver(script, blankBooks(), {
        A: {
          rows: rhs.re.length,
          cols: rhs.re.length,
          isComplex: system.facts.isComplex,
          multiply: A,
          entries: differs,
        },
        b: rhs,
        x: pack(x0, { re: new Float64Array(m) }),
        precondition: extended(plainMap(space, bindPlan(plan, space, operator).apply), factors),
        report(x) {
          const [found, expected] = [residualOf(stretch(x, 0, n)) / first, residuals[++taken] / residuals[0]];
          if (!(Math.abs(found - expected) <= AGREE * expected + NOISE)) differs();
          if (taken === steps) last = times(1 / size, tailOf(x));
          return taken === steps;
        },
      });
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
    }
    const values = last ?? differs();
    isLost.forEach((flag, i) => flag && put(values, i, Infinity));
    return values;
  });
}
