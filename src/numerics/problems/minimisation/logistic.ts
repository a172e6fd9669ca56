import { defineProblem } from "../../core/problem-descriptor.ts";
import { pow } from "../../elementary/powers.ts";
import { cos } from "../../elementary/trigonometry.ts";
import { uniform } from "../../linalg/random.ts";
import { csrFromRows } from "../../linalg/sparse/builder.ts";
import { SEED } from "../../toolkit/parameters.ts";
import { descentWith, DOIKOV, ROOMY } from "../../toolkit/trials.ts";
import { Fit } from "./fit.ts";
import { l1, L1_TERM, LOGISTIC, sigmoid } from "./losses.ts";
import { minimising } from "./objective.ts";

const count = { kind: "number", integer: true, min: 1, logarithmic: true } as const;

export const logistic = defineProblem({
  id: "logistic",
  name: "Logistic regression",
  family: "More: not a square system",
  kind: "minimisation",
  summary: "Learn a yes or no from common and rare features, with gradient methods.",
  equation: "min mean ln(1 + exp Ax)",
  terms: L1_TERM,
  parameters: {
    samples: { ...count, label: "Samples", max: 20_000, slider: [200, 4000], default: 400 },
    features: { ...count, label: "Features", max: 100, slider: [5, 40], default: 30 },
    seed: { ...SEED, default: 12345, slider: [1, 20_000] },
    l1,
  },
  opening: {
    ...ROOMY,
    suits: "definite",
    runs: [descentWith(), descentWith("symmetric", 2), descentWith("krylov", 2)],
    view: { ...ROOMY.view, run: 1 },
  },
  about: {
    idea: "Each sample has some of the features, and a label of ±1. Features that most samples share give B one large eigenvalue, and rare ones give it small ones: a gap that arises by itself, as it does in real data. The data here are random. Newton's method supplies the minimum that runs are measured against.",
    formulas: [
      String.raw`f(x) = \frac1m \sum_i \log\left(1 + e^{-y_i \langle X_i, x\rangle}\right), \qquad 0 \preceq \nabla^2 f \preceq \frac{B}{4m}, \qquad B = X^T X`,
      String.raw`\Pr(X_{ij} = 1) = 0.9 \cdot 0.88^{\,j-1}, \qquad \Pr(y_i = 1) = \operatorname{sigmoid}\Big(\sum_j X_{ij} \cos j\Big)`,
    ],
    fails:
      "If all samples with some rare feature have the same label, its weight grows for ever, and f has a lower limit but no minimum.",
    cost: "A gradient takes one product with the data and one with their transpose, and counts as one with B.",
    sources: [DOIKOV],
  },

  *create({ samples, features, seed, l1: w }) {
    const draw = uniform(seed);
    const chances = Array.from({ length: features }, (_, j) => 0.9 * pow(0.88, j));
    const effects = chances.map((_, j) => cos(j + 1));
    const rows = Array.from({ length: samples }, () => {
      const X = chances.map((chance) => Number(draw() < chance));
      const label = draw() < sigmoid(X.reduce((sum, has, j) => sum + has * effects[j], 0)) ? 1 : -1;
      return X.map((has) => -label * has);
    });
    return yield* minimising(new Fit(csrFromRows(rows), new Float64Array(samples), LOGISTIC, 1 / samples, w));
  },
});
