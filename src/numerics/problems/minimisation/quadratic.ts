import { defineProblem } from "../../core/problem-descriptor.ts";
import { unitVector } from "../../linalg/values.ts";
import { descentWith, DOIKOV, ROOMY } from "../../toolkit/trials.ts";
import { checkSpectrum, SPECTRUM, spectrumOf, withSpectrum } from "./chosen-spectrum.ts";
import { l1, L1_TERM, SQUARE } from "./losses.ts";

export const quadratic = defineProblem({
  id: "quadratic",
  name: "Minimise a quadratic",
  family: "More: not a square system",
  kind: "minimisation",
  summary: "A bowl with two steep directions, for gradient methods.",
  equation: "min ½ (x − x*)ᵀB (x − x*)",
  terms: L1_TERM,
  parameters: { ...SPECTRUM, l1: { ...l1, slider: [0, 2] } },
  check: checkSpectrum,
  opening: {
    ...ROOMY,
    suits: "definite",
    runs: [descentWith(), descentWith("symmetric", 1), descentWith("symmetric", 1, "fast-gradient")],
    view: { ...ROOMY.view, run: 1 },
  },
  about: {
    idea: "The gradient of this bowl is minus the residual of a linear system, so a gradient method is a polynomial iteration here, and the lab can draw its whole polynomial. The steepest direction limits the step, and the flattest then sets the pace. Every eigenvector starts with the same share of f.",
    formulas: [
      String.raw`f(x) = \tfrac12 (x - x^*)^T B\,(x - x^*), \qquad B = V \operatorname{diag}(\lambda)\,V, \qquad V_{ij} = \sqrt{\tfrac{2}{n+1}}\,\sin\frac{\pi i j}{n+1}`,
    ],
    fails: "It flatters the Krylov preconditioner: with three distinct eigenvalues, degree 2 solves it in one step.",
    cost: "B is dense.",
    sources: [DOIKOV],
  },

  create(values) {
    const lambda = spectrumOf(values);
    const identity = Array.from(lambda, (_, i) => unitVector(lambda.length, i).re);
    return withSpectrum(lambda, identity, { loss: SQUARE, weight: 1, l1: values.l1 });
  },
});
