import { defineProblem } from "../../core/problem-descriptor.ts";
import { cos } from "../../elementary/trigonometry.ts";
import { descentWith, DOIKOV, ROOMY } from "../../toolkit/trials.ts";
import { checkSpectrum, SPECTRUM, spectrumOf, withSpectrum } from "./chosen-spectrum.ts";
import { huberLoss, l1, L1_TERM, width } from "./losses.ts";

const ROWS_PER_UNKNOWN = 5;

export const huber = defineProblem({
  id: "huber",
  name: "Huber regression",
  family: "More: not a square system",
  kind: "minimisation",
  summary: "A robust fit, for gradient methods: small misfits count squared, and large ones linearly.",
  equation: "min mean huber(Ax − b)",
  terms: L1_TERM,
  parameters: { ...SPECTRUM, width, l1 },
  check: checkSpectrum,
  opening: {
    ...ROOMY,
    suits: "definite",
    runs: [descentWith(), descentWith("symmetric", 1), descentWith("symmetric", 2)],
    view: { ...ROOMY.view, run: 2 },
  },
  about: {
    idea: "The Hessian changes with x, as misfits enter and leave the parabola, but it never exceeds one fixed matrix, LB. So a polynomial in B can be set up once and used at every step. A has five rows for each unknown, and is made so that B has the eigenvalues that you choose.",
    formulas: [
      String.raw`f(x) = \frac1m \sum_i \varphi\big((Ax - b)_i\big), \qquad \varphi(t) = \begin{cases} t^2/(2\delta), & |t| \le \delta \\ |t| - \delta/2, & \text{otherwise} \end{cases}`,
      String.raw`0 \preceq \nabla^2 f \preceq L B, \qquad B = A^T A, \qquad L = \frac{1}{m\delta}`,
    ],
    fails:
      "Far from the fit f is flat in many directions, so no linear rate is promised, and a fixed step is too short.",
    cost: "A gradient takes one product with A and one with its transpose, and counts as one with B.",
    sources: [DOIKOV],
  },

  *create(values) {
    const lambda = spectrumOf(values);
    const m = ROWS_PER_UNKNOWN * lambda.length;
    const cosines = Array.from({ length: m }, (_, i) =>
      lambda.map((__, j) => Math.sqrt(2 / m) * cos((Math.PI * (i + 0.5) * (j + 1)) / m)),
    );
    return yield* withSpectrum(lambda, cosines, { loss: huberLoss(values.width), weight: 1 / m, l1: values.l1 });
  },
});
