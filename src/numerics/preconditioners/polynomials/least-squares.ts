import type { Parameter } from "../../core/parameters.ts";
import { resolveInterval } from "../../core/spectra/intervals.ts";
import { unitNear, type Interval } from "../../linalg/values.ts";
import { fitLeastSquares, gaussRule } from "../../polynomials/least-squares-fit.ts";
import { fromThreeTerm, inUnits, rootsOfRecurrence, type ThreeTerm } from "../../polynomials/recurrence.ts";
import { base, degree, interval } from "../../toolkit/parameters.ts";
import { definePolynomial } from "./family.ts";

const exponent = { kind: "number", above: -1, max: 50, slider: [-0.9, 3], default: -0.5, rare: true } as const;

const LARGEST_EXPONENT = 10;

/** The R with the smallest weighted integral of R² over [a, b]. */
export const leastSquares = definePolynomial({
  id: "least-squares",
  name: "Least squares",
  summary: "Smallest mean square of 1 − λp(λ) on [a, b]. Needs no lower bound.",
  commonFor: ["definite", "indefinite"],
  smoothsOn: [0, 1],
  parameters: {
    degree,
    interval,
    left: { ...exponent, label: "Weight at a", help: "The exponent of λ − a in the weight." } satisfies Parameter,
    right: { ...exponent, label: "Weight at b", help: "The exponent of b − λ in the weight." } satisfies Parameter,
    base,
  },
  presets: [
    { name: "Least squares (Legendre)", summary: "Every λ in [a, b] counts the same.", values: { left: 0, right: 0 } },
    {
      name: "Fourth-kind Chebyshev",
      summary: "Least squares from zero to Gershgorin's bound: no eigenvalues needed.",
      values: { left: -0.5, right: -0.5, interval: "gershgorin" },
    },
  ],
  about: {
    idea: "Make R small on average instead of everywhere. It is then larger than Chebyshev's near zero and smaller over most of the interval, which clusters the spectrum. The interval may start at 0, or cross it. With the default weight on [0, b], R is the Chebyshev polynomial of the fourth kind. On a negative interval everything is mirrored, the weight too.",
    formulas: [
      String.raw`\min_{R(0)=1} \int_a^b R(\lambda)^2\,(\lambda-a)^{\text{left}}\,(b-\lambda)^{\text{right}}\,d\lambda`,
      String.raw`\text{default weight on } [0,b]: \quad R(b\sin^2 t) = \frac{\sin\,(2d+3)t}{(2d+3)\sin t}`,
    ],
    fails:
      "R grows fast beyond b, so b should not be below the largest eigenvalue. p is sure to be positive on the interval only if left ≥ right ≥ −½.",
    cost: "d products with A and no inner product.",
    sources: [
      "O. G. Johnson, C. A. Micchelli and G. Paul, Polynomial preconditioners for conjugate gradient calculations",
      "Y. Saad, Practical use of polynomial preconditionings for the conjugate gradient method",
      "J. Lottes, Optimal polynomial smoothers for multigrid V-cycles",
    ],
  },

  *design(values, preconditioned) {
    const ends = yield* resolveInterval(values.interval, preconditioned, ([near, far]) => {
      // A few eigenvalues beyond zero are best ignored, until R, which is about exp(2(d + 1)√(−λ/b)) there, grows too large.
      const isTame = near >= 0 || 2 * (values.degree + 1) * Math.sqrt(-near / far) < LARGEST_EXPONENT;
      return [isTame ? Math.max(0, near) : near, far];
    });
    const unit = (ends[1] <= 0 ? -1 : 1) * unitNear(Math.max(...ends.map(Math.abs)));
    const [a, b] = ends.map((end) => end / unit).sort((x, y) => x - y);
    const weight = jacobiWeight([a, b], values.left, values.right, values.degree + 2);
    const region = { interval: ends };
    if (a < 0) {
      const p = fitLeastSquares(yield* gaussRule(weight), values.degree);
      return { polynomial: inUnits(p, unit), region, roots: () => rootsOfRecurrence(inUnits(p, unit)) };
    }
    const kernel = timesLambda(weight);
    return {
      polynomial: inUnits(fromThreeTerm(kernel), unit),
      region,
      *roots() {
        return { re: (yield* gaussRule(kernel)).nodes.map((root) => root * unit) };
      },
    };
  },
});

/** The first terms for the weight (λ − a)^left (b − λ)^right. */
function jacobiWeight([a, b]: Interval, left: number, right: number, terms: number): ThreeTerm {
  const [centre, half, sum] = [(a + b) / 2, (b - a) / 2, left + right];
  const [alpha, beta] = [[centre + (half * (left - right)) / (sum + 2)], [0]];
  for (let j = 1; j < terms; j++) {
    const s = 2 * j + sum;
    // At j = 1 this ratio is 1, even where both of its parts vanish.
    const ratio = j === 1 ? 1 : (j + sum) / (s - 1);
    alpha.push(centre + (half * (left - right) * sum) / (s * (s + 2)));
    beta.push((half * half * 4 * j * (j + left) * (j + right) * ratio) / (s * s * (s + 1)));
  }
  return { alpha, beta };
}

/** The best R is orthogonal for λ·w(λ). Its terms, one fewer, follow from those of w by one LR step. */
function timesLambda(weight: ThreeTerm): ThreeTerm {
  const [alpha, beta]: number[][] = [[], []];
  for (let j = 0, e = 0; j < weight.alpha.length - 1; j++) {
    const g = weight.alpha[j] - e;
    beta.push(g * e);
    e = weight.beta[j + 1] / g;
    alpha.push(g + e);
  }
  return { alpha, beta };
}
